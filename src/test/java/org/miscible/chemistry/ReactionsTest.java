package org.miscible.chemistry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.casefile.Case;
import org.miscible.mesh.Mesh;

class ReactionsTest {
    private static final String UNIFORM =
            "mesh.cells=2, 2 & species.a.initial=1 & species.b.initial=3 & species.b.retardation= & ";
    private static final String INSTANT = "reaction.r.rate=instant & species.b.retardation= & ";

    @TempDir
    Path temp;

    /** Of the product, over its peak, beyond the first quarter of the zone. */
    private double errorInTheMixingZone(Path folder) {
        Mesh mesh = Case.read(folder.resolve("case.ini"), List.of()).model().mesh();
        double[] product = Cli.field(folder, "species/c/concentration");
        double[] corners = new double[12];
        double worst = 0;
        for (int node = 0; node < product.length; node++) {
            mesh.corners(node / 4, corners);
            double x = corners[3 * (node % 4)];
            double share =
                    0.5 * Erf.erfc((corners[3 * (node % 4) + 1] - 0.5) / (2 * Math.sqrt(0.004 * Math.max(0.5, x))));
            worst = x < 0.5 ? worst : Math.max(worst, Math.abs(product[node] - Math.min(share, 0.7 * (1 - share))));
        }
        return worst / (0.7 / 1.7);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "time.end=6 d & time.step=0.5 d", "reaction.r.rate=1e6 * a * b 1/d & mesh.cells=20, 80"})
    void aSteadyMixingZoneMatchesItsClosedForm(String options) {
        Runs.run("mixing-zone", temp, options);
        assertThat(errorInTheMixingZone(temp)).isLessThan(0.02);
        Runs.assertSound(temp, "a", "b", "c");
        double made = Runs.term(temp, "c", "reaction.r", "solute_in");
        assertThat(Runs.term(temp, "a", "reaction.r", "solute_out")).isCloseTo(made, within(1e-12 * made));
        assertThat(Runs.term(temp, "b", "reaction.r", "solute_out")).isCloseTo(2 * made, within(1e-12 * made));
        // What leaves has reacted: a tube of the flow carries min(share, 0.7 (1 - share)) of product.
        double leaving = IntStream.range(0, 1000)
                .mapToDouble(k -> 0.5 * Erf.erfc(((k + 0.5) / 1000 - 0.5) / (2 * Math.sqrt(0.008))))
                .map(share -> Math.min(share, 0.7 * (1 - share)))
                .average()
                .orElseThrow();
        assertThat(Cli.last(temp, "boundary.xmax.effluent.c")).isCloseTo(leaving, withinPercentage(1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                INSTANT + "time.end=10 d",
                INSTANT + "time.step=1 d & time.scheme=bdf2 & medium.immobile_porosity=0.1 & medium.exchange=0.1 1/d",
                "parameters.k=1",
                "parameters.k=1e3",
                "parameters.k=1e9 & time.tolerance=1e-2",
                "parameters.k=1e12 & time.step=5 d",
                "parameters.k=1e6 & time.step=1 d & time.scheme=bdf2",
                "reaction.r.rate=0.5 1/d & time.step=1 d",
                "reaction.r.rate=1e3 * a / (1e-3 + a) * b / (1e-3 + b) 1/d & time.step=1 d",
                "parameters.k=1e6 & reaction.back.equation=c -> a + 2 b & reaction.back.rate=k * c 1/d & time.step=1 d",
                "parameters.k=1e3 & time.step=1 d & medium.immobile_porosity=0.1 & medium.exchange=0.1 1/d",
                "parameters.k=1e3 & time.step=1 d & medium.bulk_density=1600 & species.a.isotherm=freundlich(k=0.2, n=0.6)"
            })
    void aClosedBoxKeepsEachConservedSum(String options) {
        Runs.run("box", temp, options);
        Runs.assertSound(temp, "a", "b", "c");
        double[] c = Cli.column(temp, "mass.c");
        assertThat(c[c.length - 1]).isGreaterThan(0.01);
        for (String reactant : List.of("a", "b")) {
            double[] own = Cli.column(temp, "mass." + reactant);
            double[] sums = IntStream.range(0, c.length)
                    .mapToDouble(k -> own[k] + (reactant.equals("a") ? 1 : 2) * c[k])
                    .toArray();
            double drift = Arrays.stream(sums)
                    .map(sum -> Math.abs(sum / sums[0] - 1))
                    .max()
                    .orElseThrow();
            assertThat(drift).isLessThan(1e-9);
        }
    }

    @Test
    void aSecondOrderRateFollowsItsClosedForm() {
        Runs.run("box", temp, UNIFORM + "time.end=1 d");
        // With b = 1 + 2 a, da/dt = -a (1 + 2 a).
        assertThat(Cli.last(temp, "c_max.a")).isCloseTo(1 / (3 * Math.E - 2), within(1e-3));
    }

    @Test
    void monodKineticsFollowTheirClosedForm() {
        double a = 0.2;
        double days = (0.5 * Math.log(1 / a) + (1 - a)) / 2;
        Runs.run("box", temp, UNIFORM + "reaction.r.rate=2 * a / (0.5 + a) 1/d & time.end=" + days + " d");
        assertThat(Cli.last(temp, "c_max.a")).isCloseTo(a, within(1e-3));
    }

    /** Rate constants nine orders apart. The values are those of Hairer and Wanner's test set, at t = 40. */
    @Test
    void robertsonsStiffProblemComesOut() {
        Runs.run(
                "box",
                temp,
                UNIFORM + "species.b.initial=0 & reaction.r.equation=a -> b & reaction.r.rate=0.04 * a"
                        + " & reaction.two.equation=2 b -> b + c & reaction.two.rate=3e7 * b^2"
                        + " & reaction.three.equation=b + c -> a + c & reaction.three.rate=1e4 * b * c & time.end=40 s");
        assertThat(Cli.last(temp, "c_max.a")).isCloseTo(0.7158271, within(1e-3));
        assertThat(Cli.last(temp, "c_max.b")).isCloseTo(9.185535e-6, withinPercentage(0.3));
        assertThat(Cli.last(temp, "c_max.c")).isCloseTo(0.2841637, within(1e-3));
    }

    @Test
    void growthOnASubstrateIsLogisticEvenWhenAStepIsLongerThanItsDoubling() {
        String growth = UNIFORM + "species.b.initial=0.001 & reaction.r.equation=a + b -> 2 b & time.end=7 d";
        Runs.run("box", temp, growth);
        assertThat(Cli.last(temp, "c_max.b")).isCloseTo(1.001 / (1 + 1000 * Math.exp(-1.001 * 7)), within(2e-3));
        Runs.run("box", temp, growth + " & time.end=35 d & time.step=7 d");
        assertThat(Cli.last(temp, "c_max.b")).isCloseTo(1.001, within(1e-3));
    }

    /** da/dt = 2 b - a and db/dt = a - b, in every corner. */
    @Test
    void growthRoundALoopStaysUniform() {
        Runs.run(
                "box",
                temp,
                UNIFORM
                        + "species.a.initial=0.001 & species.b.initial=0 & reaction.r.equation=a -> b & reaction.r.rate=a 1/d"
                        + " & reaction.back.equation=b -> 2 a & reaction.back.rate=b 1/d & time.end=16 d");
        double exact = 0.001 * Math.exp(-16) * Math.cosh(16 * Math.sqrt(2));
        assertThat(Cli.last(temp, "c_max.a")).isCloseTo(exact, withinPercentage(0.3));
        assertThat(Cli.last(temp, "c_min.a")).isCloseTo(exact, withinPercentage(0.3));
    }

    /** The first step meets a clean aquifer, where the source sets the scale. */
    @Test
    void aLoadedZoneAndMonodRatesTakeLongSteps() {
        Runs.run("toluene", temp, "time.end=300 d");
        assertThat(Cli.last(temp, "step")).isEqualTo(3);
        assertThat(Runs.term(temp, "oxygen", "reaction.aerobic", "solute_out"))
                .isCloseTo(
                        9 * 32 / 92.0 * Runs.term(temp, "toluene", "reaction.aerobic", "solute_out"),
                        withinPercentage(1e-9));
        Runs.assertSound(temp, "toluene", "oxygen");
    }

    @Test
    void aRateOfFirstOrderIsADecayChainWithAnyStep() {
        String steps = "time.step=400 d & time.scheme=bdf2 & mesh.cells=280";
        Path chain = Runs.run("solvents", temp.resolve("chain"), steps);
        Path formula = Runs.run(
                "solvents",
                temp.resolve("formula"),
                steps + " & species.pce.decay= & species.tce.parent= & species.tce.yield="
                        + " & reaction.r.equation=pce -> 0.79 tce & reaction.r.rate=0.002 * pce 1/d");
        for (String column : List.of("probe.p50.pce", "probe.p150.tce", "probe.p150.vc")) {
            assertThat(Cli.last(formula, column)).isCloseTo(Cli.last(chain, column), within(1e-4));
        }
    }

    @Test
    void molarMassesTurnAnEquationIntoMasses() {
        String masses = UNIFORM
                + "transport.unit=mg/L & species.a.molar_mass=20 g/mol & species.b.molar_mass=0.01 kg/mol & species.c.molar_mass=40 & ";
        for (String rate : List.of("instant", "k * a * b & parameters.k=1e6 L/g/d")) {
            Runs.run("box", temp, masses + "time.step=1 d & reaction.r.rate=" + rate);
            double[] found = Stream.of("a", "b", "c")
                    .mapToDouble(name -> Cli.last(temp, "c_max." + name))
                    .toArray();
            assertThat(found).containsExactly(new double[] {0, 2, 2}, within(1e-8));
        }
    }

    /** Two Gaussian slugs make M erfc(d / (2 √2 σ)) of product, for a distance d and a spread σ across the flow. */
    @Test
    void clippingMakesProductOutOfNothing() {
        Cli.Result result = Cli.call(
                        "compare",
                        "cases/mixing.ini",
                        "--bounds",
                        "vi-conservative,clip",
                        "--out",
                        temp,
                        "--quiet",
                        Cli.set("time.step=2 d"))
                .ok();
        double spread = Math.sqrt(1.5 * 1.5 + 2 * 0.05 * Math.hypot(0.1, 0.05) / 0.25 * 80);
        double exact = 0.25 * 2 * Math.PI * 1.5 * 1.5 * Erf.erfc(Math.hypot(3, 6) / (2 * Math.sqrt(2) * spread));
        double bounded = Cli.last(temp.resolve("vi-conservative"), "mass.product");
        double clipped = Cli.last(temp.resolve("clip"), "mass.product");
        assertThat(bounded).isCloseTo(exact, withinPercentage(15));
        assertThat(clipped).isGreaterThan(1.03 * bounded);
        assertThat(result.out()).contains("product:");
    }

    @Test
    void aCouplingThatDoesNotConvergeFailsLoudly() {
        Cli.call(
                        "run",
                        Runs.named("box"),
                        "--out",
                        temp,
                        Cli.set((UNIFORM + "time.step=1e3 d & time.end=1e3 d & transport.max_iterations=60"
                                        + " & reaction.r.rate=if(a > 0.5, 1, 0) 1/d")
                                .split(" & ", -1)))
                .fails(3, "coupling of transport with the reactions", "smooth any jump");
    }
}
