package org.miscible.casefile.boundary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.casefile.Case;
import org.miscible.casefile.Lines;
import org.miscible.model.exchange.Boundary;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.field.PointFunction;

class HeadsTest {
    /** Fluid 0 weighs 10,000 Pa/m, and each unit of concentration adds 10. */
    private static final String COAST = """
            mesh.size=20, 10; mesh.origin=0, -10; mesh.cells=2, 4; medium.conductivity=1 m/d; medium.porosity=0.3
            fluid.gravity=10; fluid.density_1=1025; fluid.concentration_1=25; time.end=10; time.step=1
            boundary.xmax.head=2""";

    @TempDir
    Path temp;

    private static PointFunction sea(Case read) {
        return Objects.requireNonNull(read.model().exchanges().on(1).pressure());
    }

    @Test
    void henrysProblemIsTheSameInHeads() {
        Path henry = Path.of("cases/henry.ini");
        List<String> small = Cli.set("mesh.cells=20, 10");
        Path pressures = Cli.run(henry, temp.resolve("pressures"), small);
        Path heads = Cli.run(
                henry,
                temp.resolve("heads"),
                small,
                Cli.set(
                        "medium.permeability=",
                        "medium.conductivity=0.00999992 m/s",
                        "boundary.xmax.pressure=",
                        "boundary.xmax.head=1 m"));
        double distance = Cli.distance(Cli.field(heads, "concentration"), Cli.field(pressures, "concentration"));
        assertThat(distance).isLessThan(1e-9);
        assertThat(Cli.last(heads, "mass")).isGreaterThan(3);
    }

    /** At 8 m below the datum, under 10 m of water. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            boundary.xmax.concentration=25 | 102500 | false
            boundary.xmax.inflow_concentration=10 | 101000 | false
            boundary.all.concentration=25 | 102500 | false
            boundary.xmax.concentration=schedule(0: 0, 2: 20) | 102000 | true
            boundary.xmax.concentration=25; boundary.xmax.head=2 * t - 8 | 102500 | true
            boundary.xmax.concentration=if(y < -1.7, 20, 0) | 101260 | false
            boundary.xmax.concentration=-2 * y | 100640 | false
            boundary.xmax.concentration=3 * y^2 | 105200 | false
            transport.initial=x | 102000 | false
            transport.initial=5; boundary.xmax.solute_flux=0 | 100500 | false
            """)
    void theColumnIsOfTheBoundarysOwnFluid(String change, double pressure, boolean varies) {
        Case read = Lines.read(COAST, change);
        assertThat(sea(read).at(20, -8, 0, 5)).isCloseTo(pressure, within(1e-6));
        assertThat(sea(read).variesInTime()).isEqualTo(varies);
        assertThat(read.warnings()).isEmpty();
    }

    @Test
    void withoutOneItIsFresh() {
        Lines.warns(COAST, "transport.initial=-y", "is taken as the level of fluid 0");
        assertThat(sea(Lines.read(COAST, "transport.initial=-y")).at(20, -8, 0, 0))
                .isCloseTo(1e5, within(1e-9));
    }

    @Test
    void aLayeredSeaLeavesTheSameLayersAtRest() {
        String layers = """
                transport.initial=-2 * y; boundary.xmin.head=0; boundary.xmin.concentration=-2 * y
                boundary.xmax.head=0; boundary.xmax.concentration=-2 * y; flow.tolerance=1e-13""";
        Path out = Cli.run(
                Cli.write(temp.resolve("a.ini"), ""),
                temp.resolve("out"),
                Cli.set(Lines.of(COAST, layers).toArray(String[]::new)));
        // With the weight of the local fluid alone, the pressure would be wrong by up to 1000 Pa, and drive 1e-7 m3/s.
        assertThat(Cli.field(out, "flux")).isNotEmpty().containsOnly(new double[] {0}, within(1e-15));
    }

    @Test
    void onAPlanAHeadHasStandardGravity() {
        Case plan = Lines.read(COAST, "fluid.gravity=; fluid.density_1=");
        assertThat(sea(plan).at(20, -8, 0, 0)).isCloseTo(2 * 9806.65, within(1e-9));
    }

    @Test
    void leakanceAndRateReachTheModel() {
        Exchanges read = Lines.read(COAST, """
                boundary.xmax.leakance=1e-6 * (1 + y^2); boundary.all.rate=2 L/s
                boundary.ymax.pressure=0; boundary.ymax.leakance=0""").model().exchanges();
        PointFunction leakage = Objects.requireNonNull(read.on(1).leakage());
        assertThat(leakage.at(20, -1, 0, 0)).isCloseTo(2e-6 * 1e-3 / 1e4, within(1e-27));
        assertThat(leakage.variesInTime()).isFalse();
        Boundary.Total total = Objects.requireNonNull(read.on(0).total());
        assertThat(total.rate().at(0, 0, 0, 0)).isEqualTo(2e-3);
        assertThat(read.on(2).total()).isEqualTo(total);
        assertThat(read.on(3).isOpen()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            boundary.xmax.pressure=0 | head: cannot hold together with pressure
            boundary.xmax.rate=1 | rate: cannot hold together with head
            boundary.xmax.leakance=-1 | must be 0 or more
            boundary.xmin.leakance=1 | needs the head or the pressure
            boundary.xmin.rate=1; boundary.xmin.leakance=1 | needs the head or the pressure
            boundary.xmin.leakance=1; boundary.xmin.bhead=1; boundary.xmin.inflow_concentration=1 | Use head in
            boundary.xmin.rate=y | boundary.xmin.rate:
            transport.velocity=1, 0 | head: has no effect when transport.velocity
            """)
    void refuses(String change, String error) {
        Lines.refuses(COAST, change, error);
    }
}
