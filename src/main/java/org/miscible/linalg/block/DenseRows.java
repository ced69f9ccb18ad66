package org.miscible.linalg.block;

/** Rows whose couplings are whole blocks, by columns. A side with no neighbour has a zero block. */
final class DenseRows extends BlockRows {

    DenseRows(BlockKernels kernels, int n, int sides, int[] neighbours) {
        super(kernels, n, sides, neighbours, n * n);
    }

    @Override
    public int couplingAt(int row, int side) {
        return (row * width() + 1 + side) * n * n;
    }

    @Override
    public void product(int row, double[] x, double[] y, int yAt) {
        kernels.rowProduct(values(), columns(), row * width(), (row + 1) * width(), x, y, yAt);
    }

    @Override
    public void sideProduct(int row, int side, double[] x, int xAt, double[] y) {
        kernels.product(values(), couplingAt(row, side), x, xAt, y, 0);
    }

    @Override
    void sideColumn(int row, int side, int j, double[] y) {
        System.arraycopy(values(), couplingAt(row, side) + j * n, y, 0, n);
    }
}
