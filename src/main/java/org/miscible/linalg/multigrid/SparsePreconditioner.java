package org.miscible.linalg.multigrid;

import static org.miscible.linalg.multigrid.PlainAggregation.LEAST_FREEDOM;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.linalg.ReducedPreconditioner;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.sparse.Csr;
import org.miscible.linalg.sparse.Ilu0;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.parallel.Layout;

/** A preconditioner of a sparse matrix with eliminated unknowns: ILU(0) within each subdomain, or one AMG V-cycle. */
public final class SparsePreconditioner implements ReducedPreconditioner {
    private final SparseMatrix matrix;
    private final Layout layout;

    /** The matrix with zero rows and columns for the unknowns that are left to their diagonals. */
    private final SparseMatrix reduced;

    private final double[][] jacobi;
    private final double[][] changed;
    private final @Nullable Amg amg;
    private final List<Ilu0> factors;
    private boolean prepared;

    /** The multigrid's aggregates follow the matrix's values at this moment, and are kept as the freedoms change. */
    public SparsePreconditioner(SparseMatrix matrix, boolean multigrid) {
        this.matrix = matrix;
        layout = matrix.layout();
        reduced = new SparseMatrix(
                layout, layout.subdomains().map(s -> matrix.parts().get(s).copy()));
        jacobi = layout.newVector(1);
        changed = layout.newVector(1);
        amg = multigrid ? Amg.ofTransport(reduced) : null;
        factors = multigrid
                ? List.of()
                : layout.subdomains().map(s -> new Ilu0(reduced.parts().get(s)));
    }

    @Override
    public void prepare(double[][] freedom) {
        layout.forEachWithGhosts(freedom, 1, s -> {
            Csr full = matrix.parts().get(s);
            double[] value = reduced.parts().get(s).value();
            double[] free = freedom[s];
            for (int i = 0; i < full.rows(); i++) {
                boolean coupled = free[i] >= LEAST_FREEDOM;
                boolean same = true;
                for (int k = full.start()[i]; k < full.start()[i + 1]; k++) {
                    int j = full.column()[k];
                    double entry = coupled && free[j] >= LEAST_FREEDOM ? full.value()[k] : 0;
                    if (j == i) {
                        entry = coupled ? entry / free[i] : 0;
                        jacobi[s][i] = coupled || free[i] == 0 ? 0 : free[i] / full.value()[k];
                    }
                    same &= Double.doubleToRawLongBits(entry) == Double.doubleToRawLongBits(value[k]);
                    value[k] = entry;
                }
                changed[s][i] = same ? 0 : 1;
            }
            if (amg == null && (!prepared || VectorSpace.maxNorm(changed[s], full.rows()) > 0)) {
                factors.get(s).factorise();
            }
        });
        prepared = true;
        if (amg != null) {
            amg.refresh(changed);
        }
    }

    @Override
    public void apply(double[][] b, double[][] x) {
        if (amg != null) {
            amg.apply(b, x);
        }
        layout.subdomains().forEach(s -> {
            if (amg == null) {
                System.arraycopy(b[s], 0, x[s], 0, layout.owned(s));
                factors.get(s).solve(x[s]);
            }
            for (int i = 0; i < layout.owned(s); i++) {
                x[s][i] += jacobi[s][i] * b[s][i];
            }
        });
    }

    /** The product with the matrix that this is an approximate inverse of. */
    public void multiply(double[][] x, double[][] y) {
        reduced.apply(x, y);
        layout.subdomains().forEach(s -> {
            for (int i = 0; i < layout.owned(s); i++) {
                y[s][i] += jacobi[s][i] == 0 ? 0 : x[s][i] / jacobi[s][i];
            }
        });
    }
}
