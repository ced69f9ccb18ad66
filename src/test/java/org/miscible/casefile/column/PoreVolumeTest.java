package org.miscible.casefile.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.model.Timing;

class PoreVolumeTest {
    /** Its pores hold 6 m³. */
    private static final String SLAB = """
            [mesh]
            size = 4, 3
            cells = 4, 3
            thickness = 2
            [medium]
            permeability = 1 D
            porosity = 0.25
            [boundary.xmax]
            pressure = 0
            [time]
            end = 1 PV
            """;

    @TempDir
    Path temp;

    private static String[] split(String assignments) {
        return assignments.split(" & ", -1);
    }

    private Path file() {
        return Cli.write(temp.resolve("slab.ini"), SLAB);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "boundary.xmin.inflow=0.01; 100",
                "boundary.xmin.inflow=0.01 * y; 66.66666666666667",
                "boundary.xmin.rate=0.06; 100",
                "boundary.xmin.rate=-0.06; 100",
                "boundary.all.rate=0.06; 100",
                "boundary.all.inflow=0.01; 27.272727272727273",
                "boundary.xmin.rate=0.06 & medium.porosity=x / 10 & medium.retardation=3; 80",
                "boundary.xmin.rate=0.06 & mesh.active=y < 2 & mesh.refine=1; 66.66666666666667",
                "boundary.xmin.rate=0.04 & well.a.at=1, 1 & well.a.rate=0.02 & well.b.at=3, 1 & well.b.rate=-0.01; 100",
                "boundary.xmin.rate=0.06 & well.a.at=1, 1 & well.a.rate=1 & well.a.open=0; 100",
                "boundary.xmin.rate=0.06 & mesh.size=4, 3, 4 & mesh.cells=2, 2, 2 & mesh.thickness=; 200",
                "boundary.xmax.pressure= & transport.velocity=0.01, 0; 100",
                "boundary.xmin.pressure=1 & time.pv=1 h; 3600",
                "boundary.xmin.rate=q & parameters.slug=0.5 pv & parameters.q=0.06 & time.end=3 * slug; 150"
            })
    void itIsThePoreVolumeOverTheInflow(String assignments, double seconds) {
        Timing timing =
                Objects.requireNonNull(Cli.model(SLAB, split(assignments)).timing());
        assertThat(timing.end()).isCloseTo(seconds, withinPercentage(1e-10));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "boundary.xmin.pressure=1; pressures drive the flow",
                "boundary.xmin.inflow=0; no inflow is prescribed",
                "boundary.xmin.rate=schedule(0: 1, 0.5 PV: 2); boundary.xmin.rate varies in time",
                "boundary.xmin.inflow=t; boundary.xmin.inflow varies in time",
                "well.a.at=1, 1 & well.a.rate=1 & well.a.open=schedule(0: 1, 9: 0); well.a.open varies in time",
                "boundary.xmin.rate=1 & flow.source=1; not flow.source",
                "parameters.q=1 PV & boundary.xmin.rate=q; depends on itself",
                "boundary.xmin.rate=1 & time.pv=2 PV; PV is not defined",
                "boundary.xmin.rate=1 & medium.porosity=2; must be above 0 and at most 1"
            })
    void whereItIsNotDefinedItIsRefused(String assignments, String words) {
        Cli.call("check", file(), Cli.set(split(assignments))).fails(2, words);
    }

    @Test
    void waterThatPressuresMayBringIsWarnedOf() {
        List<String> well = Cli.set("well.a.at=1, 1", "well.a.rate=0.06");
        assertThat(Cli.call("check", file(), well).ok().err()).doesNotContain("PV");
        assertThat(Cli.call("check", file(), well, Cli.set("boundary.xmin.pressure=1"))
                        .ok()
                        .err())
                .contains("1 PV is 100 s by the given rates alone");
    }

    @Test
    void aSlugHasItsVolumeAndARestartKeepsTheSeconds() {
        List<String> slug = Cli.set(
                "boundary.xmin.inflow=0.01",
                "boundary.xmin.inflow_concentration=schedule(0 PV: 1, 0.25 PV: 0)",
                "time.step=0.1 PV",
                "output.every=0.5 PV");
        Path whole = Cli.run(file(), temp.resolve("whole"), slug);
        assertThat(Cli.last(whole, "mass_in")).isCloseTo(0.25 * 6, within(1e-9));
        Path broken = Cli.run(file(), temp.resolve("broken"), slug, "--stop-after", 2);
        assertThat(Cli.call("restart", broken).ok().err()).doesNotContain("PV");
        assertThat(broken.resolve("history.csv")).hasSameBinaryContentAs(whole.resolve("history.csv"));
        Cli.Result faster = Cli.call("restart", broken, Cli.set("boundary.xmin.inflow=0.04", "time.end=2 PV"));
        assertThat(faster.ok().err()).contains("1 PV stays 100 s", "enters in 25 s");
        assertThat(Cli.last(broken, "time")).isCloseTo(200, within(1e-9));
    }
}
