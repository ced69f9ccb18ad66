package org.miscible.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.miscible.casefile.Case;
import org.miscible.linalg.ReducedPreconditioner;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.multigrid.WideMultigrid;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.transport.assembly.TransportOperator;

/** Continuous elements on a mesh that is just large enough for {@link WideMultigrid}. */
class LargeContinuousTest {
    private record Solved(TransportOperator operator, Transport transport, double[] values) {}

    private static final String SOURCE = "(abs(x - 0.5) + abs(y - 0.3) + abs(z - 0.6) < 0.1)";
    private static final Solved USUAL = solve(1, Step.STEADY);

    private static Solved solve(int threads, Step step, String... more) {
        List<String> keys = new ArrayList<>(List.of(
                "mesh.size=1, 1, 1",
                "mesh.cells=28, 27, 26",
                "medium.longitudinal_dispersivity=0.1",
                "medium.transverse_dispersivity=1e-4",
                "boundary.all.concentration=0",
                "transport.scheme=supg",
                "transport.bounds=vi",
                "transport.upper=inf",
                "transport.velocity=cos(9 * y), sin(6 * x) + cos(9 * z), sin(9 * y)",
                "transport.source=" + SOURCE));
        keys.addAll(List.of(more));
        Model model = Case.of(keys).model();
        try (ThreadPool pool = new ThreadPool(threads)) {
            Domain domain = new Domain(model.mesh(), pool);
            TransportOperator operator = TransportOperator.of(model, domain, Simulation.firstFlow(model, domain));
            Transport transport = new Transport(model, operator);
            return new Solved(operator, transport, flat(transport.solve(step, 0, 1), transport.nodes()));
        }
    }

    private static double[] flat(double[][] x, VectorSpace space) {
        return Arrays.stream(space.subdomains().arrays(s -> Arrays.copyOf(x[s], space.length(s))))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    @Test
    void agreesWithThePapersSolverAndOnTwoThreads() {
        Solved papers = solve(1, Step.STEADY, "transport.solver=reduced-space");
        double largest = VectorSpace.maxNorm(papers.values, papers.values.length);
        assertThat(USUAL.operator.multigrid()).isInstanceOf(WideMultigrid.class);
        assertThat(USUAL.values).containsExactly(papers.values, within(1e-6 * largest));
        assertThat(USUAL.transport.effort().iterations()).isLessThan(75);
        assertThat(solve(2, Step.STEADY).values).isEqualTo(USUAL.values);
    }

    @Test
    void solvesForConcentrationsBeyondTheRangeOfSinglePrecision() {
        double[] tiny = solve(1, Step.STEADY, "transport.source=1e-60 * " + SOURCE).values;
        assertThat(Arrays.stream(tiny).map(c -> 1e60 * c).toArray()).containsExactly(USUAL.values, within(1e-8));
    }

    /** A restart makes the multigrid anew, and must find the same. */
    @Test
    void aMultigridThatHasBeenUsedGivesTheBitsOfANewOneAndTheTrueProduct() {
        TransportOperator operator = USUAL.operator;
        VectorSpace space = operator.space();
        SplittableRandom random = new SplittableRandom(5);
        double[][] freedom = space.create();
        double[][] b = space.create();
        for (int s = 0; s < b.length; s++) {
            Arrays.setAll(freedom[s], i -> random.nextDouble() < 0.01 ? 0 : 1);
            Arrays.setAll(b[s], i -> random.nextDouble());
        }
        space.multiply(freedom, b);
        ReducedPreconditioner used = operator.multigrid();
        ReducedPreconditioner fresh = new WideMultigrid((SparseMatrix) operator.matrix());
        double[][] x = space.create();
        double[][] expected = space.create();
        used.prepare(freedom);
        fresh.prepare(freedom);
        used.apply(b, x);
        fresh.apply(b, expected);
        assertThat(flat(x, space)).isEqualTo(flat(expected, space));

        double[][] product = space.create();
        assertThat(used.multiplyResult(x, product, 1e-9 * space.norm(x))).isFalse();
        assertThat(used.multiplyResult(x, product, 1e-5 * space.norm(x))).isTrue();
        operator.matrix().apply(x, expected);
        space.multiply(freedom, product);
        space.multiply(freedom, expected);
        assertThat(flat(product, space)).containsExactly(flat(expected, space), within(1e-3));
    }

    @Test
    void keepsTheMultigridUntilTheMatrixChanges() {
        Solved run = solve(1, Step.backwardEuler(0.01, 0.01, 0), "time.step=0.01", "time.end=1", "transport.source=0");
        ReducedPreconditioner first = run.operator.multigrid();
        run.transport.solve(Step.backwardEuler(0.02, 0.01, 0), 0, 1);
        assertThat(run.operator.multigrid()).isSameAs(first);
        run.transport.solve(Step.backwardEuler(0.02, 0.02, 0), 0, 1);
        assertThat(run.operator.multigrid()).isNotSameAs(first);
    }
}
