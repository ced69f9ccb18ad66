package org.miscible.linalg.block;

import org.miscible.linalg.MultiplyAdd;

/**
 * Rows of bilinear cells on a grid, whose couplings take 10 values a side instead of 16.
 *
 * <p>Of each cell, call the two nodes on the shared face near and the others far. Stored are the 2 × 2 part from the
 * neighbour's near nodes to the near rows, by columns; then the symmetric parts from its far nodes to the near rows, and
 * from its near nodes to the far rows, each as first, mixed and second entry. Far nodes do not couple.
 */
public final class SquareRows extends BlockRows {
    public static final int COUPLING_SIZE = 10;
    public static final int FROM_FAR = 4;
    public static final int TO_FAR = 7;
    private static final int STRIDE = 16 + 4 * COUPLING_SIZE;

    SquareRows(BlockKernels kernels, int[] neighbours) {
        super(kernels, 4, neighbours, COUPLING_SIZE, Pages.WHOLE);
    }

    /** Written out, so that the sums stay in registers: on parts this small that beats the vector kernels. */
    @Override
    public void product(int row, double[] x, double[] y, int yAt) {
        double[] a = values.page(0);
        int at = diagonalAt(row);
        int u = 4 * row;
        double y0 = pair(a, at, 4, x, u, 1, pair(a, at + 8, 4, x, u + 2, 1, 0));
        double y1 = pair(a, at + 1, 4, x, u, 1, pair(a, at + 9, 4, x, u + 2, 1, 0));
        double y2 = pair(a, at + 2, 4, x, u, 1, pair(a, at + 10, 4, x, u + 2, 1, 0));
        double y3 = pair(a, at + 3, 4, x, u, 1, pair(a, at + 11, 4, x, u + 2, 1, 0));

        u = 4 * columns[5 * row + 2];
        y1 = near(a, at + 26, 0, x, u, u + 1, 2, y1);
        y3 = near(a, at + 26, 1, x, u, u + 1, 2, y3);
        y0 = far(a, at + 26, 0, x, u, 2, y0);
        y2 = far(a, at + 26, 1, x, u, 2, y2);

        u = 4 * columns[5 * row + 3];
        y0 = near(a, at + 36, 0, x, u + 2, u, 1, y0);
        y1 = near(a, at + 36, 1, x, u + 2, u, 1, y1);
        y2 = far(a, at + 36, 0, x, u + 2, 1, y2);
        y3 = far(a, at + 36, 1, x, u + 2, 1, y3);

        u = 4 * columns[5 * row + 4];
        y2 = near(a, at + 46, 0, x, u, u + 2, 1, y2);
        y3 = near(a, at + 46, 1, x, u, u + 2, 1, y3);
        y0 = far(a, at + 46, 0, x, u, 1, y0);
        y1 = far(a, at + 46, 1, x, u, 1, y1);

        u = 4 * columns[5 * row + 1];
        y0 = near(a, at + 16, 0, x, u + 1, u, 2, y0);
        y2 = near(a, at + 16, 1, x, u + 1, u, 2, y2);
        y1 = far(a, at + 16, 0, x, u + 1, 2, y1);
        y3 = far(a, at + 16, 1, x, u + 1, 2, y3);

        y[yAt] = y0;
        y[yAt + 1] = y1;
        y[yAt + 2] = y2;
        y[yAt + 3] = y3;
    }

    /** Adds the products of two entries of a with two of x, each a step apart. */
    private static double pair(double[] a, int at, int aStep, double[] x, int xAt, int xStep, double sum) {
        return MultiplyAdd.of(a[at + aStep], x[xAt + xStep], MultiplyAdd.of(a[at], x[xAt], sum));
    }

    /** Adds what a coupling gives near row i. The neighbour's two nodes of either kind are a step apart. */
    private static double near(double[] a, int at, int i, double[] x, int near, int far, int step, double sum) {
        return pair(a, at + i, 2, x, near, step, pair(a, at + FROM_FAR + i, 1, x, far, step, sum));
    }

    private static double far(double[] a, int at, int i, double[] x, int near, int step, double sum) {
        return pair(a, at + TO_FAR + i, 1, x, near, step, sum);
    }

    @Override
    public void addSideProduct(int row, int side, double[] x, int xAt, double[] y, int yAt) {
        int step = 2 - (side >> 1);
        int near = (side & 1) << (side >> 1);
        int far = near ^ (3 - step);
        add(
                couplingAt(row, side),
                x[xAt + far],
                x[xAt + far + step],
                x[xAt + near],
                x[xAt + near + step],
                y,
                yAt + near,
                yAt + far,
                step);
    }

    @Override
    public void spread(int row, double[] change, double[] r) {
        double x3 = change[3];
        double x0 = change[0];
        double x1 = change[1];
        double x2 = change[2];
        int other = columns[5 * row + 2];
        if (other != row && other < count) {
            add(STRIDE * other + 16, x1, x3, x0, x2, r, 4 * other, 4 * other + 1, 2);
        }
        other = columns[5 * row + 1];
        if (other != row && other < count) {
            add(STRIDE * other + 26, x0, x2, x1, x3, r, 4 * other + 1, 4 * other, 2);
        }
        other = columns[5 * row + 3];
        if (other != row && other < count) {
            add(STRIDE * other + 46, x0, x1, x2, x3, r, 4 * other + 2, 4 * other, 1);
        }
        other = columns[5 * row + 4];
        if (other != row && other < count) {
            add(STRIDE * other + 36, x2, x3, x0, x1, r, 4 * other, 4 * other + 2, 1);
        }
    }

    /** Adds a coupling's product with a neighbour's near and far values to the rows from {@code near} and {@code far}. */
    private void add(
            int at, double near0, double near1, double far0, double far1, double[] y, int near, int far, int step) {
        double[] a = values.page(0);
        y[near] += pair(a[at], near0, a[at + 2], near1) + pair(a[at + FROM_FAR], far0, a[at + FROM_FAR + 1], far1);
        y[far + step] += pair(a[at + TO_FAR + 2], near1, a[at + TO_FAR + 1], near0);
        y[near + step] +=
                pair(a[at + 1], near0, a[at + 3], near1) + pair(a[at + FROM_FAR + 1], far0, a[at + FROM_FAR + 2], far1);
        y[far] += pair(a[at + TO_FAR], near0, a[at + TO_FAR + 1], near1);
    }

    private static double pair(double a, double x, double b, double y) {
        return MultiplyAdd.of(a, x, b * y);
    }
}
