package org.miscible;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small cases as a newcomer writes them, under the default method. Each file's first line says what it shows. */
class OrdinaryCasesTest {
    @TempDir
    Path temp;

    /** Returns the warnings. */
    private String run(String name, String... overrides) {
        String warnings = Cli.call(
                        "run", Cli.ordinary(name), "--out", temp, "--overwrite", "--quiet", Cli.set(overrides))
                .ok()
                .err();
        assertThat(Cli.column(temp, "violations")).containsOnly(0);
        assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-6);
        return warnings;
    }

    private double last(String column) {
        return Cli.last(temp, column);
    }

    @ParameterizedTest
    @CsvSource({"1 yr, backward-euler", "10 yr, backward-euler", "100 yr, backward-euler", "10 yr, bdf2", ","})
    void longStepsFindTheSteadyPlume(String step, String scheme) {
        if (step == null) {
            run("long-steps", "time.step=", "time.end=");
        } else {
            run("long-steps", "time.step=" + step, "time.scheme=" + scheme);
        }
        assertThat(last("mass")).isCloseTo(100.8, withinPercentage(2));
        assertThat(last("probe.near")).isCloseTo(0.22, within(0.03));
        assertThat(last("probe.far")).isCloseTo(0.19, within(0.03));
    }

    @ParameterizedTest
    @ValueSource(strings = {"backward-euler", "bdf2"})
    void aClosedBoxEvensOut(String scheme) {
        assertThat(run("closed-box", "time.scheme=" + scheme)).isEmpty();
        assertThat(last("c_min")).isCloseTo(0.3, within(1e-5));
        assertThat(last("c_max")).isCloseTo(0.3, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"backward-euler", "bdf2"})
    void aDecayingColumnKeepsItsTail(String scheme) {
        run("decay-column", "time.scheme=" + scheme);
        assertThat(last("probe.a")).isCloseTo(2.377e-5, withinPercentage(2));
        assertThat(last("probe.b")).isCloseTo(1.980e-6, withinPercentage(2));
        assertThat(last("probe.c")).isCloseTo(4.76e-8, within(3e-8));
    }

    @Test
    void henrysProblemMarchesToItsSteadyState() {
        Cli.run(Path.of("cases/henry.ini"), temp, Cli.set("time.step=1 yr", "time.end=20 yr"));
        assertThat(last("mass")).isCloseTo(4.001, withinPercentage(0.5));
    }

    @ParameterizedTest
    @CsvSource({"30 d, backward-euler", "3 d, backward-euler", "360 d, backward-euler", "30 d, bdf2", "'', bdf2"})
    void freshWaterStaysOnSaltWater(String step, String scheme) {
        run("tilted-interface", "time.step=" + step, "time.scheme=" + scheme);
        assertThat(last("c_min")).isCloseTo(0, within(1e-3));
        assertThat(last("c_max")).isCloseTo(1, within(1e-3));
        assertThat(last("probe.above")).isCloseTo(0.003, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 0"})
    void aHeldInletLetsInTheRightAmount(int initial, int inlet) {
        run("fixed-inlet", "transport.initial=" + initial, "boundary.xmin.concentration=" + inlet, "output.every=0.5");
        assertThat(Math.abs(last("probe.middle") - initial)).isCloseTo(0.539507, within(0.005));
    }

    @Test
    void aSmearedPulseIsWarnedOfAndComesOutRightWithNoStep() {
        assertThat(run("smeared-pulse")).contains("time_error", "time.tolerance");
        assertThat(run("smeared-pulse", "time.step=")).isEmpty();
        double[] outlet = Cli.column(temp, "boundary.xmax.effluent");
        int peak = IntStream.range(0, outlet.length)
                .boxed()
                .max(Comparator.comparingDouble(k -> outlet[k]))
                .orElseThrow();
        assertThat(outlet[peak]).isCloseTo(0.589, within(0.01));
        assertThat(Cli.column(temp, "time")[peak] / 60).isCloseTo(63.5, within(0.3));
        assertThat(Cli.summary(temp, "time_error")).isBetween(1e-4, 1e-3);
    }

    @Test
    void onlyDiffusionTakesSoluteIntoClay() {
        run("clay-layer");
        assertThat(last("mass")).isCloseTo(157.6, within(2.5));
        run("clay-layer", "transport.initial=1", "boundary.xmin.inflow_concentration=0");
        assertThat(300 - last("mass")).isCloseTo(157.6, within(2.5));
        run("clay-layer", "mesh.size=100, 10, 1", "mesh.cells=50, rows, 1", "time.scheme=bdf2");
        assertThat(last("mass")).isCloseTo(157.6, within(2.5));
    }

    @Test
    void aSinkTakesNothingFromAfar() {
        assertThat(run("greedy-sink")).contains("sink", "mass_defect");
        assertThat(last("mass")).isCloseTo(0.18, within(1e-9));
        assertThat(last("mass_defect")).isCloseTo(0.09, within(1e-9));
    }

    @Test
    void aSourceRaisesTheConcentrationDownstreamAlone() {
        assertThat(run("strong-source")).doesNotContain("mass_defect");
        assertThat(last("probe.upstream")).isCloseTo(0, within(1e-9));
        assertThat(last("probe.downstream")).isCloseTo(5, within(1e-3));
        assertThat(run("strong-source", "transport.upper=1")).contains("transport.upper", "mass_defect");
        assertThat(last("probe.upstream")).isCloseTo(0, within(1e-9));
        assertThat(last("probe.downstream")).isCloseTo(1, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time.step=10 d",
                "well.bore.rate= & well.bore.pressure=0.5 bar",
                "time.scheme=bdf2",
                "transport.scheme=supg"
            })
    void anIdleBoreCarriesSoluteBetweenAquifers(String options) {
        run("crossflow", options.split(" & ", -1));
        assertThat(last("probe.below")).isGreaterThan(0.9);
        // What the bore carries does not count as entering: that would double it.
        assertThat(last("mass_in")).isBetween(last("boundary.zmax.rate") * 200 * 86400, last("inflow") * 200 * 86400);
        assertThat(last("inflow")).isLessThan(1.2 * last("boundary.zmax.rate"));
        if (!options.contains("supg")) {
            double[] sources = Cli.field(temp, "solute_source");
            assertThat(Arrays.stream(sources).sum())
                    .isCloseTo(0, within(1e-7 * Arrays.stream(sources).max().orElseThrow()));
        }
    }

    @Test
    void aProducerDrawsOnItsLayersAtOneBorePressure() {
        run("layered-well");
        assertThat(last("well.producer.concentration")).isCloseTo(0.952, within(0.005));
        run("layered-well", "well.producer.rate=", "well.producer.pressure=7.895 bar");
        assertThat(last("well.producer.rate") * 86400).isCloseTo(-150, withinPercentage(0.1));
        assertThat(last("well.producer.concentration")).isCloseTo(0.952, within(0.005));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "reduced-space", "semismooth", "trust-region"})
    void everySolverFindsThatAllNodesAreHeld(String solver) {
        for (String options : new String[] {
            "transport.bounds=vi",
            "transport.bounds= & transport.upper=1",
            "transport.upper=inf",
            "transport.scheme=galerkin & transport.upper=1",
            "transport.source=1 & transport.lower=-1 & transport.upper=0",
            "time.step=1 & time.end=2 & transport.upper=1"
        }) {
            run("all-held", ("transport.solver=" + solver + " & " + options).split(" & ", -1));
            assertThat(Cli.field(temp, "concentration")).as(options).containsOnly(new double[] {0}, within(1e-12));
        }
    }
}
