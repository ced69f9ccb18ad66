package org.miscible.linalg.block;

import org.miscible.linalg.MultiplyAdd;

/**
 * The kernels of a sweep over {@link SquareRows}, written out for four unknowns. Each visit waits for the last, and sums
 * that stay in registers get through sooner than vectors that pass through memory.
 */
final class QuadKernels extends ScalarKernels {
    QuadKernels() {
        super(4);
    }

    @Override
    public void product(double[] blocks, int at, double[] x, int xAt, double[] y, int yAt) {
        double x0 = x[xAt];
        double x1 = x[xAt + 1];
        double x2 = x[xAt + 2];
        double x3 = x[xAt + 3];
        y[yAt] = entry(blocks, at, x0, x1, x2, x3);
        y[yAt + 1] = entry(blocks, at + 1, x0, x1, x2, x3);
        y[yAt + 2] = entry(blocks, at + 2, x0, x1, x2, x3);
        y[yAt + 3] = entry(blocks, at + 3, x0, x1, x2, x3);
    }

    private static double entry(double[] blocks, int at, double x0, double x1, double x2, double x3) {
        return MultiplyAdd.of(blocks[at + 8], x2, blocks[at] * x0)
                + MultiplyAdd.of(blocks[at + 12], x3, blocks[at + 4] * x1);
    }

    @Override
    public void exchange(double[] blocks, int at, int i) {
        int pivot = at + 4 * i;
        double reciprocal = 1 / blocks[pivot + i];
        blocks[pivot + i] = 1;
        double p0 = blocks[pivot] * reciprocal;
        double p1 = blocks[pivot + 1] * reciprocal;
        double p2 = blocks[pivot + 2] * reciprocal;
        double p3 = blocks[pivot + 3] * reciprocal;
        for (int j = 1; j < 4; j++) {
            int column = at + 4 * (i ^ j);
            double factor = -blocks[column + i];
            blocks[column + i] *= 0;
            blocks[column] = MultiplyAdd.of(p0, factor, blocks[column]);
            blocks[column + 1] = MultiplyAdd.of(p1, factor, blocks[column + 1]);
            blocks[column + 2] = MultiplyAdd.of(p2, factor, blocks[column + 2]);
            blocks[column + 3] = MultiplyAdd.of(p3, factor, blocks[column + 3]);
        }
        blocks[pivot] = p0;
        blocks[pivot + 1] = p1;
        blocks[pivot + 2] = p2;
        blocks[pivot + 3] = p3;
    }

    @Override
    public boolean isSolved(double[] x, double[] r, double[] load, double[] inverseDiagonal, int at, BlockStep step) {
        double r0 = r[at] - load[at];
        double r1 = r[at + 1] - load[at + 1];
        double r2 = r[at + 2] - load[at + 2];
        double r3 = r[at + 3] - load[at + 3];
        long signs = excess(x[at], r0 * inverseDiagonal[at], step)
                | excess(x[at + 1], r1 * inverseDiagonal[at + 1], step)
                | excess(x[at + 2], r2 * inverseDiagonal[at + 2], step)
                | excess(x[at + 3], r3 * inverseDiagonal[at + 3], step);
        r[at] = r0;
        r[at + 1] = r1;
        r[at + 2] = r2;
        r[at + 3] = r3;
        return signs >= 0 && !Double.isNaN((r0 + r1) + (r2 + r3));
    }

    /** Negative if the natural residual is above the tolerance. Sign bits stand in for branches that nothing predicts. */
    private static long excess(double x, double scaled, BlockStep step) {
        double tolerance = step.tolerance;
        return (Double.doubleToRawLongBits(tolerance - scaled)
                        & Double.doubleToRawLongBits(tolerance - (x - step.lower)))
                | (Double.doubleToRawLongBits(tolerance + scaled)
                        & Double.doubleToRawLongBits(tolerance - (step.upper - x)));
    }

    @Override
    public boolean relax(
            double[] tableaux,
            int tableau,
            int state,
            double relaxation,
            double[] x,
            double[] r,
            int at,
            BlockStep step) {
        double[] bits = BlockStep.BITS;
        int free = 4 * (state & 15);
        int low = 4 * (state >> BlockStep.AT_LOWER & 15);
        int high = 4 * (state >> BlockStep.AT_UPPER & 15);
        double in0 = r[at] * (-relaxation * bits[free]);
        double in1 = r[at + 1] * (-relaxation * bits[free + 1]);
        double in2 = r[at + 2] * (-relaxation * bits[free + 2]);
        double in3 = r[at + 3] * (-relaxation * bits[free + 3]);
        double out0 = entry(tableaux, tableau, in0, in1, in2, in3);
        double out1 = entry(tableaux, tableau + 1, in0, in1, in2, in3);
        double out2 = entry(tableaux, tableau + 2, in0, in1, in2, in3);
        double out3 = entry(tableaux, tableau + 3, in0, in1, in2, in3);
        double x0 = MultiplyAdd.of(out0, bits[free], x[at]);
        double x1 = MultiplyAdd.of(out1, bits[free + 1], x[at + 1]);
        double x2 = MultiplyAdd.of(out2, bits[free + 2], x[at + 2]);
        double x3 = MultiplyAdd.of(out3, bits[free + 3], x[at + 3]);
        if (isWrong(x0, MultiplyAdd.of(r[at], relaxation, out0) * (bits[low] - bits[high]), step)
                || isWrong(x1, MultiplyAdd.of(r[at + 1], relaxation, out1) * (bits[low + 1] - bits[high + 1]), step)
                || isWrong(x2, MultiplyAdd.of(r[at + 2], relaxation, out2) * (bits[low + 2] - bits[high + 2]), step)
                || isWrong(x3, MultiplyAdd.of(r[at + 3], relaxation, out3) * (bits[low + 3] - bits[high + 3]), step)) {
            return false;
        }
        x[at] = x0;
        x[at + 1] = x1;
        x[at + 2] = x2;
        x[at + 3] = x3;
        return true;
    }

    private static boolean isWrong(double moved, double push, BlockStep step) {
        return moved < step.lower || moved > step.upper || push < 0;
    }
}
