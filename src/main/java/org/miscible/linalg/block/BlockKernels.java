package org.miscible.linalg.block;

import org.miscible.linalg.MultiplyAdd;

/**
 * Arithmetic on dense blocks of n × n, stored by columns, in plain Java for any n. Its faster twins do the same operations
 * in the same order, so results do not depend on which is chosen, nor on the processor's vector width.
 */
public class BlockKernels {
    /** Compiling the vector kernels takes longer than they save on fewer rows than this. */
    private static final int FEWEST_ROWS_TO_VECTORISE = 2000;

    public final int n;

    BlockKernels(int n) {
        this.n = n;
    }

    /** The kernels for a matrix of {@code rows} block rows. */
    public static BlockKernels choose(int n, int rows) {
        return rows >= FEWEST_ROWS_TO_VECTORISE && (n == 4 || n == 8) && VectorModule.isUsable()
                ? new VectorKernels(n)
                : new BlockKernels(n);
    }

    /** The same for the compact rows of a grid. They do without the Vector API, and without the time to compile it. */
    public static BlockKernels chooseForGrid(int n) {
        return n == 4 ? new QuadKernels() : new OctKernels();
    }

    /** y = Σ block k times the n values of x at block {@code columns[k]}, for k from {@code from} to {@code to}. */
    void rowProduct(double[] blocks, int[] columns, int from, int to, double[] x, double[] y, int yAt) {
        for (int i = 0; i < n; i++) {
            double even = 0;
            double odd = 0;
            for (int k = from; k < to; k++) {
                int xAt = columns[k] * n;
                for (int j = 0; j < n; j += 2) {
                    int at = (k * n + j) * n + i;
                    even = MultiplyAdd.of(blocks[at], x[xAt + j], even);
                    odd = j + 1 < n ? MultiplyAdd.of(blocks[at + n], x[xAt + j + 1], odd) : odd;
                }
            }
            y[yAt + i] = even + odd;
        }
    }

    /** y = B x, for the block B that starts at {@code at}. Even and odd columns are summed apart. */
    public void product(double[] blocks, int at, double[] x, int xAt, double[] y, int yAt) {
        for (int i = 0; i < n; i++) {
            double even = 0;
            double odd = 0;
            for (int j = 0; j < n; j += 2) {
                even = MultiplyAdd.of(blocks[at + j * n + i], x[xAt + j], even);
                odd = j + 1 < n ? MultiplyAdd.of(blocks[at + (j + 1) * n + i], x[xAt + j + 1], odd) : odd;
            }
            y[yAt + i] = even + odd;
        }
    }

    /** A Gauss-Jordan step: in y = B x, x[i] and y[i] change places. */
    public void exchange(double[] blocks, int at, int i) {
        int pivot = at + i * n;
        double reciprocal = 1 / blocks[pivot + i];
        blocks[pivot + i] = 1;
        for (int r = 0; r < n; r++) {
            blocks[pivot + r] *= reciprocal;
        }
        for (int j = 0; j < n; j++) {
            if (j != i) {
                int column = at + j * n;
                double factor = -blocks[column + i];
                blocks[column + i] *= 0;
                for (int r = 0; r < n; r++) {
                    blocks[column + r] = MultiplyAdd.of(blocks[pivot + r], factor, blocks[column + r]);
                }
            }
        }
    }

    /**
     * Inverts, in place, the part of an n × n block whose unknowns have a mask that is not zero, and zeroes the rest.
     * Needs no pivoting if the block's symmetric part is definite.
     */
    final void invert(double[] blocks, int at, double[] mask, int maskAt) {
        for (int i = 0; i < n; i++) {
            if (mask[maskAt + i] != 0) {
                exchange(blocks, at, i);
            }
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n && mask[maskAt + i] == 0; j++) {
                blocks[at + i * n + j] = 0;
                blocks[at + j * n + i] = 0;
            }
        }
    }

    /** Sets n values to x times the first n of a table, y times the next, and z times those from {@code third}. */
    public void combineThree(double[] table, int third, double x, double y, double z, double[] values, int at) {
        for (int i = 0; i < n; i++) {
            values[at + i] = MultiplyAdd.of(table[third + i], z, MultiplyAdd.of(table[n + i], y, table[i] * x));
        }
    }

    /** Adds factor · test ⊗ trial to a block. */
    public void addOuter(
            double[] blocks, int at, double factor, double[] test, int testAt, double[] trial, int trialAt) {
        for (int i = 0; i < n; i++) {
            double scaled = test[testAt + i] * factor;
            for (int j = 0; j < n; j++) {
                blocks[at + j * n + i] = MultiplyAdd.of(scaled, trial[trialAt + j], blocks[at + j * n + i]);
            }
        }
    }
}
