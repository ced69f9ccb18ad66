package org.miscible.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.GeneralBox;
import org.miscible.casefile.Case;
import org.miscible.flow.darcy.DarcyFlow;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.parallel.Slab;
import org.miscible.parallel.ThreadPool;
import org.miscible.state.FieldSlabs;
import org.miscible.state.State;
import org.miscible.transport.SoluteState;

class DarcyFlowTest {

    private record Solution(
            int iterations, double[] flux, double[] pressure, double worstImbalance, boolean algebraic) {}

    private static Model model(String name, String... overrides) {
        return Case.read(Cli.CASES.resolve(name), List.of(overrides)).model();
    }

    private static Solution solve(Model model, int cellsOfSubdomain) {
        Domain domain = new Domain(model.mesh(), new ThreadPool(1), cellsOfSubdomain);
        DarcyFlow flow = new DarcyFlow(model, domain);
        int iterations = flow.solve(
                Step.STEADY, SoluteState.sample(domain, model.solute().initial()));
        Mesh mesh = model.mesh();
        Map<String, Slab> stored = new FieldSlabs(domain).store(flow.fields());
        double[] flux = stored.get(State.FLUX).values();
        double[] pressure = stored.get(State.PRESSURE).values();
        double worst = 0;
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            double net = 0;
            for (int side = 0; side < mesh.shape().sides(); side++) {
                int face = mesh.face(cell, side);
                net += face >= 0 ? flux[face] : -flux[~face];
            }
            worst = Math.max(worst, Math.abs(net));
        }
        return new Solution(
                iterations,
                flux,
                pressure,
                worst / VectorSpace.maxNorm(flux, flux.length),
                stored.get("restart_flow_algebraic").values()[0] != 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"reference-2d.ini", "reference-3d.ini"})
    void fluxesBalanceToRoundOffHoweverLooseTheTolerance(String name) {
        for (int cellsOfSubdomain : new int[] {1, 37, 4096}) {
            assertThat(solve(model(name, "flow.tolerance=1e-3"), cellsOfSubdomain).worstImbalance)
                    .isLessThan(1e-14);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"reference-2d.ini", "reference-3d.ini"})
    void theGridPathTheGeneralPathAndAnyPartitionAgree(String name) {
        Model model = model(
                name, "flow.tolerance=1e-13", "transport.initial=sin(x + y)^2", "boundary.ymin.inflow=1e-7 * (x - 1)");
        Solution expected = solve(model, 4096);
        double size = VectorSpace.maxNorm(expected.flux, expected.flux.length);
        for (Solution other :
                List.of(solve(model, 60), solve(GeneralBox.of(model), 4096), solve(GeneralBox.of(model), 60))) {
            assertThat(other.flux).containsExactly(expected.flux, within(1e-9 * size));
            assertThat(other.pressure).containsExactly(expected.pressure, within(1e-6));
        }
    }

    @Test
    void linearPressureIsExactUnderGravity() {
        Model model = model(
                "reference-3d.ini", "medium.permeability=1e-12", "fluid.viscosity_0=1e-3", "flow.tolerance=1e-13");
        Solution solution = solve(model, 100);
        double[] centre = new double[24];
        for (int cell = 0; cell < model.mesh().cellCount(); cell++) {
            model.mesh().centre(cell, centre);
            assertThat(solution.pressure[cell])
                    .isCloseTo(2500 * (1 - centre[0] / 4) - 479 * 9.81 * centre[2], within(1e-8));
            assertThat(solution.flux[model.mesh().face(cell, 1)])
                    .isCloseTo(1e-9 * 2500 / 4 * 0.04, withinPercentage(1e-8));
        }
    }

    @Test
    void aTightBarrierBehindAPermeableInletIsResolved() {
        Model model = model(
                "reference-2d.ini", "medium.permeability=if(x > 4 && x < 5, 1e-19, 1e-12)", "fluid.viscosity_1=1e-3");
        double expected = 2e4 / 1e-3 / (7 / 1e-12 + 1 / 1e-19) * 0.2;
        assertThat(solve(model, 100).flux[0]).isCloseTo(expected, withinPercentage(1e-2));
    }

    /** The multigrid's transfers and sweeps are in single precision, which must not lose the lens's nearly free pressure. */
    @Test
    void aPermeableLensInTightRockIsResolved() {
        Model model = model(
                "reference-2d.ini",
                "mesh.cells=160, 80",
                "medium.permeability=if(x > 2 && x < 6, 1e-10, 1e-19)",
                "fluid.viscosity_1=1e-3");
        double expected = 2e4 / 1e-3 / (4 / 1e-10 + 4 / 1e-19) * 0.05;
        assertThat(solve(model, 4096).flux[0]).isCloseTo(expected, withinPercentage(1e-2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"400, 400, 16", "40, 40, 80", "4, 400, 16", "4000, 4000, 8"})
    void theShapeOfTheCellsCostsFewIterations(String size) {
        Solution solution = solve(
                model(
                        "reference-3d.ini",
                        "mesh.size=" + size,
                        "mesh.cells=41, 39, 8",
                        "medium.permeability=1e-13 * exp(sin(x / 30) * cos(y / 40))"),
                2000);
        assertThat(solution.algebraic).isFalse();
        assertThat(solution.iterations).isLessThan(28);
    }

    @Test
    void rockThatTheCoarseGridsCannotFollowGetsAlgebraicMultigrid() {
        Model model = model(
                "reference-2d.ini",
                "mesh.cells=96, 48",
                "medium.permeability=1e-13 * exp(9 * sin(23 * x + 9 * y * y) * cos(19 * y + 3 * x * x))");
        Solution solution = solve(model, 1000);
        double[] expected = solve(GeneralBox.of(model), 1000).flux;
        assertThat(solution.algebraic).isTrue();
        assertThat(solution.iterations).isLessThan(80);
        assertThat(solution.flux)
                .containsExactly(expected, within(1e-5 * VectorSpace.maxNorm(expected, expected.length)));
    }

    @Test
    void aLargeCommonPressureCostsNoAccuracy() {
        Solution low = solve(model("reference-2d.ini"), 4096);
        Solution high = solve(
                model("reference-2d.ini", "boundary.xmin.pressure=3e7 + 2e4", "boundary.xmax.pressure=3e7"), 4096);
        assertThat(high.flux).containsExactly(low.flux, within(1e-7 * Math.abs(low.flux[0])));
    }

    @ParameterizedTest
    @CsvSource({"reference-2d.ini, 64 * n; 32 * n", "reference-3d.ini, 12 * n; 6 * n; 3 * n"})
    void iterationsGrowByUnderHalfOverThreeRefinements(String name, String cells) {
        int[] iterations = IntStream.of(1, 2, 4, 8)
                .map(n -> solve(
                                model(
                                        name,
                                        "parameters.n=" + n,
                                        "mesh.cells=" + cells.replace(';', ','),
                                        "medium.permeability=1e-13 * exp(2 * sin(3 * x) * cos(4 * y))"),
                                4096)
                        .iterations)
                .toArray();
        assertThat(iterations[3]).as(Arrays.toString(iterations)).isLessThan((int) Math.ceil(1.5 * iterations[0]));
    }
}
