package org.miscible.linalg.block;

/** Rows whose couplings are whole blocks, by columns. A side with no neighbour has a zero block. */
final class DenseRows extends BlockRows {
    DenseRows(BlockKernels kernels, int sides, int[] neighbours) {
        super(kernels, sides, neighbours, kernels.n * kernels.n);
    }

    @Override
    public void product(int row, double[] x, double[] y, int yAt) {
        kernels.rowProduct(values(), columns(), row * width(), (row + 1) * width(), x, y, yAt);
    }

    @Override
    void sideProduct(int row, int side, double[] x, int xAt, double[] y) {
        kernels.product(values(), couplingAt(row, side), x, xAt, y, 0);
    }

    @Override
    void sideColumn(int row, int side, int j, double[] y) {
        System.arraycopy(values(), couplingAt(row, side) + j * n, y, 0, n);
    }
}
