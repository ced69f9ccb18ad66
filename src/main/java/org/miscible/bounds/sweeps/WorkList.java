package org.miscible.bounds.sweeps;

import java.util.Arrays;
import org.miscible.bounds.Box;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.linalg.block.BlockRows;
import org.miscible.linalg.sparse.Groups;

/**
 * Projected block SOR on one subdomain. A row waits on the list whenever it or a neighbour has moved since its residual
 * was last found small, so an empty list proves that every natural residual is within the tolerance.
 */
final class WorkList {
    final RestLevels restLevels;
    final double[] relaxation;

    private final BlockRows rows;
    private final BlockStep step;
    private final PrincipalPivoting blocks;
    private final int n;

    /** A bit for each slot. Those of ghosts mean nothing. */
    private final long[] waiting;

    private final int words;

    /** For each ghost, its places in the columns of the rows beside it. */
    private final Groups border;

    /** The values of the ghosts at the last sweep. */
    private final double[] seen;

    private long visits;
    private boolean overRelaxed;
    private boolean measuring;
    private double largest;

    WorkList(BlockMatrix matrix, int s) {
        rows = matrix.rows(s);
        step = BlockStep.of(matrix.kernels());
        n = step.n;
        blocks = new PrincipalPivoting(rows, step);
        restLevels = new RestLevels(rows.count());
        relaxation = new double[rows.count()];
        Arrays.fill(relaxation, 1);
        int slots = matrix.space().layout().size(s);
        waiting = new long[slots / 64 + 1];
        words = (rows.count() + 63) / 64;
        border = Groups.byKey(rows.columns(), rows.count(), slots - rows.count());
        seen = new double[(slots - rows.count()) * n];
    }

    /** Queues every row but those at rest, whose residual it sets to zero. The ghosts must be up to date. */
    boolean start(double[] x, double[] r, Box box, double tolerance) {
        step.lower = box.lower();
        step.upper = box.upper();
        step.tolerance = tolerance;
        blocks.forget();
        visits = 0;
        System.arraycopy(x, rows.count() * n, seen, 0, seen.length);
        Arrays.fill(waiting, 0);
        Arrays.fill(r, 0, rows.count() * n, 0);
        for (int row = 0; row < rows.count(); row++) {
            if (!restLevels.isAtLevelOf(row, x, row, n)) {
                queue(row);
            }
        }
        long[] uneven = waiting.clone();
        int[] columns = rows.columns();
        int width = rows.width();
        boolean any = false;
        for (int row = 0; row < rows.count(); row++) {
            boolean resting = (uneven[row >> 6] >> row & 1) == 0;
            for (int k = row * width + 1; resting && k < (row + 1) * width; k++) {
                int other = columns[k];
                resting = (other < rows.count() && (uneven[other >> 6] >> other & 1) == 0)
                        ? restLevels.areSame(row, other)
                        : restLevels.isAtLevelOf(row, x, other, n);
            }
            waiting[row >> 6] |= resting ? 0 : 1L << row;
            any |= !resting;
        }
        return any;
    }

    long visits() {
        return visits;
    }

    /**
     * Visits each waiting row, leaving its residual in r.
     *
     * @return zero if nothing moved; else, if {@code measure}, the largest natural residual that it met
     */
    double sweep(double[] x, double[] load, double[] r, boolean overRelax, boolean measure) {
        overRelaxed = overRelax;
        measuring = measure;
        largest = 0;
        queueBorder(x);
        for (int word = 0; word < words; word++) {
            if (waiting[word] != 0) {
                sweepWord(word, x, load, r);
            }
        }
        return largest;
    }

    private void queue(int slot) {
        waiting[slot >> 6] |= 1L << slot;
    }

    private void queueBorder(double[] x) {
        int ghosts = rows.count() * n;
        for (int from = 0; from < seen.length; ) {
            int same = Arrays.mismatch(x, ghosts + from, ghosts + seen.length, seen, from, seen.length);
            if (same < 0) {
                return;
            }
            int ghost = (from + same) / n;
            for (int k = border.start()[ghost]; k < border.start()[ghost + 1]; k++) {
                queue(border.members()[k] / rows.width());
            }
            System.arraycopy(x, ghosts + ghost * n, seen, ghost * n, n);
            from = (ghost + 1) * n;
        }
    }

    private void sweepWord(int word, double[] x, double[] load, double[] r) {
        long ahead = word == words - 1 ? -1L >>> -rows.count() : -1L;
        for (long next = waiting[word] & ahead; next != 0; next = waiting[word] & ahead) {
            int bit = Long.numberOfTrailingZeros(next);
            ahead &= -2L << bit;
            visit(64 * word + bit, x, load, r);
        }
    }

    private void visit(int row, double[] x, double[] load, double[] r) {
        visits++;
        rows.assemble(row);
        rows.product(row, x, r, row * n);
        if (step.isSolved(x, r, load, rows.inverseDiagonal(), row * n)) {
            waiting[row >> 6] &= ~(1L << row);
            return;
        }
        largest = measuring ? Math.max(largest, natural(row, x, r)) : 1;
        blocks.relax(row, x, r, overRelaxed ? relaxation[row] : 1);
        int[] columns = rows.columns();
        for (int k = row * rows.width() + 1, end = (row + 1) * rows.width(); k < end; k++) {
            queue(columns[k]);
        }
    }

    private double natural(int row, double[] x, double[] r) {
        double size = step.tolerance;
        for (int i = row * n; i < (row + 1) * n; i++) {
            double scaled = r[i] * rows.inverseDiagonal().at(i);
            size = Math.max(size, Math.min(Math.abs(scaled), scaled > 0 ? x[i] - step.lower : step.upper - x[i]));
        }
        return size + Double.MIN_NORMAL;
    }
}
