package org.miscible.linalg.multigrid;

import java.util.Arrays;
import java.util.List;
import org.miscible.linalg.sparse.Csr;
import org.miscible.linalg.sparse.Groups;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.parallel.Layout;

/** Coarsening with a prolongator that is constant on each aggregate: a coarse row is the sum of its members' rows. */
final class PlainAggregation implements Coarsening {
    /** Constants make a smooth error look stiffer than it is, so their correction is enlarged. */
    private static final double OVER_CORRECTION = 1.8;

    /** An unknown with less freedom than this is all but uncoupled. Its diagonal alone solves it. */
    static final double LEAST_FREEDOM = 0.1;

    private final SparseMatrix coarse;
    private final List<Part> parts;
    private final double[][] coarseChanged;
    private final double weight;

    PlainAggregation(SparseMatrix fine, Aggregation aggregation, double weight) {
        this.weight = OVER_CORRECTION * weight;
        Layout layout = aggregation.layout(s -> aggregation.number[s]);
        parts = layout.subdomains().map(s -> {
            int[] number = aggregation.number[s];
            int[] slot = new int[number.length];
            Arrays.setAll(slot, i -> number[i] < 0 ? layout.size(s) : layout.slot(s, number[i]));
            return new Part(fine.parts().get(s), slot, layout.owned(s), layout.size(s));
        });
        coarse = new SparseMatrix(layout, layout.subdomains().map(s -> parts.get(s).sums));
        coarseChanged = layout.newVector(1);
    }

    @Override
    public SparseMatrix coarse() {
        return coarse;
    }

    @Override
    public double[][] refresh(double[][] changed) {
        coarse.layout().subdomains().forEach(s -> parts.get(s).refresh(changed[s], coarseChanged[s]));
        return coarseChanged;
    }

    /** Sums all rows, as they are. */
    void sumAll() {
        coarse.layout().subdomains().forEach(s -> {
            Arrays.fill(coarseChanged[s], 1);
            parts.get(s).addUp(coarseChanged[s]);
        });
    }

    /**
     * Follows a division of each diagonal entry by a freedom, given for ghosts too, and returns the marks of the coarse rows. An
     * unknown with little freedom leaves its aggregate.
     */
    double[][] free(double[][] freedom) {
        coarse.layout().subdomains().forEach(s -> parts.get(s).free(freedom[s], coarseChanged[s]));
        return coarseChanged;
    }

    @Override
    public void restrict(double[][] r, double[][] b) {
        coarse.layout().subdomains().forEach(s -> parts.get(s).restrict(r[s], b[s]));
    }

    @Override
    public void prolong(double[][] e, double[][] x) {
        coarse.layout().subdomains().forEach(s -> parts.get(s).prolong(weight, e[s], x[s]));
    }

    /** x = P e, ghosts included. */
    void interpolate(int s, double[] e, double[] x) {
        int[] slot = parts.get(s).slot;
        for (int i = 0; i < slot.length; i++) {
            x[i] = slot[i] < e.length ? weight * e[slot[i]] : 0;
        }
    }

    /** The arithmetic of one subdomain. */
    private static final class Part {
        final Csr sums;
        private final Csr a;

        /** For each row and each ghost, its aggregate's slot; one past the last if it has none. */
        private final int[] home;

        /** The same, but for the unknowns that have left. */
        private final int[] slot;

        /** Zero for those. */
        private final double[] freedom;

        private final int[] start;
        private final int[] members;
        private final double[] row;

        Part(Csr a, int[] slot, int coarseRows, int coarseSlots) {
            this.a = a;
            this.slot = slot;
            home = slot.clone();
            freedom = new double[slot.length];
            Arrays.fill(freedom, 1);
            Groups aggregates = Groups.byKey(slot, 0, coarseRows);
            start = aggregates.start();
            members = aggregates.members();
            row = new double[coarseSlots + 1];
            sums = pattern(coarseRows, coarseSlots);
        }

        private Csr pattern(int coarseRows, int coarseSlots) {
            Csr.Builder builder = new Csr.Builder(coarseRows);
            int[] lastRow = new int[coarseSlots];
            for (int aggregate = 0; aggregate < coarseRows; aggregate++) {
                for (int m = start[aggregate]; m < start[aggregate + 1]; m++) {
                    for (int k = a.start()[members[m]]; k < a.start()[members[m] + 1]; k++) {
                        int column = slot[a.column()[k]];
                        if (column < coarseSlots && lastRow[column] != aggregate + 1) {
                            lastRow[column] = aggregate + 1;
                            builder.add(column);
                        }
                    }
                }
                builder.endRow();
            }
            return builder.build();
        }

        void refresh(double[] changed, double[] coarseChanged) {
            restrict(changed, coarseChanged);
            addUp(coarseChanged);
        }

        /** The pattern is symmetric, so an unknown's row tells which rows it enters. A ghost has no row here. */
        void free(double[] asked, double[] coarseChanged) {
            Arrays.fill(coarseChanged, 0);
            int none = row.length - 1;
            boolean[] changed = new boolean[slot.length];
            for (int i = 0; i < slot.length; i++) {
                double next = asked[i] < LEAST_FREEDOM ? 0 : asked[i];
                changed[i] = next != freedom[i];
                freedom[i] = next;
                slot[i] = next == 0 ? none : home[i];
            }
            for (int i = 0, rows = a.rows(); i < rows; i++) {
                for (int k = a.start()[i + 1] - 1; k >= a.start()[i] && (changed[i] || a.column()[k] >= rows); k--) {
                    int j = a.column()[k];
                    int aggregate = j < rows ? home[j] : changed[j] ? home[i] : none;
                    if (aggregate != none) {
                        coarseChanged[aggregate] = 1;
                    }
                }
            }
            addUp(coarseChanged);
        }

        void addUp(double[] coarseChanged) {
            for (int aggregate = 0; aggregate < sums.rows(); aggregate++) {
                if (coarseChanged[aggregate] != 0) {
                    addUp(aggregate);
                }
            }
        }

        private void addUp(int aggregate) {
            for (int m = start[aggregate]; m < start[aggregate + 1]; m++) {
                int i = members[m];
                if (freedom[i] == 0) {
                    continue;
                }
                for (int k = a.start()[i], end = a.start()[i + 1]; k < end; k++) {
                    row[slot[a.column()[k]]] += a.value()[k];
                }
                if (freedom[i] != 1) {
                    row[aggregate] += (1 / freedom[i] - 1) * a.value()[a.find(i, i)];
                }
            }
            for (int k = sums.start()[aggregate]; k < sums.start()[aggregate + 1]; k++) {
                sums.value()[k] = row[sums.column()[k]];
                row[sums.column()[k]] = 0;
            }
        }

        void restrict(double[] r, double[] b) {
            Arrays.fill(b, 0);
            for (int i = 0, rows = a.rows(); i < rows; i++) {
                if (slot[i] < b.length) {
                    b[slot[i]] += r[i];
                }
            }
        }

        void prolong(double weight, double[] e, double[] x) {
            for (int i = 0, rows = a.rows(); i < rows; i++) {
                x[i] += slot[i] < e.length ? weight * e[slot[i]] : 0;
            }
        }
    }
}
