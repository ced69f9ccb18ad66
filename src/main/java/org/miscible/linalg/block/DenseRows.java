package org.miscible.linalg.block;

import org.miscible.linalg.Pages;

/** Rows whose couplings are whole blocks, by columns. A side with no neighbour has a zero block. */
public final class DenseRows extends BlockRows {
    /** For each block beside the diagonal, the side by which its column's row comes back. */
    private final byte[] back;

    private final double[] term;

    DenseRows(BlockKernels kernels, int sides, int[] neighbours) {
        super(kernels, sides, neighbours, kernels.n * kernels.n, Pages.WHOLE);
        term = new double[n];
        back = new byte[neighbours.length];
        boolean[] taken = new boolean[neighbours.length];
        for (int k = 0; k < neighbours.length; k++) {
            if (neighbours[k] >= 0 && neighbours[k] < count) {
                // Two cells may meet at several faces.
                int reverse = neighbours[k] * sides;
                while (neighbours[reverse] != k / sides || taken[reverse]) {
                    reverse++;
                }
                taken[reverse] = true;
                back[k] = (byte) (reverse % sides);
            }
        }
    }

    @Override
    public void product(int row, double[] x, double[] y, int yAt) {
        kernels.rowProduct(values.page(row), columns, row * width(), (row + 1) * width(), x, y, yAt);
    }

    @Override
    public void addSideProduct(int row, int side, double[] x, int xAt, double[] y, int yAt) {
        kernels.product(values.page(row), couplingAt(row, side), x, xAt, term, 0);
        for (int i = 0; i < n; i++) {
            y[yAt + i] += term[i];
        }
    }

    @Override
    public void halfFluxes(int row, double[] x, double[] fluxes, int at) {
        for (int side = 0; side < width() - 1; side++) {
            int other = columns[row * width() + 1 + side];
            if (other != row) {
                fluxes[at + side] = sideSum(row, side, x, other * n);
            }
        }
    }

    /** Adds to r what a change of a row's own unknowns does to its neighbours in the subdomain, which must be assembled. */
    public void spread(int row, double[] change, double[] r) {
        int sides = width() - 1;
        for (int side = 0; side < sides; side++) {
            int other = columns[row * width() + 1 + side];
            if (other != row && other < count) {
                addSideProduct(other, back[row * sides + side], change, 0, r, other * n);
            }
        }
    }

    /** Where the block that couples a row to its neighbour on one side starts. */
    public int couplingAt(int row, int side) {
        return values.at(row) + (1 + side) * n * n;
    }

    @Override
    void sideColumn(int row, int side, int j, double[] y) {
        System.arraycopy(values.page(row), couplingAt(row, side) + j * n, y, 0, n);
    }
}
