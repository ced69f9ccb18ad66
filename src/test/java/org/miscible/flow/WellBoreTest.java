package org.miscible.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.MshBox;
import org.miscible.linalg.VectorSpace;
import org.miscible.study.RestartTest;
import org.miscible.transport.ConservationTest;

class WellBoreTest {
    private static final Path CROSSFLOW = Cli.ordinary("crossflow");

    @TempDir
    Path temp;

    private double largestFlux() {
        double[] flux = Cli.field(temp, "flux");
        return VectorSpace.maxNorm(flux, flux.length);
    }

    @ParameterizedTest
    @ValueSource(strings = {"well.bore.rate=0", "well.bore.rate= & well.bore.pressure=0.7 bar"})
    void aClosedWellPassesNothingAndARestartKnowsWhenItIs(String control) {
        List<String> schedule = Cli.set(
                (control + " & well.bore.open=schedule(0 d: 0, 20 d: 1, 40 d: 0) & time.end=60 d & time.scheme=bdf2")
                        .split(" & ", -1));
        Path whole = Cli.run(CROSSFLOW, temp.resolve("whole"), schedule);
        double[] rate = Cli.column(whole, "boundary.zmin.rate");
        assertThat(rate[3]).isLessThan(-1e-4);
        assertThat(new double[] {rate[1], rate[2], rate[5], rate[6]})
                .containsOnly(new double[] {0}, within(1e-4 * -rate[3]));
        assertThat(Cli.column(whole, "well.bore.rate")[5]).isZero();
        Path pieces = Cli.run(CROSSFLOW, temp.resolve("pieces"), schedule, "--stop-after", 1);
        for (int step = 1; step < 6; step++) {
            Cli.call("restart", pieces, "--stop-after", 1).ok();
        }
        RestartTest.assertSameRun(pieces, whole);
    }

    @ParameterizedTest
    @CsvSource({"10, backward-euler", "10, bdf2", "-10, backward-euler", "-10, bdf2"})
    void whatEntersAtTheHeadMixesWithWhatTheRockGives(double rate, String scheme) {
        Cli.run(
                CROSSFLOW,
                temp,
                Cli.set("well.bore.rate=" + rate + " m3/d", "well.bore.concentration=3", "time.scheme=" + scheme),
                Cli.set("transport.tolerance=1e-14", "output.keep=all"));
        double drawn = Cli.last(temp, "boundary.zmax.rate") * 86400;
        double mixture = rate > 0 ? (drawn + 3 * rate) / (drawn + rate) : 1;
        assertThat(Cli.last(temp, "probe.below")).isCloseTo(mixture, withinPercentage(1));
        assertThat(Cli.last(temp, "well.bore.concentration")).isCloseTo(rate > 0 ? 3 : 1, within(1e-3));
        assertThat(Cli.last(temp, "mass_in")).isCloseTo(200 * (drawn + 3 * Math.max(0, rate)), withinPercentage(10));
        assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-10);
        assertThat(ConservationTest.worstCellImbalance(temp)).isLessThan(1e-10);
    }

    @Test
    void whatClippingAddsToABoreIsADefectAndNoErrorOfTheBudget() {
        Cli.run(
                CROSSFLOW,
                temp,
                Cli.set(
                        "transport.bounds=clip",
                        "transport.initial=z > 11 && x > 55",
                        "boundary.zmax.inflow_concentration=x > 56"));
        assertThat(Cli.worstShare(temp, "mass_defect")).isGreaterThan(1e-3);
        assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-6);
    }

    /** The repair cuts what the bore draws from the edge of a plume, and the cells that it feeds must get that much less. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "time.step=10 d",
                "time.scheme=bdf2",
                "time.step=2000 d & time.end=4000 d",
                "time.step= & time.end="
            })
    void theRepairReachesThroughABore(String options) {
        Cli.run(
                CROSSFLOW,
                temp,
                Cli.TIGHT,
                Cli.set(
                        "transport.initial=z > 11 && x > 55",
                        "boundary.zmax.inflow_concentration=x > 56",
                        "medium.diffusion=1e-10"),
                Cli.set("medium.longitudinal_dispersivity=3", "boundary.zmin.inflow_concentration=0"),
                Cli.set(options.split(" & ", -1)));
        assertThat(Cli.last(temp, "repair")).isPositive();
        assertThat(Cli.last(temp, "probe.below")).isGreaterThan(1e-3);
        assertThat(Cli.column(temp, "mass_defect")).containsOnly(0);
        assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-9);
    }

    @ParameterizedTest
    @ValueSource(ints = {4096, 30})
    void aBoreJoinsAquifersThatNoRockDoes(int cellsOfSubdomain) {
        List<String> sealed = Cli.set(
                "mesh.active=z < 5 || z > 10",
                "mesh.subdomain_cells=" + cellsOfSubdomain,
                "boundary.zmin.pressure=",
                "well.pump.at=20, 20, 2",
                "well.pump.rate=-30 m3/d",
                "flow.tolerance=1e-4");
        Cli.run(CROSSFLOW, temp, sealed);
        assertThat(Cli.last(temp, "boundary.zmax.rate") * 86400).isCloseTo(30, withinPercentage(1e-9));
        assertThat(Cli.last(temp, "well.bore.rate")).isCloseTo(0, within(1e-16));
        assertThat(Cli.last(temp, "probe.below")).isGreaterThan(0.9);
        Cli.call("run", CROSSFLOW, "--out", temp, "--overwrite", sealed, Cli.set("well.bore.open=0"))
                .fails(2, "do not balance");
    }

    @Test
    void anIdleBoreLeavesALayeredFluidAtRest() {
        Cli.run(
                CROSSFLOW,
                temp,
                Cli.set(
                        "mesh.cells=5, 5, 9",
                        "medium.permeability=1e-11",
                        "fluid.density_1=1025",
                        "fluid.gravity=9.81"),
                Cli.set(
                        "boundary.zmin.pressure=",
                        "transport.initial=0.5 - 0.5 * tanh(z - 6)",
                        "boundary.zmax.inflow_concentration=0"));
        double buoyant = 1e-11 * 25 * 9.81 / 1e-3 * 400;
        assertThat(largestFlux()).isLessThan(1e-7 * buoyant);
    }

    @ParameterizedTest
    @ValueSource(strings = {"TETRAHEDRA", "HEXAHEDRA"})
    void aRateGivesTheFlowOfThePressureThatYieldsIt(MshBox.Kind kind) throws IOException {
        Path file = Cli.write(temp.resolve("a.ini"), """
                [medium]
                permeability = 1e-12 * exp(3 * z)
                diffusion = 1e-6
                [boundary.all]
                pressure = 1e4 * z
                inflow_concentration = z
                [well.w]
                from = 0.3, 0.4, 0.1
                to = 0.6, 0.55, 0.9
                radius = 1e-3
                """);
        List<String> mesh = Cli.set("mesh.file=" + MshBox.write(temp.resolve("a.msh"), kind, 5, MshBox::bend));
        Path held = Cli.run(file, temp.resolve("held"), mesh, Cli.TIGHT, Cli.set("well.w.pressure=5e3"));
        Path rated = Cli.run(
                file, temp.resolve("rated"), mesh, Cli.TIGHT, Cli.set("well.w.rate=" + Cli.last(held, "well.w.rate")));
        assertThat(Arrays.stream(Cli.field(held, "solute_source")).max().orElseThrow())
                .isPositive();
        assertThat(Cli.field(rated, "pressure")).containsExactly(Cli.field(held, "pressure"), within(1e-6));
        assertThat(Cli.field(rated, "concentration")).containsExactly(Cli.field(held, "concentration"), within(1e-8));
    }

    @Test
    void freeBoresCostTheFlowSolverFewIterations() {
        List<String> field = Cli.set(
                "mesh.cells=40, 40, 10",
                "medium.permeability=lognormal(mean = 1 D, sigma = 1, length = 10 m)",
                "time.end=10 d",
                "boundary.zmax.pressure=",
                "boundary.zmax.inflow_concentration=",
                "boundary.zmin.pressure=",
                "boundary.xmin.pressure=0",
                "well.b.at=20, 80",
                "well.c.at=80, 30",
                "well.bore.rate=");
        double held = Cli.last(
                Cli.run(
                        CROSSFLOW,
                        temp,
                        field,
                        Cli.set("well.bore.pressure=1e4", "well.b.pressure=-1e4", "well.c.pressure=2e4")),
                "flow_iterations");
        double free = Cli.last(
                Cli.run(
                        CROSSFLOW,
                        temp,
                        field,
                        Cli.set("well.bore.rate=1e-4", "well.b.rate=-1e-4", "well.c.rate=2e-4")),
                "flow_iterations");

        assertThat(free).isLessThan(1.2 * held);
    }

    @Test
    void aSourceOfFluidMayBringItsOwnConcentration() {
        Cli.run(
                Cli.ordinary("strong-source"),
                temp,
                Cli.set("transport.source=", "flow.source=0.01 * (x > 40 && x < 50) 1/d", "flow.concentration=6"));
        assertThat(Cli.last(temp, "probe.downstream")).isCloseTo(3, withinPercentage(0.1));
        assertThat(Cli.last(temp, "mass_in")).isCloseTo(300, withinPercentage(1e-6));
    }
}
