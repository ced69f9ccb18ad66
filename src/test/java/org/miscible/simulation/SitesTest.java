package org.miscible.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.MshBox;
import org.miscible.linalg.VectorSpace;

class SitesTest {
    @TempDir
    Path temp;

    private Path run(String text, String... overrides) {
        return Cli.run(Cli.write(temp.resolve("a.ini"), text), temp.resolve("out"), Cli.set(overrides));
    }

    @Test
    void henrysWedgeHasItsToeWhereItShould() {
        double[] c = Cli.field(Cli.run(Path.of("cases/henry.ini"), temp), "concentration");
        int cell = IntStream.range(0, 80)
                .filter(i -> c[4 * i + 1] >= 17.5)
                .findFirst()
                .orElseThrow();
        double toe = 0.025 * (cell + (17.5 - c[4 * cell]) / (c[4 * cell + 1] - c[4 * cell]));
        assertThat(toe).isCloseTo(1.373, withinPercentage(1));
    }

    @Test
    void theFiveSpotIsSymmetricAndItsPressureHasZeroMean() {
        Cli.run(
                Path.of("cases/five-spot.ini"),
                temp,
                Cli.set("parameters.ratio=1", "time.step=10 d", "time.end=1600 d"));
        double[] c = Cli.field(temp, "concentration");
        double[] mirrored = new double[c.length];
        Arrays.setAll(mirrored, k -> c[4 * (k / 4 / 60 + 60 * (k / 4 % 60)) + new int[] {0, 2, 1, 3}[k % 4]]);
        assertThat(c).containsExactly(mirrored, within(1e-6));
        double[] pressure = Cli.field(temp, "pressure");
        assertThat(Arrays.stream(pressure).average().orElseThrow()).isCloseTo(0, within(1e-9 * pressure[0]));
        double[] produced = Cli.column(temp, "well.producer.concentration");
        assertThat(Arrays.stream(produced).sum() * 45)
                .isCloseTo(Cli.last(temp, "mass_out"), withinPercentage(1e-7))
                .isGreaterThan(10);
        assertThat(Cli.last(temp, "mass_in")).isCloseTo(4.5 * 1600, withinPercentage(1e-7));
    }

    @Test
    void unbalancedRatesInAClosedDomainAreAnErrorThatGivesTheImbalance() {
        Cli.call("run", "cases/five-spot.ini", "--out", temp, Cli.set("well.producer.rate=-4 m3/d"))
                .fails(2, "do not balance", "0.500000 m3/d", "more enters");
    }

    /** The boundary has Thiem's pressure for a rate of 1e-3 m³/s, which the well must then draw. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "41, 41 | 1 | 100, 100",
                "21, 81 | 1 | 100, 100",
                "41, 41 | 9 | 100, 100",
                "21, 21, 3 | 1 | 100, 100, 10"
            })
    void aPressureControlledWellMatchesThiem(String cells, double anisotropy, String size) {
        Path out = run(
                """
                [mesh]
                size = SIZE
                cells = CELLS
                [medium]
                permeability = 1e-12
                permeability_x = a * 1e-12
                [boundary.all]
                pressure = 1e-3 * 1e-3 / (2 * pi * sqrt(a) * 1e-12 * 10) * log(hypot((x - 50) / sqrt(a), y - 50) / (0.05 * (1 + 1 / sqrt(a)) / 2))
                [well.w]
                at = 50, 50
                pressure = 0
                radius = 5 cm
                """.replace("SIZE", size).replace("CELLS", cells)
                        + (size.endsWith(", 10") ? "[boundary.zmin]\ninflow = 0\n[boundary.zmax]\ninflow = 0\n" : ""),
                "parameters.a=" + anisotropy,
                "mesh.thickness=" + (size.endsWith(", 10") ? "" : "10"));
        assertThat(Cli.last(out, "well.w.rate")).isCloseTo(-1e-3, withinPercentage(0.5));
    }

    @ParameterizedTest
    @CsvSource({"TRIANGLES, 21", "QUADRILATERALS, 21", "TETRAHEDRA, 11", "HEXAHEDRA, 11"})
    void soDoesOneOnAGmshMesh(MshBox.Kind kind, int n) {
        double x = kind == MshBox.Kind.TRIANGLES || kind == MshBox.Kind.TETRAHEDRA ? 0.5 + 1.0 / 6 / n : 0.5;
        Path out = run(
                """
                [medium]
                permeability = 1e-12
                [boundary.all]
                pressure = 1e-6 / (2 * pi * 1e-12) * log(hypot(x - at, y - 1 + at) / 5e-4)
                [well.w]
                at = at, 1 - at
                pressure = 0
                radius = 5e-4
                """ + (kind.dimension() == 3 ? "[boundary.zmin]\ninflow = 0\n[boundary.zmax]\ninflow = 0\n" : ""),
                "parameters.at=" + x,
                "mesh.file=" + MshBox.write(temp.resolve("a.msh"), kind, n, p -> p));
        assertThat(Cli.last(out, "well.w.rate")).isCloseTo(-1e-3, withinPercentage(2));
    }

    @Test
    void aRateIsSharedByMobilityAndAHydrostaticWellIsIdle() {
        String layers = """
                [mesh]
                size = 50, 50, 2
                cells = 5, 5, 2
                [medium]
                permeability = if(z > 1, 3e-12, 1e-12)
                permeability_z = 1e-22
                [fluid]
                viscosity_1 = 5e-4
                gravity = 10
                [boundary.xmin]
                pressure = 1e5 - 1e4 * z
                [well.w]
                from = 25, 25, 0
                to = 25, 25, 2
                [transport]
                initial = z > 1
                [time]
                step = 1
                end = 1
                """;
        Path initial = Cli.write(temp.resolve("c.txt"), "0\n".repeat(25) + "1\n".repeat(25));
        double[] source = Cli.field(
                run(layers, "transport.initial=file(" + initial + ")", "well.w.rate=7e-6", "well.w.concentration=1"),
                "solute_source");
        assertThat(new double[] {source[12], source[37]}).containsExactly(new double[] {1e-6, 6e-6}, within(1e-13));
        assertThat(Cli.last(run(layers, "well.w.pressure=1e5 - 1e4 * 0.5"), "well.w.rate"))
                .isCloseTo(0, within(1e-16));
    }

    /** The jump at t = 0 activates the bounds, which costs an order. */
    @ParameterizedTest
    @CsvSource({"none, 3.5, 2e-4", "vi-conservative, 2, 6e-4"})
    void aSorbingDecayingColumnConvergesToItsExactSolution(String bounds, double gain, double error) {
        double d = 0.02 / 2.5;
        double v = 1 / 2.5;
        double w = Math.sqrt(v * v + 4 * 0.8 * d);
        double[] errors = IntStream.of(160, 320)
                .mapToDouble(n -> {
                    double[] c =
                            Cli.field(run("""
                            [mesh]
                            size = 1, 1
                            cells = n, 1
                            [medium]
                            porosity = 0.2
                            longitudinal_dispersivity = 0.02
                            retardation = 2.5
                            decay = 0.8
                            [boundary.xmin]
                            concentration = 1
                            [transport]
                            velocity = 0.2, 0
                            [time]
                            step = 8 / n^2
                            end = 1
                            """, "parameters.n=" + n / 2, "transport.bounds=" + bounds), "concentration");
                    return IntStream.range(0, n / 2)
                            .mapToDouble(i -> {
                                double x = 2.0 * i / n;
                                double exact =
                                        0.5 * Math.exp((v - w) * x / (2 * d)) * Erf.erfc((x - w) / (2 * Math.sqrt(d)))
                                                + 0.5
                                                        * Math.exp((v + w) * x / (2 * d))
                                                        * Erf.erfc((x + w) / (2 * Math.sqrt(d)));
                                return Math.abs(c[4 * i] - exact);
                            })
                            .average()
                            .orElseThrow();
                })
                .toArray();
        assertThat(errors[1]).isLessThan(error).isLessThan(errors[0] / gain);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "1e-9", "1e-6"})
    void stablyLayeredFluidStaysAtRest(String diffusion) {
        Cli.run(
                Path.of("cases/gravity-fingers.ini"),
                temp,
                Cli.set(
                        "transport.initial=0.5 - 0.5 * tanh((y - 0.6) / 0.05)",
                        "time.end=6 h",
                        "medium.diffusion=" + diffusion));
        double buoyancy = 20 * 9.869233e-13 * 20 * 9.81 / 1e-3;
        double[] flux = Cli.field(temp, "flux");
        assertThat(VectorSpace.maxNorm(flux, flux.length) * 64).isLessThan(1e-8 * buoyancy);
    }

    @ParameterizedTest
    @CsvSource({"linear, 8.5", "exponential, 4", "quarter-power, 3.1604938271604937"})
    void mixingLawsInTheUsersUnits(String law, double viscosity) {
        Path out = run(
                "[mesh]\nsize = 1, 1\ncells = 2, 2\n[medium]\npermeability = 1e-9\n[boundary.all]\npressure = -x\n[time]\nstep = 1\nend = 1\n",
                "fluid.mixing=" + law,
                "fluid.viscosity_0=1",
                "fluid.viscosity_1=16",
                "fluid.concentration_0=10",
                "fluid.concentration_1=30",
                "transport.upper=35 kg/m3",
                "transport.initial=20");
        assertThat(Cli.last(out, "inflow")).isCloseTo(1e-9 / viscosity, withinPercentage(1e-6));
    }

    @Test
    void stepsLandOnSchedulesAndSnapshots() {
        Cli.run(
                Path.of("src/test/resources/cases/solvent-2d.ini"),
                temp,
                Cli.set(
                        "time.step=10",
                        "time.end=40",
                        "output.every=25",
                        "boundary.xmin.inflow=schedule(0: 1e-3, 13 s: 0, 20: 1e-4 * t)"));
        assertThat(Cli.column(temp, "time")).containsExactly(0, 10, 13, 20, 25, 30, 40);
        assertThat(Cli.column(temp, "boundary.xmin.rate"))
                .containsExactly(new double[] {0, 8e-3, 8e-3, 0, 2e-2, 2.4e-2, 3.2e-2}, within(1e-15));
    }

    @Test
    void theCourantNumberSetsTheStep() {
        Cli.run(
                Path.of("src/test/resources/cases/solvent-2d.ini"),
                temp,
                Cli.set(
                        "medium.permeability=1e-13",
                        "fluid.viscosity_1=5 cP",
                        "time.step=10 d",
                        "time.courant=0.8",
                        "time.end=10 d"));
        assertThat(Arrays.copyOfRange(Cli.column(temp, "dt"), 1, 9)).containsOnly(new double[] {86400}, within(1.0));
    }

    @Test
    void aStepThatFailsIsRetriedShorterAndSaysSo() {
        Cli.Result result = Cli.call(
                "run",
                Cli.CASES.resolve("reference-2d.ini"),
                "--out",
                temp,
                Cli.set("time.step=20 d", "transport.max_iterations=24"));
        assertThat(result.ok().err()).contains("retried");
        assertThat(Cli.last(temp, "time")).isEqualTo(20 * 86400);
        assertThat(Cli.last(temp, "step")).isGreaterThan(1);
    }

    @Test
    void aRestartMayAddAProbe() {
        Cli.run(
                Path.of("src/test/resources/cases/solvent-2d.ini"),
                temp,
                "--stop-after",
                2,
                Cli.set("transport.initial=x / 16", "probe.a, \"b\".at=4, 4"));
        Cli.call("restart", temp, "--stop-after", 1, Cli.set("probe.New.at=8, 1"))
                .ok();
        List<Map<String, String>> rows = Cli.table(temp.resolve("history.csv"));
        assertThat(Double.parseDouble(rows.get(0).get("probe.a, \"b\""))).isCloseTo(0.25, within(1e-14));
        assertThat(rows.stream().map(row -> row.get("probe.New").isEmpty())).containsExactly(true, true, true, false);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "well.spill.concentration=501 | well.spill.concentration: must be within",
                "boundary.xmin.concentration=schedule(0: 1, 1 yr: -1) | boundary.xmin.concentration: must be within",
                "transport.initial=2 * x | transport.initial: must be within",
                "well.pump.at=500, 1 | lies in no active cell",
                "well.pump.pressure=0 | cannot hold together",
                "well.pump.rate=schedule(1 d: 0) | must start at 0",
                "medium.permeability_xy=1 | not positive definite",
                "medium.diffusivity=1, 2, 1 | not positive semidefinite",
                "region.sand.porosity=0.1 | needs a key where"
            })
    void mistakesNameTheirKey(String override, String words) {
        Cli.call("check", "cases/pump-and-treat.ini", Cli.set(override)).fails(2, words);
    }
}
