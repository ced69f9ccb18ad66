package org.miscible.linalg.block;

import org.miscible.linalg.MultiplyAdd;

/** The {@link GridRows} of a 3D grid, with 26 values for a face. */
public final class CubeRows extends GridRows {
    /** The length of a half, and where its parts start. */
    public static final int HALF = 13;

    public static final int FIRST_ACROSS = 4;
    public static final int SECOND_ACROSS = 8;
    public static final int OUTFLOW = 12;

    /** Stored values are multiplied by this: the factors NEAR that the way to the points and back leaves out. */
    public static final double SCALE = NEAR * NEAR * NEAR * NEAR;

    /** Of each axis. */
    public static final int FOLDED = 5 * 8;

    CubeRows(BlockKernels kernels, int[] neighbours, int slots, double penalty) {
        super(kernels, 3, HALF, neighbours, slots, penalty);
    }

    @Override
    public int folded() {
        return 3 * FOLDED;
    }

    /**
     * An axis has five runs of eight weights, in which entry i is for the point beside node i on its face. For near rows they
     * weigh u_near, u_far, and u_near at the next point along the face's first and second axis; then, for far rows, u_near. They
     * include the factors that mixing along the axis, and undoing it, leave out.
     */
    @Override
    void foldSide(int side, int place, int face, float[] weights, int start) {
        int axis = side >> 1;
        int to = start + FOLDED * axis + ((place & 1) << axis);
        double[] a = faces[axis].page(face);
        int own = faces[axis].at(face) + (~side & 1) * HALF;
        int other = faces[axis].at(face) + (side & 1) * HALF;
        double scale = 1 / ((1 - MIX * MIX) * (1 - MIX * MIX));
        for (int k = 0; k < 4; k++) {
            int at = to + (k & 1) * (axis == 0 ? 2 : 1) + (k >> 1) * (axis == 2 ? 2 : 4);
            double first = (k & 1) == 0 ? -scale : scale;
            double second = k < 2 ? -scale : scale;
            weights[at] = (float) (scale * (jump * (a[own + k] + a[other + k]) - a[own + OUTFLOW])
                    + first * (a[own + 4 + k] + a[other + 4 + k])
                    + second * (a[own + 8 + k] + a[other + 8 + k]));
            weights[at + 32] = (float) (-scale * a[other + k]);
            weights[at + 8] = (float) (-scale * a[own + k]);
            weights[at + 16] = (float) (first * (a[other + 4 + (k ^ 1)] - a[own + 4 + k]));
            weights[at + 24] = (float) (second * (a[other + 8 + (k ^ 2)] - a[own + 8 + k]));
        }
    }

    @Override
    void couple(int side, int face, double[] x, int xAt, double[] y, int yAt) {
        int axis = side >> 1;
        double[] a = faces[axis].page(face);
        int own = faces[axis].at(face) + (~side & 1) * HALF;
        int other = faces[axis].at(face) + (side & 1) * HALF;
        int first = axis == 0 ? 2 : 1;
        int second = axis == 2 ? 2 : 4;
        int near = (side & 1) << axis;
        int far = (~side & 1) << axis;

        int at = xAt + near;
        double b0 = MultiplyAdd.of(MIX, x[at + first], x[at]);
        double b1 = MultiplyAdd.of(MIX, x[at], x[at + first]);
        double b2 = MultiplyAdd.of(MIX, x[at + first + second], x[at + second]);
        double b3 = MultiplyAdd.of(MIX, x[at + second], x[at + first + second]);
        double u0 = MultiplyAdd.of(MIX, b2, b0);
        double u1 = MultiplyAdd.of(MIX, b3, b1);
        double u2 = MultiplyAdd.of(MIX, b0, b2);
        double u3 = MultiplyAdd.of(MIX, b1, b3);

        b0 = MultiplyAdd.of(a[other + 4], u0, a[other + 5] * u1);
        b1 = MultiplyAdd.of(a[other + 6], u2, a[other + 7] * u3);
        b2 = MultiplyAdd.of(a[other + 8], u0, a[other + 10] * u2);
        b3 = MultiplyAdd.of(a[other + 9], u1, a[other + 11] * u3);
        double r0 = MultiplyAdd.of(a[own + 4], u1 - u0, a[own + 8] * (u2 - u0)) - (b0 + b2);
        double r1 = MultiplyAdd.of(a[own + 5], u1 - u0, MultiplyAdd.of(a[own + 9], u3 - u1, b0 - b3));
        double r2 = MultiplyAdd.of(a[own + 6], u3 - u2, MultiplyAdd.of(a[own + 10], u2 - u0, b2 - b1));
        double r3 = MultiplyAdd.of(a[own + 7], u3 - u2, MultiplyAdd.of(a[own + 11], u3 - u1, b1 + b3));

        double inflow = -a[own + OUTFLOW];
        r0 = MultiplyAdd.of(MultiplyAdd.of(jump, a[own] + a[other], inflow), u0, r0);
        r1 = MultiplyAdd.of(MultiplyAdd.of(jump, a[own + 1] + a[other + 1], inflow), u1, r1);
        r2 = MultiplyAdd.of(MultiplyAdd.of(jump, a[own + 2] + a[other + 2], inflow), u2, r2);
        r3 = MultiplyAdd.of(MultiplyAdd.of(jump, a[own + 3] + a[other + 3], inflow), u3, r3);

        u0 *= a[other];
        u1 *= a[other + 1];
        u2 *= a[other + 2];
        u3 *= a[other + 3];
        b0 = MultiplyAdd.of(MIX, u1, u0);
        b1 = MultiplyAdd.of(MIX, u0, u1);
        b2 = MultiplyAdd.of(MIX, u3, u2);
        b3 = MultiplyAdd.of(MIX, u2, u3);
        at = yAt + near;
        y[at] -= MultiplyAdd.of(MIX, b2, b0);
        y[at + first] -= MultiplyAdd.of(MIX, b3, b1);
        y[at + second] -= MultiplyAdd.of(MIX, b0, b2);
        y[at + first + second] -= MultiplyAdd.of(MIX, b1, b3);

        at = xAt + far;
        b0 = MultiplyAdd.of(MIX, x[at + first], x[at]);
        b1 = MultiplyAdd.of(MIX, x[at], x[at + first]);
        b2 = MultiplyAdd.of(MIX, x[at + first + second], x[at + second]);
        b3 = MultiplyAdd.of(MIX, x[at + second], x[at + first + second]);
        r0 -= a[own] * MultiplyAdd.of(MIX, b2, b0);
        r1 -= a[own + 1] * MultiplyAdd.of(MIX, b3, b1);
        r2 -= a[own + 2] * MultiplyAdd.of(MIX, b0, b2);
        r3 -= a[own + 3] * MultiplyAdd.of(MIX, b1, b3);

        b0 = MultiplyAdd.of(MIX, r1, r0);
        b1 = MultiplyAdd.of(MIX, r0, r1);
        b2 = MultiplyAdd.of(MIX, r3, r2);
        b3 = MultiplyAdd.of(MIX, r2, r3);
        at = yAt + far;
        y[at] += MultiplyAdd.of(MIX, b2, b0);
        y[at + first] += MultiplyAdd.of(MIX, b3, b1);
        y[at + second] += MultiplyAdd.of(MIX, b0, b2);
        y[at + first + second] += MultiplyAdd.of(MIX, b1, b3);
    }

    @Override
    double sent(int side, int face, double[] x, int xAt) {
        int axis = side >> 1;
        double[] a = faces[axis].page(face);
        int own = faces[axis].at(face) + (~side & 1) * HALF;
        int other = faces[axis].at(face) + (side & 1) * HALF;
        int first = axis == 0 ? 2 : 1;
        int second = axis == 2 ? 2 : 4;
        double low = a[own + 4] + a[own + 5];
        double high = a[own + 6] + a[own + 7];
        double left = a[own + 8] + a[own + 10];
        double right = a[own + 9] + a[own + 11];
        double near = weighted(
                x,
                xAt + ((side & 1) << axis),
                first,
                second,
                carrying(a, own, other, 0) + (low + left),
                carrying(a, own, other, 1) + (right - low),
                carrying(a, own, other, 2) + (high - left),
                carrying(a, own, other, 3) - (high + right));
        double far =
                weighted(x, xAt + ((~side & 1) << axis), first, second, a[own], a[own + 1], a[own + 2], a[own + 3]);
        return (near + far) * (1 / (NEAR * NEAR));
    }

    private double carrying(double[] a, int own, int other, int point) {
        return a[own + OUTFLOW] + a[other + point] - jump * (a[own + point] + a[other + point]);
    }

    /** The sum over the Gauss points of a side of a weight times the value, over NEAR². */
    private static double weighted(
            double[] x, int at, int first, int second, double w0, double w1, double w2, double w3) {
        double b0 = MultiplyAdd.of(MIX, w1, w0);
        double b1 = MultiplyAdd.of(MIX, w0, w1);
        double b2 = MultiplyAdd.of(MIX, w3, w2);
        double b3 = MultiplyAdd.of(MIX, w2, w3);
        return MultiplyAdd.of(MultiplyAdd.of(MIX, b2, b0), x[at], MultiplyAdd.of(MIX, b3, b1) * x[at + first])
                + MultiplyAdd.of(
                        MultiplyAdd.of(MIX, b0, b2),
                        x[at + second],
                        MultiplyAdd.of(MIX, b1, b3) * x[at + first + second]);
    }
}
