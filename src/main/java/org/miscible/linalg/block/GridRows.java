package org.miscible.linalg.block;

import java.util.Arrays;
import org.miscible.linalg.Pages;

/**
 * Rows of multilinear cells on a grid. Their couplings are not stored, but worked out from a few values for each face, which both
 * of its cells share.
 *
 * <p>Of each cell, call the nodes on the face near and the others far. A cell's half of the face holds, at the face's Gauss
 * points, the weights p of its normal difference; then those, cᵢ, of its difference ∂ᵢ along each axis of the face; and last its
 * outflow f. The lower cell's half comes first. With u its values at the points and primes for the other half, a cell gives the
 * other's rows
 *
 * <pre>near: −((η − 1)(p + p′) + f) u_near − p u_far + Σ (cᵢ ∂ᵢ + ∂ᵢᵀ cᵢ′) u_near       far: −p′ u_near</pre>
 */
public abstract class GridRows extends BlockRows {
    /** The linear function of a node, at the Gauss point beside it. */
    public static final double NEAR = 0.5 + 0.5 / Math.sqrt(3);

    /** Along one axis a Gauss point has NEAR (a + MIX b), for the values a at the node beside it and b at the other. */
    public static final double MIX = (1 - NEAR) / NEAR;

    /** By axis, the face below each slot. */
    final Pages[] faces;

    /** 1 − η. */
    final double jump;

    private final int sides;

    GridRows(BlockKernels kernels, int dimension, int half, int[] neighbours, int slots, double penalty) {
        super(kernels, 2 * dimension, neighbours, 0, Pages.SMALL);
        sides = 2 * dimension;
        faces = new Pages[dimension];
        Arrays.setAll(faces, axis -> new Pages(slots, 2 * half, Pages.SMALL));
        jump = 1 - penalty;
    }

    /** Adds what a cell with the values x gives, through one of its sides, to the rows y of the cell across. */
    abstract void couple(int side, int face, double[] x, int xAt, double[] y, int yAt);

    /** The negative of the sum of what {@link #couple} adds. */
    abstract double sent(int side, int face, double[] x, int xAt);

    /** Writes what a cell gives through one of its sides, at the place of the same or the opposite side. */
    abstract void foldSide(int side, int place, int face, float[] weights, int at);

    /** The length of what {@link #fold} writes. */
    public abstract int folded();

    /** The faces across an axis. Each has the number of the slot above it. */
    public final Pages faces(int axis) {
        return faces[axis];
    }

    private int across(int row, int side) {
        return columns[row * (sides + 1) + 1 + side];
    }

    private static int face(int row, int side, int other) {
        return (side & 1) == 0 ? row : other;
    }

    @Override
    public final void product(int row, double[] x, double[] y, int yAt) {
        kernels.product(values.page(row), values.at(row), x, n * row, y, yAt);
        for (int side = 0; side < sides; side++) {
            int other = across(row, side);
            if (other != row) {
                couple(side ^ 1, face(row, side, other), x, n * other, y, yAt);
            }
        }
    }

    @Override
    public final void addSideProduct(int row, int side, double[] x, int xAt, double[] y, int yAt) {
        couple(side ^ 1, face(row, side, across(row, side)), x, xAt, y, yAt);
    }

    /** Here each is what the row's own values send through the face, which takes no neighbour's from memory. */
    @Override
    public final void halfFluxes(int row, double[] x, double[] fluxes, int at) {
        for (int side = 0; side < sides; side++) {
            int other = across(row, side);
            if (other != row) {
                fluxes[at + side] = sent(side, face(row, side, other), x, n * row);
            }
        }
    }

    /**
     * Writes, in single precision, the weights that give what a row's values do to its neighbours. A ghost has no residual, so its
     * side has the weights of what the ghost does to the row.
     */
    public final void fold(int row, float[] weights, int at) {
        Arrays.fill(weights, at, at + folded(), 0);
        for (int side = 0; side < sides; side++) {
            int other = across(row, side);
            if (other != row) {
                foldSide(other < count ? side : side ^ 1, side, face(row, side, other), weights, at);
            }
        }
    }
}
