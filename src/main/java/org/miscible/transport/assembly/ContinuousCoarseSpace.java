package org.miscible.transport.assembly;

import java.util.Arrays;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.ReducedPreconditioner;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.linalg.block.BlockRows;
import org.miscible.linalg.krylov.Gmres;
import org.miscible.linalg.multigrid.SparsePreconditioner;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.mesh.domain.Vertices;

/**
 * A two-level preconditioner for DG (Dobrev, Lazarov, Vassilevski and Zikatanov, 2006). Block ILU removes the jumps;
 * what is left is nearly continuous, and goes to AMG on the vertices. The penalty ties a vertex's nodes together,
 * so holding one of them holds the vertex.
 */
final class ContinuousCoarseSpace implements ReducedPreconditioner {
    /** One V-cycle is too rough for strong anisotropy, and a few cost less than one pass over the DG matrix. */
    private static final int COARSE_ITERATIONS = 6;

    private static final double COARSE_REDUCTION = 0.1;

    private final BlockMatrix matrix;
    private final VectorSpace coarseSpace;
    private final Gmres gmres;
    private final double[][] coarseFreedom;
    private final VectorSpace space;
    private final ReducedPreconditioner smoother;
    private final Vertices vertices;
    private final SparsePreconditioner coarse;
    private final double[][] residual;
    private final double[][] correction;
    private final double[][] coarseLoad;
    private final double[][] coarseSolution;
    private double[][] freedom;

    ContinuousCoarseSpace(
            BlockMatrix matrix, ReducedPreconditioner smoother, Vertices vertices, SparseMatrix continuous) {
        this.matrix = matrix;
        this.smoother = smoother;
        this.vertices = vertices;
        space = matrix.space();
        coarse = new SparsePreconditioner(continuous, true);
        coarseSpace = new VectorSpace(vertices.layout(), 1);
        gmres = new Gmres(coarseSpace, COARSE_ITERATIONS);
        coarseFreedom = coarseSpace.create();
        residual = space.create();
        correction = space.create();
        freedom = correction;
        coarseLoad = coarseSpace.create();
        coarseSolution = coarseSpace.create();
    }

    @Override
    public void prepare(double[][] freedom) {
        this.freedom = freedom;
        smoother.prepare(freedom);
        space.subdomains().forEach(s -> {
            int n = space.block();
            BlockRows rows = matrix.rows(s);
            for (int i = 0; i < space.length(s); i++) {
                boolean padding = rows.inverseDiagonal().isConstrained(i)
                        && rows.values(i / n)[rows.diagonalAt(i / n) + i % n * (n + 1)] == 0;
                residual[s][i] = padding ? 0 : 1 / freedom[s][i] - 1;
            }
        });
        vertices.sum(residual, coarseFreedom);
        space.subdomains().forEach(s -> Arrays.setAll(coarseFreedom[s], v -> 1 / (1 + coarseFreedom[s][v])));
        coarse.prepare(coarseFreedom);
    }

    /** The coarse correction comes first: as a first step, block ILU cut at the subdomains amplifies some modes. */
    @Override
    public void apply(double[][] b, double[][] x) {
        vertices.sum(b, coarseLoad);
        space.subdomains()
                .forEach(s -> Arrays.setAll(coarseLoad[s], v -> coarseFreedom[s][v] == 0 ? 0 : coarseLoad[s][v]));
        double target = COARSE_REDUCTION * coarseSpace.norm(coarseLoad);
        gmres.solve(coarse::multiply, coarse, coarseLoad, coarseSolution, target, COARSE_ITERATIONS);
        vertices.spread(coarseSolution, x);
        space.multiply(freedom, x);
        findResidual(b, x);
        smoother.apply(residual, correction);
        space.addScaled(1, correction, x);
    }

    private void findResidual(double[][] b, double[][] x) {
        matrix.apply(x, residual);
        space.subdomains().forEach(s -> {
            InverseDiagonal inverseDiagonal = matrix.inverseDiagonal(s);
            for (int i = 0; i < space.length(s); i++) {
                double free = freedom[s][i];
                double raised = free == 0 || free == 1 ? 0 : (1 / free - 1) / inverseDiagonal.at(i) * x[s][i];
                residual[s][i] = free == 0 ? 0 : b[s][i] - residual[s][i] - raised;
            }
        });
    }
}
