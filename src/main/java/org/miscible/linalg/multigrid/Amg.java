package org.miscible.linalg.multigrid;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.linalg.Operator;
import org.miscible.linalg.sparse.Csr;
import org.miscible.linalg.sparse.DenseLu;
import org.miscible.linalg.sparse.GaussSeidel;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Subdomains;

/**
 * One V-cycle of algebraic multigrid by aggregation, from some level down, for definite matrices whose smooth modes are
 * locally constant. It is ready for the values at construction. The hierarchy's structure comes from those, and is kept.
 */
public abstract class Amg implements Operator {
    private static final int COARSEST_ROWS = 48;

    /**
     * Aggregates cannot cross between subdomains, which hurts when those have few rows. A level is gathered into one if they
     * have fewer than the first count and it is small, or fewer than the second whatever its size.
     */
    private static final int FEW_ROWS_TO_SHARE = 100;

    private static final int FEWEST_ROWS_TO_SHARE = 8;

    /** A level of fewer rows than this is always gathered. */
    private static final int FEWEST_ROWS = 4000;

    /** Entries in a row of the finest level. Below one so wide, levels of many rows are not smoothed. */
    private static final double WIDE_ROW = 20;

    private static final int MANY_ROWS = 20_000;

    /** The share of a row's largest coupling that is strong. Smoothing widens rows, and then half of it is. */
    private static final double STRONG = 0.3;

    /** Plain aggregates must follow an anisotropy more closely. */
    private static final double STRONG_IF_PLAIN = 0.5;

    /**
     * How a level is built.
     *
     * @param inOrder see {@link GaussSeidel}
     * @param wide whether the finest level's rows are so wide that smoothing a large prolongator would cost more than it saves
     * @param coarseWeight multiplies the correction from the next level
     */
    private record Recipe(boolean inOrder, boolean wide, double coarseWeight) {}

    private Amg() {}

    /** For a matrix of two-point fluxes. The correction from below the finest level is multiplied by a weight. */
    public static Amg ofConductances(SparseMatrix matrix, double coarseWeight) {
        return level(matrix, new Recipe(false, false, coarseWeight));
    }

    /** For a matrix of advection and dispersion between vertices. */
    static Amg ofTransport(SparseMatrix matrix) {
        return level(matrix, new Recipe(true, isWide(matrix), 1));
    }

    private static boolean isWide(SparseMatrix matrix) {
        return matrix.layout().subdomains().sum(s -> matrix.parts().get(s).column().length)
                > WIDE_ROW * matrix.layout().total();
    }

    /** Follows the matrix's current values. Since the last time, only rows whose mark is not zero may have changed. */
    public abstract void refresh(double[][] changed);

    private static Amg level(SparseMatrix matrix, Recipe recipe) {
        int rows = matrix.layout().total();
        long subdomains = matrix.parts().size();
        long fewest = Math.max(Math.min(FEW_ROWS_TO_SHARE * subdomains, MANY_ROWS), FEWEST_ROWS_TO_SHARE * subdomains);
        if (subdomains > 1 && rows < Math.max(FEWEST_ROWS, fewest)) {
            return new Gathered(matrix, recipe);
        }
        if (rows <= COARSEST_ROWS) {
            return new Direct(matrix.parts().get(0));
        }
        boolean plain = recipe.wide && rows >= MANY_ROWS;
        double threshold = plain ? STRONG_IF_PLAIN : !recipe.wide && isWide(matrix) ? STRONG / 2 : STRONG;
        Aggregation aggregation = new Aggregation(matrix, threshold);
        if (subdomains > 1 && aggregation.count() > 0.9 * rows) {
            return new Gathered(matrix, recipe);
        }
        return new Smoothed(matrix, aggregation, plain, recipe);
    }

    /** A level with a Gauss-Seidel sweep before and after the correction from the next. */
    private static final class Smoothed extends Amg {
        private final Layout layout;
        private final Coarsening coarsening;
        private final List<GaussSeidel> smoothers;
        private final Amg next;
        private final double[][] residual;
        private final double[][] coarseLoad;
        private final double[][] correction;

        Smoothed(SparseMatrix matrix, Aggregation aggregation, boolean plain, Recipe recipe) {
            layout = matrix.layout();
            smoothers =
                    layout.subdomains().map(s -> new GaussSeidel(matrix.parts().get(s), recipe.inOrder));
            coarsening = plain
                    ? new PlainAggregation(matrix, aggregation, recipe.coarseWeight)
                    : new SmoothedAggregation(matrix, aggregation, smoothers, recipe.coarseWeight);
            double[][] all = layout.newVector(1);
            layout.subdomains().forEach(s -> Arrays.fill(all[s], 1));
            layout.subdomains().forEach(s -> smoothers.get(s).refresh(all[s]));
            coarsening.refresh(all);
            next = level(coarsening.coarse(), new Recipe(recipe.inOrder, recipe.wide, 1));
            residual = layout.newVector(1);
            coarseLoad = coarsening.coarse().layout().newVector(1);
            correction = coarsening.coarse().layout().newVector(1);
        }

        @Override
        public void refresh(double[][] changed) {
            layout.subdomains().forEach(s -> smoothers.get(s).refresh(changed[s]));
            next.refresh(coarsening.refresh(changed));
        }

        @Override
        public void apply(double[][] b, double[][] x) {
            layout.subdomains().forEach(s -> smoothers.get(s).forwardFromZero(b[s], x[s]));
            layout.forEachWithGhosts(x, 1, s -> smoothers.get(s).residualAfterForward(x[s], residual[s]));
            coarsening.restrict(residual, coarseLoad);
            next.apply(coarseLoad, correction);
            coarsening.prolong(correction, x);
            layout.exchange(x, 1);
            layout.subdomains().forEach(s -> smoothers.get(s).backward(b[s], x[s], residual[s]));
        }
    }

    /** A small level, of which every rank solves a copy. */
    private static final class Gathered extends Amg {
        private final SparseMatrix spread;
        private final Csr whole;
        private final int[] position;
        private final int[] firstEntry;
        private final double[] values;
        private final Amg next;
        private final double[][] load;
        private final double[][] solution;

        Gathered(SparseMatrix spread, Recipe recipe) {
            this.spread = spread;
            Layout layout = spread.layout();
            Subdomains subdomains = layout.subdomains();
            firstEntry = Layout.starts(
                    subdomains.shareCounts(s -> spread.parts().get(s).column().length));
            values = new double[firstEntry[subdomains.count()]];
            double[] rows = new double[values.length];
            double[] columns = new double[values.length];
            subdomains.forEach(s -> {
                Csr part = spread.parts().get(s);
                int[] rowOfEntry = part.rowOfEntry();
                for (int k = 0; k < rowOfEntry.length; k++) {
                    rows[firstEntry[s] + k] = layout.number(s, rowOfEntry[k]);
                    columns[firstEntry[s] + k] = layout.number(s, part.column()[k]);
                }
            });
            subdomains.share(rows, s -> firstEntry[s]);
            subdomains.share(columns, s -> firstEntry[s]);
            Csr.Builder builder = new Csr.Builder(layout.total());
            for (int row = 0, k = 0; row < layout.total(); row++) {
                for (; k < rows.length && rows[k] == row; k++) {
                    builder.add((int) columns[k]);
                }
                builder.endRow();
            }
            whole = builder.build();
            position = new int[values.length];
            Arrays.setAll(position, k -> whole.find((int) rows[k], (int) columns[k]));
            copyValues();
            Layout single = new Layout(subdomains.single(), new int[] {layout.total()});
            next = level(
                    new SparseMatrix(single, List.of(whole)), new Recipe(recipe.inOrder, false, recipe.coarseWeight));
            load = single.newVector(1);
            solution = single.newVector(1);
        }

        private void copyValues() {
            Subdomains subdomains = spread.layout().subdomains();
            subdomains.forEach(s -> System.arraycopy(
                    spread.parts().get(s).value(), 0, values, firstEntry[s], firstEntry[s + 1] - firstEntry[s]));
            subdomains.share(values, s -> firstEntry[s]);
            for (int k = 0; k < values.length; k++) {
                whole.value()[position[k]] = values[k];
            }
        }

        @Override
        public void refresh(double[][] changed) {
            copyValues();
            spread.layout().allGather(changed, load[0]);
            next.refresh(load);
        }

        @Override
        public void apply(double[][] b, double[][] x) {
            spread.layout().allGather(b, load[0]);
            next.apply(load, solution);
            spread.layout().scatter(solution[0], x);
        }
    }

    private static final class Direct extends Amg {
        /** Absent below a level that has no couplings left to coarsen, and on a rank that lacks the only subdomain. */
        private final @Nullable DenseLu factors;

        Direct(@Nullable Csr matrix) {
            factors = matrix == null || matrix.rows() == 0 ? null : new DenseLu(matrix);
            refresh(new double[0][]);
        }

        @Override
        public void refresh(double[][] changed) {
            if (factors != null) {
                factors.factorise();
            }
        }

        @Override
        public void apply(double[][] b, double[][] x) {
            if (factors != null) {
                factors.solve(b[0], x[0]);
            }
        }
    }
}
