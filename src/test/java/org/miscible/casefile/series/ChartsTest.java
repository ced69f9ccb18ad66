package org.miscible.casefile.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.Cli;

class ChartsTest {
    @TempDir
    Path temp;

    /** The x or y of a curve, as the report hands them to its script. */
    private static double[] drawn(Path run, String title, String curve, String axis) throws IOException {
        String page = Files.readString(run.resolve("report.html"));
        String json = page.split("type=\"application/json\">", -1)[1].split("</script>", -1)[0];
        JsonObject chart = find(JsonParser.parseString(json).getAsJsonObject(), "charts", "title", title);
        return find(chart, "curves", "name", curve).getAsJsonArray(axis).asList().stream()
                .mapToDouble(value -> value.isJsonNull() ? Double.NaN : value.getAsDouble())
                .toArray();
    }

    private static JsonObject find(JsonObject parent, String list, String key, String wanted) {
        return parent.getAsJsonArray(list).asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(item -> item.get(key).getAsString().equals(wanted))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + wanted + " in " + list));
    }

    @Test
    void aCoresEffluentAndItsSamplesAreDrawnAgainstPoreVolumes() throws IOException {
        Cli.write(temp.resolve("samples.csv"), "PV,C/C0\n0.6,0.1\n1.1,0.7\n9,1\n");
        Path file = Cli.write(temp.resolve("core.ini"), """
                [mesh]
                size = 30 cm
                diameter = 4 cm
                cells = 10
                [medium]
                permeability = 1 D
                porosity = 0.2
                longitudinal_dispersivity = 3 cm
                [boundary.xmin]
                rate = 1 mL/min
                inflow_concentration = 1
                [boundary.xmax]
                pressure = 1 bar
                observed = series(samples.csv)
                [time]
                end = 2 PV
                step = 0.5 PV
                """);
        Path out = Cli.run(file, temp.resolve("out"));
        assertThat(drawn(out, "Effluent", "boundary.xmax", "x"))
                .containsExactly(new double[] {0, 0.5, 1, 1.5, 2}, within(1e-6));
        assertThat(drawn(out, "Effluent", "boundary.xmax", "y")).isEqualTo(Cli.column(out, "boundary.xmax.effluent"));
        assertThat(drawn(out, "Effluent", "boundary.xmax, measured", "x"))
                .containsExactly(new double[] {0.6, 1.1}, within(1e-6));
        assertThat(drawn(out, "Recovery", "recovery", "y")).isEqualTo(Cli.column(out, "recovery"));
        assertThat(out.resolve("report.html")).content().contains("1 of the 3 measurements lies outside the run");
    }

    @Test
    void aSitesRechargeAndHeadsAreDrawn() throws IOException {
        Path out = Cli.run(
                Pumping.write(temp, "0"),
                temp.resolve("out"),
                Cli.set("recharge.rain.rate=1 mm/d", "recharge.rain.concentration=0.5", "probe.p.at=15, 5"));
        String stresses = " of recharge, rivers and drains";
        assertThat(drawn(out, "Rates" + stresses, "recharge.rain", "y")[4]).isCloseTo(40 * 20 * 1e-3, within(1e-9));
        assertThat(drawn(out, "Concentrations" + stresses, "recharge.rain", "y")[4])
                .isCloseTo(0.5, within(1e-9));
        assertThat(drawn(out, "Heads", "probe.p", "y")[4]).isEqualTo(Cli.last(out, "probe.p.head"));
    }
}
