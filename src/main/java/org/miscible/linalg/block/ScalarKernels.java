package org.miscible.linalg.block;

import java.util.Arrays;
import org.miscible.linalg.MultiplyAdd;

/** The block kernels in plain Java, for any block size. Even and odd columns of a product are summed apart. */
sealed class ScalarKernels implements BlockKernels permits QuadKernels {
    private final int n;

    ScalarKernels(int n) {
        this.n = n;
    }

    @Override
    public void rowProduct(double[] blocks, int[] columns, int from, int to, double[] x, double[] y, int yAt) {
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

    @Override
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

    @Override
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

    @Override
    public void combine(double[] table, double[] weights, int from, int count, double[] blocks, int at) {
        Arrays.fill(blocks, at, at + 16, 0);
        for (int k = 0; k < count; k++) {
            double weight = weights[from + k];
            for (int e = 0; e < 16; e++) {
                blocks[at + e] = MultiplyAdd.of(table[16 * k + e], weight, blocks[at + e]);
            }
        }
    }

    @Override
    public void roots(double[] values, double[] reciprocals) {
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.sqrt(values[i]);
            reciprocals[i] = 1 / values[i];
        }
    }

    @Override
    public void cubeSide(double[] values, int at, int side, double[] x, int xAt, double[] traces) {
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

    @Override
    public void cubeRow(
            double[] values, int at, int[] columns, int from, double[] x, double[] traces, double[] y, int yAt) {
        product(values, at, x, 8 * columns[from], y, yAt);
        for (int side = 0; side < 6; side++) {
            cubeSide(values, at + 64 + CubeRows.COUPLING_SIZE * side, side, x, 8 * columns[from + 1 + side], traces);
        }
        for (int side = 0; side < 6; side++) {
            for (int j = 0; j < 4; j++) {
                double sum = 0;
                for (int k = 0; k < 4; k++) {
                    sum = MultiplyAdd.of(
                            CubeRows.TRACE[4 * j + k], traces[8 * side + k] + traces[8 * (side ^ 1) + 4 + k], sum);
                }
                y[yAt + CubeRows.NODE[4 * side + j]] += sum;
            }
        }
    }

    @Override
    public boolean isSolved(double[] x, double[] r, double[] load, double[] inverseDiagonal, int at, BlockStep step) {
        boolean solved = true;
        for (int i = at; i < at + n; i++) {
            r[i] -= load[i];
            double scaled = r[i] * inverseDiagonal[i];
            solved &= (scaled <= step.tolerance || x[i] - step.lower <= step.tolerance)
                    && (scaled >= -step.tolerance || step.upper - x[i] <= step.tolerance);
        }
        return solved;
    }

    @Override
    public boolean relax(
            double[] tableaux,
            int tableau,
            int state,
            double relaxation,
            double[] x,
            double[] r,
            int at,
            BlockStep step) {
        double[] work = step.work;
        for (int i = 0; i < n; i++) {
            work[i] = r[at + i] * -relaxation * (state >> i & 1);
        }
        product(tableaux, tableau, work, 0, work, 8);
        for (int i = 0; i < n; i++) {
            double push = MultiplyAdd.of(r[at + i], relaxation, work[8 + i])
                    * ((state >> (BlockStep.AT_LOWER + i) & 1) - (state >> (BlockStep.AT_UPPER + i) & 1));
            work[i] = MultiplyAdd.of(work[8 + i], (double) (state >> i & 1), x[at + i]);
            if (work[i] < step.lower || work[i] > step.upper || push < 0) {
                return false;
            }
        }
        System.arraycopy(work, 0, x, at, n);
        return true;
    }

    @Override
    public void addOuter(
            double[] blocks, int at, double factor, double[] test, int testAt, double[] trial, int trialAt) {
        for (int i = 0; i < n; i++) {
            double scaled = test[testAt + i] * factor;
            for (int j = 0; j < n; j++) {
                blocks[at + j * n + i] = MultiplyAdd.of(scaled, trial[trialAt + j], blocks[at + j * n + i]);
            }
        }
    }

    @Override
    public void combineThree(double[] table, int third, double x, double y, double z, double[] values, int at) {
        for (int i = 0; i < n; i++) {
            values[at + i] = MultiplyAdd.of(table[third + i], z, MultiplyAdd.of(table[n + i], y, table[i] * x));
        }
    }
}
