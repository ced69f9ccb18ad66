package org.miscible.chemistry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.model.chemistry.Isotherm;

class SorptionTest {
    private static final String COARSE =
            "mesh.cells=30 & boundary.xmin.inflow_concentration=schedule(0: 1, 40 h: 0) & ";

    @TempDir
    Path temp;

    @Test
    void isothermsFindTheConcentrationOfAnyTotal() {
        SplittableRandom random = new SplittableRandom(7);
        for (int trial = 0; trial < 5000; trial++) {
            double k = Math.pow(10, random.nextDouble(-4, 4));
            Isotherm isotherm = trial % 2 == 0
                    ? new Isotherm.Freundlich(k, Math.pow(10, random.nextDouble(-1, 0.7)))
                    : new Isotherm.Langmuir(Math.pow(10, random.nextDouble(-2, 2)), k);
            double c = Math.pow(10, random.nextDouble(-20, 4)) * (trial % 7 == 0 ? -1 : 1);
            double found = isotherm.dissolved(0.3 * c + 1.6 * isotherm.sorbed(c), 0.3, 1.6);
            assertThat(found / c).as("%s at %s", isotherm, c).isCloseTo(1, within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time.step=20 h",
                "time.step=5 h & time.scheme=bdf2 & medium.isotherm=freundlich(k=0.5, n=0.2)",
                "time.step=20 h & medium.isotherm=freundlich(k=50, n=0.5) & medium.half_life=30 h",
                "time.step=5 h & medium.isotherm=freundlich(k=0.5, n=2) & medium.longitudinal_dispersivity=0",
                "time.step=5 h & time.scheme=bdf2 & medium.isotherm=langmuir(capacity=0.5, k=1e4) & medium.longitudinal_dispersivity=0",
                "time.step=5 h & medium.immobile_porosity=0.1 & medium.exchange=0.05 1/h & region.r.where=x > 0.1 && x < 0.2 & region.r.retardation=4"
            })
    void aPulseKeepsItsMassAndItsBounds(String options) {
        Runs.run("front", temp, COARSE + options);
        Runs.assertSound(temp, "");
        assertThat(Cli.last(temp, "mass_in")).isCloseTo(0.16, within(1e-12));
        assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-9);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time.step=5 h",
                "time.step=5 h & time.scheme=bdf2 & medium.decay=0.01 1/h & medium.decay_sorbed=0.03 1/h"
            })
    void anExponentOfOneIsARetardation(String options) {
        String smooth = COARSE + "medium.longitudinal_dispersivity=2 cm & transport.bounds=none & " + options;
        Path power = Runs.run("front", temp.resolve("power"), smooth + " & medium.isotherm=freundlich(k=0.5, n=1)");
        Path linear =
                Runs.run("front", temp.resolve("linear"), smooth + " & medium.isotherm=linear & medium.retardation=3");
        // Decay on the solid is lumped at the nodes.
        assertThat(Cli.distance(Cli.field(power, "concentration"), Cli.field(linear, "concentration")))
                .isLessThan(options.contains("decay") ? 1e-3 : 1e-6);
    }

    @Test
    void fastExchangeIsARetardationAndNoneChangesNothing() {
        String steps = "time.step=0.05 d & time.end=3 d & transport.bounds=none & ";
        String single = steps + "medium.immobile_porosity= & medium.exchange=";
        double[] fast = Cli.field(Runs.run("dual-domain", temp, steps + "medium.exchange=1e7 1/d"), "concentration");
        assertThat(Cli.distance(
                        fast,
                        Cli.field(
                                Runs.run("dual-domain", temp, single + " & medium.retardation=1.5"), "concentration")))
                .isLessThan(1e-6);
        double[] sealed = Cli.field(Runs.run("dual-domain", temp, steps + "medium.exchange=0"), "concentration");
        assertThat(Cli.distance(sealed, Cli.field(Runs.run("dual-domain", temp, single), "concentration")))
                .isLessThan(1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.01", "1", "1e4"})
    void stagnantWaterStaysInBoundsUnderLongStepsOfBdf2(String exchange) {
        Runs.run(
                "dual-domain",
                temp,
                "mesh.cells=20 & medium.longitudinal_dispersivity=0 & time.step=0.5 d & time.scheme=bdf2 & output.keep=all"
                        + " & medium.immobile_porosity=0.6 & medium.exchange=" + exchange + " 1/d");
        Runs.assertSound(temp, "");
        for (int step = 0; step <= 20; step++) {
            assertThat(Arrays.stream(Cli.state(temp, step).array("restart_immobile"))
                            .boxed())
                    .allMatch(c -> c >= 0 && c <= 1);
        }
        assertThat(Cli.last(temp, "recovery")).isCloseTo(Cli.last(temp, "mass") / 2.4, within(1e-12));
    }

    @Test
    void aTimeInPoreVolumesCountsTheStagnantOnes() {
        Runs.run("dual-domain", temp, "time.end=1 PV & time.step=1 d");
        assertThat(Cli.last(temp, "time")).isCloseTo(9 * 86400, within(1e-6));
    }

    /** Without dispersion to spread it, the front is where the solute that has entered fills the rock. */
    @Test
    void aSharpFrontOnACoarseMeshNeedsNoShorterSteps() {
        Runs.run("sharp-front", temp, "time.end=15 d");
        assertThat(Cli.last(temp, "step")).isEqualTo(15);
        assertThat(Cli.last(temp, "mass")).isCloseTo(0.3 * 4 * 15, within(1e-7));
        assertThat(Cli.last(temp, "probe.behind")).isGreaterThan(2);
        assertThat(Cli.last(temp, "probe.ahead")).isLessThan(2);
    }
}
