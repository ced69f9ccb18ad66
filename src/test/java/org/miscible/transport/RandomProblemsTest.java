package org.miscible.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import no.uib.cipr.matrix.DenseMatrix;
import no.uib.cipr.matrix.DenseVector;
import org.miscible.Cli;
import org.miscible.Models;
import org.miscible.bounds.Box;
import org.miscible.flow.darcy.DarcyFlow;
import org.miscible.linalg.Operator;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.settings.BoundsMethod;
import org.miscible.model.settings.SolverChoice;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.state.StepRecord;
import org.miscible.transport.assembly.TransportOperator;
import org.miscible.transport.terms.SoluteTerms;

/** Small boxes with random shapes, fields, steps and partitions. */
class RandomProblemsTest {
    private static Model randomModel(SplittableRandom random, String... overrides) {
        boolean solid = random.nextBoolean();
        int most = solid ? 4 : 8;
        String text = String.format(
                Locale.ROOT,
                """
                [mesh]
                size = %s
                cells = %s
                [medium]
                permeability = lognormal(mean = 1e-12, sigma = %f, length = 0.3, seed = %d)
                porosity = 0.3 + 0.25 * sin(%f * x + y)
                longitudinal_dispersivity = %f
                transverse_dispersivity = %e
                [fluid]
                viscosity_1 = %e
                [boundary.xmin]
                pressure = 1000
                %s = %s
                [boundary.ymax]
                pressure = 0
                [transport]
                initial = min(1, max(0, 0.5 + %f * sin(9 * x + 7 * y)))
                [time]
                step = %e
                end = 1e12
                scheme = %s
                """,
                random.doubles(solid ? 3 : 2, 0.5, 2).mapToObj(Double::toString).collect(Collectors.joining(", ")),
                random.ints(solid ? 3 : 2, 1, most + 1)
                        .mapToObj(Integer::toString)
                        .collect(Collectors.joining(", ")),
                random.nextDouble(2),
                random.nextInt(1000),
                random.nextDouble(20),
                random.nextDouble(0.2),
                Math.pow(10, random.nextDouble(-6, -1)),
                Math.pow(10, random.nextDouble(-4, -2)),
                random.nextBoolean() ? "concentration" : "inflow_concentration",
                random.nextInt(2),
                random.nextDouble(5),
                Math.pow(10, random.nextDouble(3, 7)),
                random.nextBoolean() ? "bdf2" : "backward-euler");
        return Cli.model(text, overrides);
    }

    @Property(tries = 60, seed = "5")
    void boundsHoldAndBudgetsClose(@ForAll long seed, @ForAll BoundsMethod method) {
        SplittableRandom random = new SplittableRandom(seed);
        Model model = randomModel(random, "transport.bounds=" + method);
        Simulation simulation =
                new Simulation(model, new Domain(model.mesh(), new ThreadPool(1), random.nextInt(1, 40)));
        double initial = simulation.record().mass();
        for (int step = 0; step < 4; step++) {
            simulation.advance(warning -> assertThat(warning).doesNotContain("retried"));
            StepRecord record = simulation.record();
            double moved = initial + record.massIn() + record.massOut();
            assertThat(Math.abs(record.budgetError())).isLessThan(1e-6 * moved);
            if (method != BoundsMethod.NONE) {
                assertThat(record.min()).isGreaterThanOrEqualTo(0);
                assertThat(record.max()).isLessThanOrEqualTo(1);
            }
        }
    }

    @Property(tries = 60, seed = "6")
    void solversAgreeWithADenseSolveAndComplementarityHolds(
            @ForAll long seed, @ForAll SolverChoice choice, @ForAll boolean bounded) {
        SplittableRandom random = new SplittableRandom(seed);
        Model model = randomModel(
                random,
                "transport.solver=" + choice,
                "transport.advection=" + (choice != SolverChoice.TRUST_REGION),
                "transport.tolerance=1e-13");
        Domain domain = new Domain(model.mesh(), new ThreadPool(1), random.nextInt(1, 40));
        double[][] x = SoluteState.sample(domain, model.solute().initial());
        DarcyFlow flow = new DarcyFlow(model, domain);
        Step step = Step.backwardEuler(0, model.timing().step(), 0);
        flow.solve(step, x);
        TransportOperator system = TransportOperator.of(model, domain, flow);
        List<SoluteTerms> terms = domain.subdomains().map(s -> new SoluteTerms(model, system.cells.get(s), x[s]));
        double[][] f = system.space().create();
        system.assemble(step, terms, x, f);
        Box box = bounded ? new Box(0, 1) : Box.UNBOUNDED;
        new StepSolver(system, f, model).solve(box, x, 1, false, () -> Double.POSITIVE_INFINITY);

        int nodes = domain.shape().nodes();
        int size = model.mesh().cellCount() * nodes;
        double[] solution = new double[size];
        double[] load = new double[size];
        Models.gather(domain, x, nodes, solution);
        Models.gather(domain, f, nodes, load);
        DenseMatrix matrix = dense(domain, system.matrix(), size);
        // Holding the nodes that the solver left on a bound, the others must solve their own equations.
        DenseMatrix reduced = matrix.copy();
        DenseVector reducedLoad = new DenseVector(load);
        for (int i = 0; i < size; i++) {
            if (box.touches(solution[i])) {
                for (int j = 0; j < size; j++) {
                    reduced.set(i, j, i == j ? matrix.get(i, i) : 0);
                }
                reducedLoad.set(i, solution[i] * matrix.get(i, i));
            }
        }
        DenseVector expected = (DenseVector) reduced.solve(reducedLoad, new DenseVector(size));
        assertThat(solution).containsExactly(expected.getData(), within(1e-9));
        DenseVector residual = (DenseVector) matrix.multAdd(expected, new DenseVector(load).scale(-1));
        for (int i = 0; i < size; i++) {
            double push = residual.get(i) / Math.abs(matrix.get(i, i));
            assertThat(solution[i]).isBetween(box.lower(), box.upper());
            assertThat(push)
                    .isBetween(solution[i] == box.upper() ? -1e9 : -1e-9, solution[i] == box.lower() ? 1e9 : 1e-9);
        }
    }

    private static DenseMatrix dense(Domain domain, Operator operator, int size) {
        int nodes = domain.shape().nodes();
        DenseMatrix matrix = new DenseMatrix(size, size);
        double[][] in = domain.cells().newVector(nodes);
        double[][] out = domain.cells().newVector(nodes);
        for (int j = 0; j < size; j++) {
            double[] column = new double[size];
            column[j] = 1;
            Models.scatter(domain, column, nodes, in);
            operator.apply(in, out);
            Models.gather(domain, out, nodes, column);
            System.arraycopy(column, 0, matrix.getData(), j * size, size);
        }
        return matrix;
    }
}
