package org.miscible.linalg.multigrid;

import java.util.List;
import org.miscible.linalg.ReducedPreconditioner;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.linalg.sparse.WideGaussSeidel;
import org.miscible.linalg.sparse.WideRows;
import org.miscible.parallel.Layout;

/**
 * One multigrid cycle for a large matrix with wide rows, as hexahedra give, whose values stay as they are. The finest level takes
 * the correction of plain aggregates, which {@link Amg} solves for, and then sweeps forward and back. That reads the matrix less
 * than a V-cycle does, and converges as fast, but is not symmetric.
 */
public final class WideMultigrid implements ReducedPreconditioner {
    private static final int MANY_ROWS = 20_000;
    private static final double WIDE_ROW = 20;

    /** The share of a row's largest coupling that is strong. */
    private static final double STRONG = 0.5;

    private final Layout layout;
    private final List<WideGaussSeidel> smoothers;
    private final PlainAggregation coarsening;
    private final Amg next;
    private final double[][] work;
    private final double[][] coarseLoad;
    private final double[][] correction;

    public WideMultigrid(SparseMatrix matrix) {
        layout = matrix.layout();
        smoothers =
                layout.subdomains().map(s -> new WideGaussSeidel(matrix.parts().get(s)));
        coarsening = new PlainAggregation(matrix, new Aggregation(matrix, STRONG), 1);
        coarsening.sumAll();
        SparseMatrix coarse = coarsening.coarse();
        next = Amg.ofTransport(coarse);
        work = layout.newOwnedVector(1);
        coarseLoad = coarse.layout().newVector(1);
        correction = coarse.layout().newVector(1);
    }

    public static boolean suits(SparseMatrix matrix) {
        Layout layout = matrix.layout();
        return layout.total() >= MANY_ROWS
                && layout.subdomains().sum(s -> matrix.parts().get(s).column().length) > WIDE_ROW * layout.total()
                && layout.subdomains().max(layout::size) <= WideRows.MOST_SLOTS;
    }

    @Override
    public void prepare(double[][] freedom) {
        layout.forEachWithGhosts(freedom, 1, s -> smoothers.get(s).free(freedom[s]));
        next.refresh(coarsening.free(freedom));
    }

    @Override
    public void apply(double[][] b, double[][] x) {
        coarsening.restrict(b, coarseLoad);
        next.apply(coarseLoad, correction);
        coarsening.coarse().layout().forEachWithGhosts(correction, 1, s -> {
            coarsening.interpolate(s, correction[s], x[s]);
            smoothers.get(s).smooth(b[s], x[s], work[s]);
        });
    }

    @Override
    public boolean multiplyResult(double[][] x, double[][] y, double error) {
        if (!(layout.subdomains().sum(s -> smoothers.get(s).squaredError()) <= error * error)) {
            return false;
        }
        layout.forEachWithGhosts(x, 1, s -> smoothers.get(s).multiply(x[s], y[s]));
        return true;
    }
}
