package org.miscible.linalg.block;

import org.miscible.linalg.MultiplyAdd;

/**
 * The kernels of a sweep over {@link SquareRows}, written out for four unknowns. Each visit waits for the last, and sums
 * that stay in registers get through sooner than vectors that pass through memory.
 */
final class QuadKernels extends BlockKernels {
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

    /** One entry of a product, for the row that starts at {@code at}. */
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
}
