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
import org.miscible.parallel.Sizes;
import org.miscible.parallel.Subdomains;

/**
 * One V-cycle of aggregation multigrid, for definite matrices whose smooth modes are
 * locally constant. The hierarchy's structure comes from the values at construction, and is kept.
 */
public final class Amg implements Operator {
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

    private final Level finest;
    private final Layout layout;

    private interface Level extends Operator {
        void refresh(double[][] changed);
    }

    /**
     * How a level is built.
     *
     * @param inOrder see {@link GaussSeidel}
     * @param wide whether the finest level's rows are so wide that smoothing a large prolongator would cost more than it saves
     * @param coarseWeight multiplies the correction from the next level
     */
    private record Recipe(boolean inOrder, boolean wide, double coarseWeight) {
        Recipe below() {
            return new Recipe(inOrder, wide, 1);
        }

        Recipe gathered() {
            return new Recipe(inOrder, false, coarseWeight);
        }
    }

    private Amg(SparseMatrix matrix, Recipe recipe) {
        finest = level(matrix, recipe);
        layout = matrix.layout();
    }

    /** For a matrix of two-point fluxes. The correction from below the finest level is multiplied by a weight. */
    public static Amg ofConductances(SparseMatrix matrix, double coarseWeight) {
        return new Amg(matrix, new Recipe(false, false, coarseWeight));
    }

    /** For a matrix of advection and dispersion between vertices. */
    static Amg ofTransport(SparseMatrix matrix) {
        return new Amg(matrix, new Recipe(true, isWide(matrix), 1));
    }

    private static boolean isWide(SparseMatrix matrix) {
        return matrix.layout().subdomains().sum(s -> matrix.parts().get(s).column().length)
                > WIDE_ROW * matrix.layout().total();
    }

    private static double[][] ones(Layout layout) {
        double[][] ones = layout.newVector(1);
        layout.subdomains().forEach(s -> Arrays.fill(ones[s], 1));
        return ones;
    }

    /** Follows the matrix's current values. */
    public void refresh() {
        finest.refresh(ones(layout));
    }

    /** The same, at less cost, if since the last time only the rows that are marked have changed. */
    public void refresh(double[][] changed) {
        finest.refresh(changed);
    }

    @Override
    public void apply(double[][] b, double[][] x) {
        finest.apply(b, x);
    }

    private static Level level(SparseMatrix matrix, Recipe recipe) {
        int rows = matrix.layout().total();
        long subdomains = matrix.parts().size();
        long fewest = Math.max(Math.min(FEW_ROWS_TO_SHARE * subdomains, MANY_ROWS), FEWEST_ROWS_TO_SHARE * subdomains);
        if (subdomains > 1 && rows < Math.max(FEWEST_ROWS, fewest)) {
            return new Gathered(matrix, recipe);
        }
        if (rows <= COARSEST_ROWS) {
            return new Direct(matrix.parts().get(0));
        }
        List<GaussSeidel> smoothers = matrix.layout()
                .subdomains()
                .map(s -> new GaussSeidel(matrix.parts().get(s), recipe.inOrder));
        Coarsening coarsening = coarsen(matrix, recipe, smoothers);
        if (subdomains > 1 && coarsening.coarse().layout().total() > 0.9 * rows) {
            return new Gathered(matrix, recipe);
        }
        return new Smoothed(matrix, smoothers, coarsening, recipe);
    }

    private static Coarsening coarsen(SparseMatrix matrix, Recipe recipe, List<GaussSeidel> smoothers) {
        if (recipe.wide && matrix.layout().total() >= MANY_ROWS) {
            return new PlainCoarsening(matrix, new Aggregation(matrix, STRONG_IF_PLAIN), recipe.coarseWeight);
        }
        return new SmoothedCoarsening(
                matrix,
                new Aggregation(matrix, !recipe.wide && isWide(matrix) ? STRONG / 2 : STRONG),
                matrix.layout().subdomains().map(s -> smoothers.get(s).closed()),
                recipe.coarseWeight);
    }

    private static final class Smoothed implements Level {
        private final Layout layout;
        private final Coarsening coarsening;
        private final List<GaussSeidel> smoothers;
        private final Level next;

        private final double[][] residual;
        private final double[][] coarseLoad;
        private final double[][] correction;

        Smoothed(SparseMatrix matrix, List<GaussSeidel> smoothers, Coarsening coarsening, Recipe recipe) {
            this.smoothers = smoothers;
            this.coarsening = coarsening;
            layout = matrix.layout();
            double[][] all = ones(layout);
            layout.subdomains().forEach(s -> smoothers.get(s).refresh(all[s]));
            coarsening.refresh(all);
            next = level(coarsening.coarse(), recipe.below());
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
    private static final class Gathered implements Level {
        private final SparseMatrix spread;
        private final Csr whole;
        private final int[] position;
        private final int[] firstEntry;
        private final double[] values;
        private final Level next;
        private final double[][] load;
        private final double[][] solution;

        Gathered(SparseMatrix spread, Recipe recipe) {
            this.spread = spread;
            Layout layout = spread.layout();
            double[][] patterns = layout.subdomains().shareArrays(this::entries);
            firstEntry = Layout.starts(
                    Arrays.stream(patterns).mapToInt(pairs -> pairs.length / 2).toArray());
            double[] pairs = new double[Sizes.of(2L * firstEntry[patterns.length])];
            for (int s = 0; s < patterns.length; s++) {
                System.arraycopy(patterns[s], 0, pairs, 2 * firstEntry[s], patterns[s].length);
            }
            Csr.Builder builder = new Csr.Builder(layout.total());
            for (int row = 0, k = 0; row < layout.total(); row++) {
                for (; k < pairs.length && pairs[k] == row; k += 2) {
                    builder.add((int) pairs[k + 1]);
                }
                builder.endRow();
            }
            whole = builder.build();
            position = new int[pairs.length / 2];
            values = new double[position.length];
            Arrays.setAll(position, k -> whole.find((int) pairs[2 * k], (int) pairs[2 * k + 1]));
            copyValues();
            Layout single = new Layout(layout.subdomains().single(), new int[] {layout.total()});
            next = level(new SparseMatrix(single, List.of(whole)), recipe.gathered());
            load = single.newVector(1);
            solution = single.newVector(1);
        }

        /** The row and the column of each of a subdomain's entries. */
        private double[] entries(int s) {
            Csr part = spread.parts().get(s);
            double[] pairs = new double[Sizes.of(2L * part.column().length)];
            for (int i = 0; i < part.rows(); i++) {
                for (int k = part.start()[i]; k < part.start()[i + 1]; k++) {
                    pairs[2 * k] = spread.layout().number(s, i);
                    pairs[2 * k + 1] = spread.layout().number(s, part.column()[k]);
                }
            }
            return pairs;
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

    private static final class Direct implements Level {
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
