package org.miscible.linalg.block;

import org.miscible.linalg.MultiplyAdd;

/** The kernels of a sweep over {@link CubeRows}, written out for eight unknowns. They compile far sooner than vectors do. */
final class OctKernels extends BlockKernels {
    OctKernels() {
        super(8);
    }

    @Override
    public void product(double[] blocks, int at, double[] x, int xAt, double[] y, int yAt) {
        double x0 = x[xAt];
        double x1 = x[xAt + 1];
        double x2 = x[xAt + 2];
        double x3 = x[xAt + 3];
        double x4 = x[xAt + 4];
        double x5 = x[xAt + 5];
        double x6 = x[xAt + 6];
        double x7 = x[xAt + 7];
        double y0 = half(blocks, at, x0, x2, x4, x6) + half(blocks, at + 8, x1, x3, x5, x7);
        double y7 = half(blocks, at + 7, x0, x2, x4, x6) + half(blocks, at + 15, x1, x3, x5, x7);
        double y1 = half(blocks, at + 1, x0, x2, x4, x6) + half(blocks, at + 9, x1, x3, x5, x7);
        double y2 = half(blocks, at + 2, x0, x2, x4, x6) + half(blocks, at + 10, x1, x3, x5, x7);
        double y3 = half(blocks, at + 3, x0, x2, x4, x6) + half(blocks, at + 11, x1, x3, x5, x7);
        double y4 = half(blocks, at + 4, x0, x2, x4, x6) + half(blocks, at + 12, x1, x3, x5, x7);
        double y5 = half(blocks, at + 5, x0, x2, x4, x6) + half(blocks, at + 13, x1, x3, x5, x7);
        double y6 = half(blocks, at + 6, x0, x2, x4, x6) + half(blocks, at + 14, x1, x3, x5, x7);
        y[yAt] = y0;
        y[yAt + 7] = y7;
        y[yAt + 1] = y1;
        y[yAt + 2] = y2;
        y[yAt + 3] = y3;
        y[yAt + 4] = y4;
        y[yAt + 5] = y5;
        y[yAt + 6] = y6;
    }

    /** One row's product with every second column. */
    private static double half(double[] blocks, int at, double a, double b, double c, double d) {
        return MultiplyAdd.of(
                blocks[at + 48],
                d,
                MultiplyAdd.of(blocks[at + 32], c, MultiplyAdd.of(blocks[at + 16], b, blocks[at] * a)));
    }

    @Override
    public void exchange(double[] blocks, int at, int i) {
        int pivot = at + 8 * i;
        double reciprocal = 1 / blocks[pivot + i];
        blocks[pivot + i] = 1;
        double p0 = blocks[pivot] * reciprocal;
        double p1 = blocks[pivot + 1] * reciprocal;
        double p2 = blocks[pivot + 2] * reciprocal;
        double p3 = blocks[pivot + 3] * reciprocal;
        double p4 = blocks[pivot + 4] * reciprocal;
        double p5 = blocks[pivot + 5] * reciprocal;
        double p6 = blocks[pivot + 6] * reciprocal;
        double p7 = blocks[pivot + 7] * reciprocal;
        for (int j = 1; j < 8; j++) {
            int column = at + 8 * ((i + j) & 7);
            double factor = -blocks[column + i];
            blocks[column + i] = 0;
            blocks[column] = MultiplyAdd.of(p0, factor, blocks[column]);
            blocks[column + 7] = MultiplyAdd.of(p7, factor, blocks[column + 7]);
            blocks[column + 1] = MultiplyAdd.of(p1, factor, blocks[column + 1]);
            blocks[column + 2] = MultiplyAdd.of(p2, factor, blocks[column + 2]);
            blocks[column + 3] = MultiplyAdd.of(p3, factor, blocks[column + 3]);
            blocks[column + 4] = MultiplyAdd.of(p4, factor, blocks[column + 4]);
            blocks[column + 5] = MultiplyAdd.of(p5, factor, blocks[column + 5]);
            blocks[column + 6] = MultiplyAdd.of(p6, factor, blocks[column + 6]);
        }
        blocks[pivot] = p0;
        blocks[pivot + 7] = p7;
        blocks[pivot + 1] = p1;
        blocks[pivot + 2] = p2;
        blocks[pivot + 3] = p3;
        blocks[pivot + 4] = p4;
        blocks[pivot + 5] = p5;
        blocks[pivot + 6] = p6;
    }
}
