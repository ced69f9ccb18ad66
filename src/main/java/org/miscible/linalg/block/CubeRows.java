package org.miscible.linalg.block;

import java.util.Arrays;

/**
 * Rows of trilinear cells on a grid, whose couplings take 24 values a side instead of 64.
 *
 * <p>Of each cell, call the four nodes on the shared face near and the others far. With T the values of the face's basis
 * at its Gauss points, and u the neighbour's values, a coupling gives Tᵀ(B u_near + p ⊙ T u_far) to the near rows and
 * Tᵀ(q ⊙ T u_near) to the far ones. Stored are B by columns, p and q.
 */
public final class CubeRows extends BlockRows {
    public static final int COUPLING_SIZE = 24;

    /** Entry 4j + k is basis function j at point k. */
    static final double[] TRACE = new double[16];

    /** Entry 4 · side + j is the cell's node that is node j of the side. */
    static final int[] NODE = {0, 2, 4, 6, 1, 3, 5, 7, 0, 1, 4, 5, 2, 3, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7};

    /** Tᵀ of every side, as 8 × 24 by columns. */
    static final double[] LIFT = new double[8 * 24];

    static {
        double near = 0.5 + 0.5 / Math.sqrt(3);
        Arrays.setAll(TRACE, e -> {
            int apart = (e >> 2) ^ (e & 3);
            return ((apart & 1) == 0 ? near : 1 - near) * ((apart & 2) == 0 ? near : 1 - near);
        });
        for (int e = 0; e < 6 * 16; e++) {
            LIFT[8 * (e / 16 * 4 + e % 4) + NODE[e / 4]] = TRACE[e % 16];
        }
    }

    /** For each side, the four values that go to the near rows, then the four for the far. */
    private final double[] traces = new double[48];

    public CubeRows(BlockKernels kernels, int[] neighbours) {
        super(kernels, 6, neighbours, COUPLING_SIZE);
    }

    /** The row is read in the order in which it is stored, so that the processor fetches ahead. */
    @Override
    public void product(int row, double[] x, double[] y, int yAt) {
        double[] values = values();
        kernels.product(values, diagonalAt(row), x, 8 * row, y, yAt);
        for (int side = 0; side < 6; side++) {
            kernels.cubeSide(values, couplingAt(row, side), side, x, 8 * columns()[7 * row + 1 + side], traces);
        }
        for (int side = 0; side < 6; side++) {
            kernels.cubeLift(traces, side, y, yAt);
        }
    }

    @Override
    void sideProduct(int row, int side, double[] x, int xAt, double[] y) {
        kernels.cubeSide(values(), couplingAt(row, side), side, x, xAt, traces);
        for (int j = 0; j < 4; j++) {
            y[NODE[4 * side + j]] = lifted(j, 8 * side);
            y[NODE[4 * (side ^ 1) + j]] = lifted(j, 8 * side + 4);
        }
    }

    private double lifted(int j, int at) {
        return (TRACE[4 * j] * traces[at] + TRACE[4 * j + 1] * traces[at + 1])
                + (TRACE[4 * j + 2] * traces[at + 2] + TRACE[4 * j + 3] * traces[at + 3]);
    }

    /** The basis adds up to one, so Tᵀ keeps a sum. */
    @Override
    public double sideSum(int row, int side, double[] x, int xAt) {
        kernels.cubeSide(values(), couplingAt(row, side), side, x, xAt, traces);
        double sum = 0;
        for (int k = 0; k < 8; k++) {
            sum += traces[8 * side + k];
        }
        return sum;
    }
}
