package org.miscible.linalg.block;

import java.util.Arrays;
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

    /** The same for the compact rows of a grid. Squares do without the Vector API, and without the time to compile it. */
    public static BlockKernels chooseForGrid(int n, int rows) {
        return n == 4 ? new QuadKernels() : choose(n, rows);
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

    /** Sets 16 values to the sum of {@code weights[from + k]} times the table's run k of 16. */
    public void combine(double[] table, double[] weights, int from, int count, double[] blocks, int at) {
        Arrays.fill(blocks, at, at + 16, 0);
        for (int k = 0; k < count; k++) {
            double weight = weights[from + k];
            for (int e = 0; e < 16; e++) {
                blocks[at + e] = MultiplyAdd.of(table[16 * k + e], weight, blocks[at + e]);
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

    /** Replaces values, whose count is a multiple of four, by their square roots, and gives the roots' reciprocals. */
    public void roots(double[] values, double[] reciprocals) {
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.sqrt(values[i]);
            reciprocals[i] = 1 / values[i];
        }
    }

    /** Sets one side's eight traces from its coupling in {@link CubeRows}, and the neighbour's values at {@code xAt}. */
    void cubeSide(double[] values, int at, int side, double[] x, int xAt, double[] traces) {
        for (int k = 0; k < 4; k++) {
            double sum = 0;
            double near = 0;
            double far = 0;
            for (int j = 0; j < 4; j++) {
                double value = x[xAt + CubeRows.NODE[4 * (side ^ 1) + j]];
                sum = MultiplyAdd.of(values[at + 4 * j + k], value, sum);
                near = MultiplyAdd.of(CubeRows.TRACE[4 * j + k], value, near);
                far = MultiplyAdd.of(CubeRows.TRACE[4 * j + k], x[xAt + CubeRows.NODE[4 * side + j]], far);
            }
            traces[8 * side + k] = MultiplyAdd.of(values[at + 16 + k], far, sum);
            traces[8 * side + 4 + k] = values[at + 20 + k] * near;
        }
    }

    /** Adds to a side's nodes what its own traces, and those of the opposite side, give them. */
    void cubeLift(double[] traces, int side, double[] y, int yAt) {
        for (int j = 0; j < 4; j++) {
            double sum = 0;
            for (int k = 0; k < 4; k++) {
                double trace = traces[8 * side + k] + traces[8 * (side ^ 1) + 4 + k];
                sum = MultiplyAdd.of(CubeRows.TRACE[4 * j + k], trace, sum);
            }
            y[yAt + CubeRows.NODE[4 * side + j]] += sum;
        }
    }
}
