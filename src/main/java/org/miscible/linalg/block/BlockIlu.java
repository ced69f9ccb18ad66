package org.miscible.linalg.block;

import java.util.Arrays;
import java.util.List;
import org.miscible.linalg.ReducedPreconditioner;

/**
 * Block ILU(0) within each subdomain. Two neighbours of a cell are hardly ever neighbours of each other, so only the
 * diagonal blocks change: the factors are (E + L) E⁻¹ (E + U), with Eᵢ = Aᵢᵢ − Σ Aᵢⱼ Eⱼ⁻¹ Aⱼᵢ over j &lt; i.
 */
public final class BlockIlu implements ReducedPreconditioner {
    private final BlockMatrix matrix;
    private final List<Part> parts;

    public BlockIlu(BlockMatrix matrix) {
        this.matrix = matrix;
        parts = matrix.space().subdomains().map(s -> new Part(matrix.rows(s)));
    }

    @Override
    public void prepare(double[][] free) {
        matrix.space().subdomains().forEach(s -> parts.get(s).factorise(free[s]));
    }

    @Override
    public void apply(double[][] b, double[][] x) {
        matrix.space().subdomains().forEach(s -> parts.get(s).solve(b[s], x[s]));
    }

    private static final class Part {
        private final int n;
        private final int width;
        private final BlockRows rows;
        private final int[] columns;

        private final double[] sum;
        private final double[] term;

        /** E⁻¹, with zero rows and columns for the unknowns that have no freedom. */
        private final double[] pivots;

        /** The version of the rows, and the freedoms, that the pivots are of. */
        private long version = -1;

        private final double[] factorised;

        Part(BlockRows rows) {
            this.rows = rows;
            n = rows.n;
            width = rows.width();
            columns = rows.columns();
            sum = new double[n];
            term = new double[n];
            pivots = new double[rows.count() * n * n];
            factorised = new double[rows.count() * n];
        }

        /** The rows before the first whose freedoms have changed keep their pivots. */
        void factorise(double[] free) {
            int size = n * n;
            int same = version == rows.version()
                    ? Arrays.mismatch(free, 0, factorised.length, factorised, 0, factorised.length)
                    : 0;
            version = rows.version();
            System.arraycopy(free, 0, factorised, 0, factorised.length);
            for (int row = same < 0 ? rows.count() : same / n; row < rows.count(); row++) {
                int at = row * size;
                rows.assemble(row);
                System.arraycopy(rows.values(row), rows.diagonalAt(row), pivots, at, size);
                for (int i = 0; i < n; i++) {
                    pivots[at + i * (n + 1)] /= free[row * n + i] > 0 ? free[row * n + i] : 1;
                }
                for (int k = row * width + 1; k < (row + 1) * width; k++) {
                    if (columns[k] < row) {
                        eliminate(row, k);
                    }
                }
                rows.kernels.invert(pivots, at, free, row * n);
            }
        }

        private void eliminate(int row, int k) {
            int size = n * n;
            int earlier = columns[k];
            int back = earlier * width + 1;
            while (columns[back] != row) {
                back++;
            }
            for (int j = 0; j < n; j++) {
                rows.eliminate(
                        row,
                        k - row * width - 1,
                        back - earlier * width - 1,
                        j,
                        pivots,
                        earlier * size,
                        pivots,
                        row * size);
            }
        }

        void solve(double[] b, double[] x) {
            for (int row = 0; row < rows.count(); row++) {
                System.arraycopy(b, row * n, sum, 0, n);
                subtractNeighbours(row, 0, row, x);
                rows.kernels.product(pivots, row * n * n, sum, 0, x, row * n);
            }
            for (int row = rows.count() - 1; row >= 0; row--) {
                Arrays.fill(sum, 0);
                subtractNeighbours(row, row + 1, rows.count(), x);
                rows.kernels.product(pivots, row * n * n, sum, 0, term, 0);
                for (int i = 0; i < n; i++) {
                    x[row * n + i] += term[i];
                }
            }
        }

        private void subtractNeighbours(int row, int from, int to, double[] x) {
            for (int k = row * width + 1; k < (row + 1) * width; k++) {
                if (columns[k] >= from && columns[k] < to) {
                    rows.sideProduct(row, k - row * width - 1, x, columns[k] * n, term);
                    for (int i = 0; i < n; i++) {
                        sum[i] -= term[i];
                    }
                }
            }
        }
    }
}
