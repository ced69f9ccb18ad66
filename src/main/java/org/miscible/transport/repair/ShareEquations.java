package org.miscible.transport.repair;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.miscible.bounds.Box;
import org.miscible.bounds.Outcome;
import org.miscible.bounds.VariationalInequality;
import org.miscible.bounds.newton.NewtonSystem;
import org.miscible.bounds.newton.ReducedSpaceNewton;
import org.miscible.linalg.ConvergenceException;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.multigrid.SparsePreconditioner;
import org.miscible.linalg.sparse.Csr;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;

/** The equations of {@link Shares} as one sparse M-matrix, for long steps and steady states, in which shares reach far. */
final class ShareEquations {
    private static final double TOLERANCE = 1e-13;
    private static final Box AT_MOST_ALL = new Box(Double.NEGATIVE_INFINITY, 1);

    /** Flows below this share of the largest are round-off. */
    private static final double NEGLIGIBLE = 1e-15;

    private final Domain domain;
    private final Outflows outflows;
    private final int mostIterations;
    private final VectorSpace space;
    private final SparseMatrix matrix;
    private final List<InverseDiagonal> inverseDiagonals;
    private final NewtonSystem system;
    private final ReducedSpaceNewton solver;

    ShareEquations(Outflows outflows, int mostIterations) {
        domain = outflows.domain;
        this.outflows = outflows;
        this.mostIterations = mostIterations;
        space = new VectorSpace(domain.cells(), 1);
        IntFunction<Csr> pattern = s -> Csr.ofNeighbours(
                domain.connections(s).neighbour(), domain.mesh().connectionsOfCell());
        matrix = new SparseMatrix(domain.cells(), domain.subdomains().map(pattern));
        inverseDiagonals = domain.subdomains().map(s -> new InverseDiagonal(space.length(s)));
        system = new NewtonSystem(
                space,
                List.of(() -> new SparsePreconditioner(matrix, false), () -> new SparsePreconditioner(matrix, true)));
        solver = new ReducedSpaceNewton(system, (problem, x, r, tolerance, limit) -> jacobi(problem, x, r));
    }

    /** Improves the shares, and sets what each cell then still owes. */
    void solve(double[][] multipliers, double[][] share, double[][] debt) {
        double largest = domain.subdomains().max(s -> {
            double total = 0;
            for (int c = 0; c < space.length(s); c++) {
                total = Math.max(total, outflows.total(s, c));
            }
            return total;
        });
        domain.cells().forEachWithGhosts(outflows.gross, outflows.ways, s -> assemble(s, NEGLIGIBLE * largest));
        system.reset();
        VariationalInequality problem =
                new VariationalInequality(space, this::apply, inverseDiagonals, multipliers, AT_MOST_ALL);
        Outcome outcome = solver.solve(problem, share, debt, TOLERANCE, mostIterations);
        if (!outcome.meets(TOLERANCE)) {
            String remedy = "Raise transport.max_iterations, or set transport.bounds = vi.";
            throw new ConvergenceException(
                    "repair of the mass balance", outcome.iterations(), outcome.residual(), TOLERANCE, remedy);
        }
        new Box(0, 1).clip(space, share);
        space.combine(0, debt, -1, debt);
    }

    private void apply(double[][] x, double[][] y) {
        matrix.apply(x, y);
        outflows.bores.deliver(outflows.withheld(x), -1, y);
    }

    private int jacobi(VariationalInequality problem, double[][] x, double[][] r) {
        problem.residual(x, r);
        space.multiply(
                domain.subdomains().arrays(s -> problem.inverseDiagonal(s).factors()), r);
        problem.project(x, -1, r, x);
        return 1;
    }

    private void assemble(int s, double negligible) {
        Csr rows = matrix.parts().get(s);
        Connections connections = domain.connections(s);
        Arrays.fill(rows.value(), 0);
        for (int c = 0; c < domain.owned(s); c++) {
            double diagonal = outflows.total(s, c) + negligible + Double.MIN_NORMAL;
            rows.value()[rows.find(c, c)] = diagonal;
            inverseDiagonals.get(s).setFromEntry(c, diagonal);
            if (outflows.isInZone(s, c)) {
                // A zone pays all that reaches it, so its cell has no equation.
                inverseDiagonals.get(s).constrain(c);
            }
            for (int k = connections.first(c); k < connections.end(c); k++) {
                int other = connections.neighbour(k);
                if (other >= 0) {
                    rows.value()[rows.find(c, other)] -= outflows.gross[s][other * outflows.ways + connections.back(k)];
                }
            }
        }
    }
}
