package org.miscible.bounds.sweeps;

import java.util.Arrays;
import org.miscible.bounds.Box;
import org.miscible.linalg.block.BlockKernels;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.linalg.block.BlockRows;
import org.miscible.linalg.block.BlockStep;
import org.miscible.parallel.Layout;

/**
 * Projected block SOR on one subdomain. A row waits on the list whenever it or a neighbour has moved since its residual
 * was last found small, so an empty list proves that every natural residual is within the tolerance.
 */
final class WorkList {
    private final BlockRows rows;
    private final BlockKernels kernels;
    private final BlockStep step = new BlockStep();
    private final PivotedBlocks blocks;
    private final int n;

    /** A bit for each slot. Those of ghosts mean nothing. */
    private final long[] waiting;

    private final int words;

    /** For each ghost, the rows beside it. */
    private final int[] borderStart;

    private final int[] border;

    /** The values of the ghosts at the last sweep. */
    private final double[] seen;

    private long visits;
    private boolean overRelaxed;
    private boolean measuring;
    private double largest;

    WorkList(BlockMatrix matrix, int s) {
        rows = matrix.rows(s);
        kernels = matrix.kernels();
        n = matrix.space().block();
        blocks = new PivotedBlocks(rows, kernels, n, step);
        int slots = matrix.space().layout().size(s);
        waiting = new long[slots / 64 + 1];
        words = (rows.count() + 63) / 64;
        int[] columns = rows.columns();
        int[] counts = new int[slots - rows.count()];
        for (int column : columns) {
            if (column >= rows.count()) {
                counts[column - rows.count()]++;
            }
        }
        borderStart = Layout.starts(counts);
        border = new int[borderStart[counts.length]];
        for (int k = 0; k < columns.length; k++) {
            int ghost = columns[k] - rows.count();
            if (ghost >= 0) {
                border[borderStart[ghost + 1] - counts[ghost]--] = k / rows.width();
            }
        }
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
        double[] restLevel = rows.restLevel();
        for (int row = 0; row < rows.count(); row++) {
            if (!isLevel(x, row, restLevel[row])) {
                waiting[row >> 6] |= 1L << row;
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
                        ? restLevel[other] == restLevel[row]
                        : isLevel(x, other, restLevel[row]);
            }
            waiting[row >> 6] |= resting ? 0 : 1L << row;
            any |= !resting;
        }
        return any;
    }

    private boolean isLevel(double[] x, int slot, double level) {
        for (int i = slot * n; i < (slot + 1) * n; i++) {
            if (x[i] != level) {
                return false;
            }
        }
        return true;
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

    private void queueBorder(double[] x) {
        int ghosts = rows.count() * n;
        for (int from = 0; from < seen.length; ) {
            int same = Arrays.mismatch(x, ghosts + from, ghosts + seen.length, seen, from, seen.length);
            if (same < 0) {
                return;
            }
            int ghost = (from + same) / n;
            for (int k = borderStart[ghost]; k < borderStart[ghost + 1]; k++) {
                waiting[border[k] >> 6] |= 1L << border[k];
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
        if (kernels.isSolved(x, r, load, rows.inverseDiagonal(), row * n, step)) {
            waiting[row >> 6] &= ~(1L << row);
            return;
        }
        largest = measuring ? Math.max(largest, natural(row, x, r)) : 1;
        blocks.relax(row, x, r, overRelaxed ? rows.relaxation()[row] : 1);
        int[] columns = rows.columns();
        for (int k = row * rows.width() + 1, end = (row + 1) * rows.width(); k < end; k++) {
            waiting[columns[k] >> 6] |= 1L << columns[k];
        }
    }

    private double natural(int row, double[] x, double[] r) {
        double size = step.tolerance;
        for (int i = row * n; i < (row + 1) * n; i++) {
            double scaled = r[i] * rows.inverseDiagonal()[i];
            size = Math.max(size, Math.min(Math.abs(scaled), scaled > 0 ? x[i] - step.lower : step.upper - x[i]));
        }
        return size + Double.MIN_NORMAL;
    }
}
