package org.miscible.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.MshBox;
import org.miscible.study.RestartTest;
import org.miscible.transport.ConservationTest;

class BuoyancyTest {
    private static final Path TILTED = Cli.ordinary("tilted-interface");

    @TempDir
    Path temp;

    @ParameterizedTest
    @CsvSource({
        "TRIANGLES, 20, backward-euler",
        "MIXED, 20, bdf2",
        "HEXAHEDRA, 8, bdf2",
        "TETRAHEDRA, 6, backward-euler"
    })
    void oneLongStepLevelsAnInterfaceAsManyShortOnesDo(MshBox.Kind kind, int n, String scheme) throws IOException {
        boolean solid = kind.dimension() == 3;
        List<String> mesh = Cli.set(
                "mesh.size=",
                "mesh.cells=",
                "mesh.file="
                        + MshBox.write(
                                temp.resolve("a.msh"),
                                kind,
                                n,
                                p -> Arrays.stream(MshBox.bend(p))
                                        .map(x -> 10 * x)
                                        .toArray()),
                "transport.initial=0.5 * (1 - tanh(" + (solid ? "z" : "y") + " - 5 - 0.3 * (x - 5)))",
                "probe.above.at=" + (solid ? "8, 5, 7" : "8, 7"),
                "time.end=30 d",
                "output.every=30 d",
                "time.scheme=" + scheme);
        Path once = Cli.run(TILTED, temp.resolve("once"), mesh);
        Path often = Cli.run(TILTED, temp.resolve("often"), mesh, Cli.set("time.step=6 h"));
        assertThat(Cli.last(once, "substeps")).isBetween(2.0, 120.0);
        assertThat(Cli.column(once, "probe.above")[0]).isGreaterThan(0.09);
        assertThat(Cli.last(once, "probe.above"))
                .isLessThan(0.07)
                .isCloseTo(Cli.last(often, "probe.above"), within(0.005));
    }

    /** The interface levels within days, and then only diffuses: its width² grows from that of the tanh by 2 D t. */
    @Test
    void aStepOfAMillionResponseTimesTakesFewSubsteps() {
        Cli.run(TILTED, temp, Cli.set("time.step=1000 yr", "time.end=1000 yr", "medium.diffusion=1e-10"));
        assertThat(Cli.last(temp, "substeps")).isLessThan(300);
        double width = Math.sqrt(Math.pow(0.25 * Math.PI, 2) / 3 + 2e-10 * 1000 * 365 * 86400);
        double exact = 0.5 * Erf.erfc(1.75 / width / Math.sqrt(2));
        assertThat(Cli.last(temp, "probe.above")).isCloseTo(exact, within(0.01));
    }

    @Test
    void heavyFluidOnTopStillOverturnsInALongStep() {
        Cli.run(
                TILTED,
                temp,
                Cli.set(
                        "fluid.density_1=975",
                        "medium.diffusion=1e-7",
                        "mesh.cells=20, 10",
                        "time.step=90 d",
                        "time.end=90 d",
                        "probe.above.at=10, 9"));
        assertThat(Cli.last(temp, "probe.above")).isGreaterThan(0.6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"backward-euler", "bdf2"})
    void substepsBalanceInEveryCellAndRestartExactly(String scheme) {
        List<String> options = Cli.set(
                "time.step=3 d",
                "time.end=12 d",
                "time.scheme=" + scheme,
                "output.keep=all",
                "mesh.subdomain_cells=200",
                "transport.tolerance=1e-13");
        Path whole = Cli.run(TILTED, temp.resolve("whole"), options, "--threads", 1);
        assertThat(Cli.column(whole, "substeps")[2]).isGreaterThan(1);
        assertThat(ConservationTest.worstCellImbalance(whole)).isLessThan(1e-10);
        Path pieces = Cli.run(TILTED, temp.resolve("pieces"), options, "--stop-after", 1);
        for (int step = 1; step < 4; step++) {
            Cli.call("restart", pieces, "--stop-after", 1, "--threads", 2).ok();
        }
        RestartTest.assertSameRun(pieces, whole);
    }

    @Test
    void weakBuoyancyAndNoneTakeWholeSteps() {
        for (String density : List.of("1000", "1000.01")) {
            Cli.run(TILTED, temp, Cli.set("fluid.density_1=" + density));
            assertThat(Arrays.copyOfRange(Cli.column(temp, "substeps"), 1, 13)).containsOnly(1);
        }
    }
}
