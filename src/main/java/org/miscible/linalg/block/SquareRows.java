package org.miscible.linalg.block;

import org.miscible.linalg.MultiplyAdd;

/** The {@link GridRows} of a 2D grid, with 10 values for a face. */
public final class SquareRows extends GridRows {
    /** The length of a half, and where its parts start. */
    public static final int HALF = 5;

    public static final int ACROSS = 2;
    public static final int OUTFLOW = 4;

    /** Stored values are multiplied by this: the factors NEAR that the way to the points and back leaves out. */
    public static final double SCALE = NEAR * NEAR;

    /** Of each side. */
    public static final int FOLDED = 10;

    SquareRows(BlockKernels kernels, int[] neighbours, int slots, double penalty) {
        super(kernels, 2, HALF, neighbours, slots, penalty);
    }

    @Override
    public int folded() {
        return 4 * FOLDED;
    }

    /**
     * A side has the 2 × 2 block from near nodes to near rows, by columns. The symmetric ones from far nodes to near rows, and from
     * near nodes to far rows, follow as their first, mixed and second entry.
     */
    @Override
    void foldSide(int side, int place, int face, float[] weights, int start) {
        double[] a = faces[side >> 1].page(face);
        int own = faces[side >> 1].at(face) + (~side & 1) * HALF;
        int other = faces[side >> 1].at(face) + (side & 1) * HALF;
        double n00 = MultiplyAdd.of(jump, a[own] + a[other], -a[own + OUTFLOW]) - (a[own + 2] + a[other + 2]);
        double n11 = MultiplyAdd.of(jump, a[own + 1] + a[other + 1], -a[own + OUTFLOW]) + (a[own + 3] + a[other + 3]);
        double n01 = a[own + 2] - a[other + 3];
        double n10 = a[other + 2] - a[own + 3];
        int at = start + FOLDED * place;
        weights[at] = (float) MultiplyAdd.of(MIX, MultiplyAdd.of(MIX, n11, n01 + n10), n00);
        weights[at + 9] = (float) -MultiplyAdd.of(MIX * MIX, a[other], a[other + 1]);
        weights[at + 1] = (float) MultiplyAdd.of(MIX, MultiplyAdd.of(MIX, n01, n00 + n11), n10);
        weights[at + 2] = (float) MultiplyAdd.of(MIX, MultiplyAdd.of(MIX, n10, n00 + n11), n01);
        weights[at + 3] = (float) MultiplyAdd.of(MIX, MultiplyAdd.of(MIX, n00, n01 + n10), n11);
        weights[at + 4] = (float) -MultiplyAdd.of(MIX * MIX, a[own + 1], a[own]);
        weights[at + 5] = (float) (-MIX * (a[own] + a[own + 1]));
        weights[at + 6] = (float) -MultiplyAdd.of(MIX * MIX, a[own], a[own + 1]);
        weights[at + 7] = (float) -MultiplyAdd.of(MIX * MIX, a[other + 1], a[other]);
        weights[at + 8] = (float) (-MIX * (a[other] + a[other + 1]));
    }

    @Override
    void couple(int side, int face, double[] x, int xAt, double[] y, int yAt) {
        int axis = side >> 1;
        double[] a = faces[axis].page(face);
        int own = faces[axis].at(face) + (~side & 1) * HALF;
        int other = faces[axis].at(face) + (side & 1) * HALF;
        int step = 2 - axis;
        int near = (side & 1) << axis;
        int far = (~side & 1) << axis;
        double u0 = MultiplyAdd.of(MIX, x[xAt + near + step], x[xAt + near]);
        double u1 = MultiplyAdd.of(MIX, x[xAt + near], x[xAt + near + step]);
        double v0 = MultiplyAdd.of(MIX, x[xAt + far + step], x[xAt + far]);
        double v1 = MultiplyAdd.of(MIX, x[xAt + far], x[xAt + far + step]);
        double inflow = -a[own + OUTFLOW];
        double turned = MultiplyAdd.of(a[other + 3], u1, a[other + 2] * u0);
        double r0 = MultiplyAdd.of(
                        MultiplyAdd.of(jump, a[own] + a[other], inflow),
                        u0,
                        MultiplyAdd.of(a[own + 2], u1 - u0, -turned))
                - a[own] * v0;
        double r1 = MultiplyAdd.of(
                        MultiplyAdd.of(jump, a[own + 1] + a[other + 1], inflow),
                        u1,
                        MultiplyAdd.of(a[own + 3], u1 - u0, turned))
                - a[own + 1] * v1;
        u0 *= a[other];
        u1 *= a[other + 1];
        y[yAt + far] += MultiplyAdd.of(MIX, r1, r0);
        y[yAt + far + step] += MultiplyAdd.of(MIX, r0, r1);
        y[yAt + near] -= MultiplyAdd.of(MIX, u1, u0);
        y[yAt + near + step] -= MultiplyAdd.of(MIX, u0, u1);
    }

    @Override
    double sent(int side, int face, double[] x, int xAt) {
        int axis = side >> 1;
        double[] a = faces[axis].page(face);
        int own = faces[axis].at(face) + (~side & 1) * HALF;
        int other = faces[axis].at(face) + (side & 1) * HALF;
        int step = 2 - axis;
        int near = xAt + ((side & 1) << axis);
        int far = xAt + ((~side & 1) << axis);
        double along = a[own + 2] + a[own + 3];
        double w0 = a[own + OUTFLOW] + a[other] - jump * (a[own] + a[other]) + along;
        double w1 = a[own + OUTFLOW] + a[other + 1] - jump * (a[own + 1] + a[other + 1]) - along;
        double fromNear =
                MultiplyAdd.of(MultiplyAdd.of(MIX, w1, w0), x[near], MultiplyAdd.of(MIX, w0, w1) * x[near + step]);
        double fromFar = MultiplyAdd.of(
                MultiplyAdd.of(MIX, a[own + 1], a[own]),
                x[far],
                MultiplyAdd.of(MIX, a[own], a[own + 1]) * x[far + step]);
        return (fromNear + fromFar) * (1 / NEAR);
    }
}
