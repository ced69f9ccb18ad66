package org.miscible.linalg.multigrid;

import java.util.Arrays;
import java.util.List;
import org.miscible.linalg.sparse.Csr;
import org.miscible.linalg.sparse.GaussSeidel;
import org.miscible.linalg.sparse.Groups;
import org.miscible.linalg.sparse.HaloRows;
import org.miscible.linalg.sparse.SlicedEllpack;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Subdomains;

/** Smoothed aggregation (Vaněk, Mandel and Brezina, 1996): the prolongator is one Jacobi step from constant on each aggregate. */
final class SmoothedAggregation implements Coarsening {
    /** Jacobi's weight, over a bound on each row's eigenvalues. */
    private static final double DAMPING = 4.0 / 3;

    private final SparseMatrix fine;
    private final SparseMatrix coarse;
    private final HaloRows prolongator;
    private final HaloRows product;
    private final List<Part> parts;

    /** Marks of the rows of AP, and of PᵀAP, that the last refresh changed. */
    private final double[][] reached;

    private final double[][] coarseChanged;

    /** No transfer reaches a {@link GaussSeidel#closed} row. */
    SmoothedAggregation(SparseMatrix fine, Aggregation aggregation, List<GaussSeidel> smoothers, double weight) {
        this.fine = fine;
        Layout rows = fine.layout();
        Subdomains subdomains = rows.subdomains();
        int[][] targets = new int[subdomains.count()][];
        prolongator = new HaloRows(rows, subdomains.map(s -> {
            Csr a = fine.parts().get(s);
            targets[s] = new int[a.column().length];
            return smoothedPattern(a, aggregation.parts.get(s).strong(), aggregation.number[s], targets[s]);
        }));
        product = new HaloRows(
                rows, subdomains.map(s -> prolongator.patternAfter(fine.parts().get(s), s)));
        Layout columns = aggregation.layout(s -> product.part(s).column());
        reached = rows.newVector(1);
        coarseChanged = columns.newVector(1);
        prolongator.localise(columns);
        product.localise(columns);
        parts = subdomains.map(s -> new Part(s, targets[s], smoothers.get(s).closed(), weight, columns));
        coarse = new SparseMatrix(columns, subdomains.map(s -> product.patternAfter(parts.get(s).restrictor, s)));
    }

    /**
     * Row i of P reaches the aggregates of its strong neighbours. Sets, for each entry of A, the entry of P that it
     * feeds; -1 for a weak entry, which is lumped onto the diagonal, and -2 for one that feeds nothing.
     */
    private static Csr smoothedPattern(Csr a, boolean[] strong, int[] aggregate, int[] target) {
        Csr.Builder builder = new Csr.Builder(a.rows());
        for (int i = 0; i < a.rows(); i++) {
            for (int k = a.start()[i]; k < a.start()[i + 1]; k++) {
                int j = a.column()[k];
                target[k] = !strong[k] && j != i ? -1 : aggregate[j] < 0 ? -2 : 0;
                if (target[k] == 0) {
                    builder.add(aggregate[j]);
                }
            }
            builder.endRow();
        }
        Csr pattern = builder.build();
        for (int i = 0; i < a.rows(); i++) {
            for (int k = a.start()[i]; k < a.start()[i + 1]; k++) {
                if (target[k] == 0) {
                    target[k] = pattern.find(i, aggregate[a.column()[k]]);
                }
            }
        }
        return pattern;
    }

    @Override
    public SparseMatrix coarse() {
        return coarse;
    }

    @Override
    public double[][] refresh(double[][] changed) {
        fine.layout().forEachWithGhosts(changed, 1, s -> parts.get(s).smoothProlongator(changed[s]));
        prolongator.forEachWithGhosts(s -> parts.get(s).multiplyRight(changed[s], reached[s]));
        fine.layout().exchange(reached, 1);
        product.forEachWithGhosts(s -> parts.get(s).multiplyLeft(coarse.parts().get(s), reached[s], coarseChanged[s]));
        return coarseChanged;
    }

    @Override
    public void restrict(double[][] r, double[][] b) {
        fine.layout().forEachWithGhosts(r, 1, s -> {
            Arrays.fill(b[s], 0);
            parts.get(s).down.addProduct(r[s], b[s]);
        });
    }

    @Override
    public void prolong(double[][] e, double[][] x) {
        coarse.layout().forEachWithGhosts(e, 1, s -> parts.get(s).up.addProduct(e[s], x[s]));
    }

    /** The arithmetic of one subdomain. */
    private final class Part {
        final Csr restrictor;
        final SlicedEllpack down;
        final SlicedEllpack up;

        /** For each row of either transfer, the square root of the weight. */
        private final double[] gain;

        private final Csr a;
        private final Csr p;
        private final Csr ap;
        private final int[] target;
        private final int[] diagonal;
        private final double[] row;

        /** For each entry of the restrictor, the same entry of P. */
        private final int[] transposed;

        Part(int s, int[] target, boolean[] closed, double weight, Layout columns) {
            a = fine.parts().get(s);
            p = prolongator.part(s);
            ap = product.part(s);
            this.target = target;
            diagonal = a.diagonalPositions();
            row = new double[columns.size(s)];
            gain = new double[a.rows()];
            Arrays.fill(gain, Math.sqrt(weight));
            Groups byColumn = Groups.byKey(p.column(), 0, columns.owned(s));
            transposed = byColumn.members();
            int[] rowOfEntry = p.rowOfEntry();
            int[] fineRow = new int[transposed.length];
            Arrays.setAll(fineRow, k -> rowOfEntry[transposed[k]]);
            restrictor = new Csr(byColumn.start(), fineRow);
            up = new SlicedEllpack(p, new int[a.rows()], (i, k) -> !closed[i]);
            down = new SlicedEllpack(
                    restrictor,
                    new int[restrictor.rows()],
                    (i, k) -> fineRow[k] >= closed.length || !closed[fineRow[k]]);
        }

        void smoothProlongator(double[] changed) {
            for (int i = 0; i < diagonal.length; i++) {
                if (changed[i] != 0) {
                    smoothRow(i);
                }
            }
            up.refresh(p.value(), gain, changed);
        }

        /**
         * P = (I − ω D⁻¹A) P₀, with A filtered to its strong entries and P₀ constant on each aggregate. An eliminated
         * row, whose diagonal is zero, gets nothing.
         */
        private void smoothRow(int i) {
            int[] start = a.start();
            double[] value = a.value();
            double[] weight = p.value();
            for (int m = p.start()[i]; m < p.start()[i + 1]; m++) {
                weight[m] = 0;
            }
            int own = target[diagonal[i]];
            if (own < 0 || value[diagonal[i]] == 0) {
                return;
            }
            double filtered = value[diagonal[i]];
            double others = 0;
            for (int k = start[i]; k < start[i + 1]; k++) {
                if (target[k] == -1) {
                    filtered += value[k];
                } else if (k != diagonal[i]) {
                    others += Math.abs(value[k]);
                    if (target[k] >= 0) {
                        weight[target[k]] -= value[k];
                    }
                }
            }
            // Lumping can empty the diagonal of a row that is not diagonally dominant.
            double scale = DAMPING / Math.max(Math.abs(filtered) + others, 0.1 * Math.abs(value[diagonal[i]]));
            for (int m = p.start()[i]; m < p.start()[i + 1]; m++) {
                weight[m] *= scale;
            }
            weight[own] += 1 - scale * filtered;
        }

        void multiplyRight(double[] changed, double[] reached) {
            for (int i = 0; i < diagonal.length; i++) {
                reached[i] = multiply(a, i, changed, p, ap);
            }
        }

        void multiplyLeft(Csr coarse, double[] reached, double[] changed) {
            for (int k = 0; k < transposed.length; k++) {
                restrictor.value()[k] = p.value()[transposed[k]];
            }
            for (int i = 0; i < coarse.rows(); i++) {
                changed[i] = multiply(restrictor, i, reached, ap, coarse);
            }
            down.refresh(restrictor.value(), gain, changed);
        }

        /** Sets one row of a product and returns 1, unless none of the rows of the right factor that it takes is marked. */
        private int multiply(Csr left, int i, double[] marks, Csr right, Csr result) {
            int from = left.start()[i];
            int to = left.start()[i + 1];
            int[] column = left.column();
            int marked = from;
            while (marked < to && marks[column[marked]] == 0) {
                marked++;
            }
            if (marked == to) {
                return 0;
            }
            int[] rightStart = right.start();
            int[] rightColumn = right.column();
            double[] rightValue = right.value();
            for (int k = from; k < to; k++) {
                double factor = left.value()[k];
                for (int m = rightStart[column[k]], end = rightStart[column[k] + 1]; m < end; m++) {
                    row[rightColumn[m]] += factor * rightValue[m];
                }
            }
            for (int k = result.start()[i]; k < result.start()[i + 1]; k++) {
                result.value()[k] = row[result.column()[k]];
                row[result.column()[k]] = 0;
            }
            return 1;
        }
    }
}
