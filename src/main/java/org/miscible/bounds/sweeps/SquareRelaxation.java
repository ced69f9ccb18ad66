package org.miscible.bounds.sweeps;

import static org.miscible.linalg.MultiplyAdd.ofFloats;

import org.miscible.linalg.MultiplyAdd;
import org.miscible.linalg.block.BlockKernels;
import org.miscible.linalg.block.SquareRows;

/** Relaxes the rows of a 2D grid. It is written out, so that the sums stay in registers: on parts this small that beats vectors. */
final class SquareRelaxation extends GridRelaxation {
    private static final int ALL = 0xF;

    /** Entry 8m + i is bit i of m. */
    private static final float[] BITS = CubeStep.BITS;

    SquareRelaxation(SquareRows rows, BlockKernels kernels) {
        super(rows, kernels, 4);
    }

    @Override
    boolean isSolved(int row, double[] x, double[] r) {
        if (!blocks.isQuick(row)) {
            return super.isSolved(row, x, r);
        }
        float[] record = records.page(row);
        int from = records.at(row);
        int at = 4 * row;
        int state = blocks.state(row);
        float r0 = running[at] * record[from];
        float r3 = running[at + 3] * record[from + 3];
        float r1 = running[at + 1] * record[from + 1];
        float r2 = running[at + 2] * record[from + 2];
        if ((state & ALL) == ALL) {
            return (signOf(Math.abs(r0)) | signOf(Math.abs(r1)) | signOf(Math.abs(r2)) | signOf(Math.abs(r3))) >= 0;
        }
        return (signOf(miss(r0, state, 0))
                        | signOf(miss(r1, state, 1))
                        | signOf(miss(r2, state, 2))
                        | signOf(miss(r3, state, 3)))
                >= 0;
    }

    /** Negative if a size is above the tolerance. Sign bits stand in for branches that nothing predicts. */
    private int signOf(float size) {
        return Float.floatToRawIntBits(scaledTolerance - size);
    }

    /** The size of a free unknown's residual, or how hard its bound has to pull on a held one. */
    private static float miss(float scaled, int state, int i) {
        return Math.abs(scaled) * BITS[8 * (state & ALL) + i] - scaled * side(state, i);
    }

    /** 1 at the lower bound, and −1 at the upper. */
    private static float side(int state, int i) {
        return BITS[8 * (state >> BlockStep.AT_LOWER & ALL) + i] - BITS[8 * (state >> BlockStep.AT_UPPER & ALL) + i];
    }

    @Override
    void relax(int row, double[] x, double[] r, double factor) {
        if (!blocks.hasStarted(row)) {
            start(row, x, r);
        }
        if (!blocks.isQuick(row) || !move(row, x, (float) factor)) {
            pivot(row, x, r, factor);
        }
    }

    /** Returns false, and moves nothing, if an unknown would leave the bounds, or a bound would have to pull. */
    private boolean move(int row, double[] x, float factor) {
        float[] tableaux = blocks.tableaux.page(row);
        int tableau = blocks.tableaux.at(row);
        int state = blocks.state(row);
        int free = 8 * (state & ALL);
        float[] r = running;
        int at = 4 * row;
        float in0 = r[at] * (-factor * BITS[free]);
        float in3 = r[at + 3] * (-factor * BITS[free + 3]);
        float in1 = r[at + 1] * (-factor * BITS[free + 1]);
        float in2 = r[at + 2] * (-factor * BITS[free + 2]);
        float change0 = entry(tableaux, tableau, in0, in1, in2, in3);
        float change3 = entry(tableaux, tableau + 3, in0, in1, in2, in3);
        float change1 = entry(tableaux, tableau + 1, in0, in1, in2, in3);
        float change2 = entry(tableaux, tableau + 2, in0, in1, in2, in3);
        if ((state & ALL) != ALL) {
            float push0 = ofFloats(r[at], factor, change0) * side(state, 0);
            float push3 = ofFloats(r[at + 3], factor, change3) * side(state, 3);
            float push1 = ofFloats(r[at + 1], factor, change1) * side(state, 1);
            float push2 = ofFloats(r[at + 2], factor, change2) * side(state, 2);
            if (push0 < 0 || push1 < 0 || push2 < 0 || push3 < 0) {
                return false;
            }
            // For a held unknown the tableau gives the change of its residual.
            in0 += change0 * (1 - BITS[free]);
            in1 += change1 * (1 - BITS[free + 1]);
            in2 += change2 * (1 - BITS[free + 2]);
            in3 += change3 * (1 - BITS[free + 3]);
            change0 *= BITS[free];
            change1 *= BITS[free + 1];
            change2 *= BITS[free + 2];
            change3 *= BITS[free + 3];
        }
        double x0 = MultiplyAdd.of(perScale, change0, x[at]);
        double x3 = MultiplyAdd.of(perScale, change3, x[at + 3]);
        double x1 = MultiplyAdd.of(perScale, change1, x[at + 1]);
        double x2 = MultiplyAdd.of(perScale, change2, x[at + 2]);
        if (!(fits(x0) && fits(x1) && fits(x2) && fits(x3))) {
            return false;
        }
        x[at] = x0;
        x[at + 1] = x1;
        x[at + 2] = x2;
        x[at + 3] = x3;
        r[at] += in0;
        r[at + 1] += in1;
        r[at + 2] += in2;
        r[at + 3] += in3;
        spread(row, change0, change1, change2, change3);
        return true;
    }

    private static float entry(float[] tableaux, int at, float x0, float x1, float x2, float x3) {
        return ofFloats(tableaux[at + 8], x2, tableaux[at] * x0)
                + ofFloats(tableaux[at + 12], x3, tableaux[at + 4] * x1);
    }

    @Override
    void spreadStep(int row, double[] r) {
        adopt(row, r);
        double[] change = step.change;
        spread(row, (float) (scale * change[0]), (float) (scale * change[1]), (float) (scale * change[2]), (float)
                (scale * change[3]));
    }

    @Override
    void follow(int row, int side, double[] change, double[] r) {
        int along = 2 - (side >> 1);
        int own = (side & 1) << (side >> 1);
        int opposite = (~side & 1) << (side >> 1);
        float near0 = (float) (scale * change[opposite]);
        float near1 = (float) (scale * change[opposite + along]);
        float far0 = (float) (scale * change[own]);
        float far1 = (float) (scale * change[own + along]);
        float[] a = recordOf(row);
        int w = records.at(row) + 4 + SquareRows.FOLDED * side;
        float[] values = running();
        for (int i = 0, at = 4 * row; i < 2; i++, at += along) {
            values[at + own] = near(a, w, i, near0, near1, far0, far1, values[at + own]);
            values[at + opposite] = far(a, w, i, near0, near1, values[at + opposite]);
        }
    }

    private void spread(int row, float x0, float x1, float x2, float x3) {
        float[] a = records.page(row);
        int w = records.at(row) + 4;
        float[] r = running;
        int[] columns = rows.columns();
        int count = rows.count();
        int at = 4 * Math.min(columns[5 * row + 2], count);
        r[at] = near(a, w + 10, 0, x1, x3, x0, x2, r[at]);
        r[at + 3] = far(a, w + 10, 1, x1, x3, r[at + 3]);
        r[at + 1] = far(a, w + 10, 0, x1, x3, r[at + 1]);
        r[at + 2] = near(a, w + 10, 1, x1, x3, x0, x2, r[at + 2]);
        at = 4 * Math.min(columns[5 * row + 4], count);
        r[at] = near(a, w + 30, 0, x2, x3, x0, x1, r[at]);
        r[at + 3] = far(a, w + 30, 1, x2, x3, r[at + 3]);
        r[at + 1] = near(a, w + 30, 1, x2, x3, x0, x1, r[at + 1]);
        r[at + 2] = far(a, w + 30, 0, x2, x3, r[at + 2]);
        at = 4 * Math.min(columns[5 * row + 1], count);
        r[at] = far(a, w, 0, x0, x2, r[at]);
        r[at + 3] = near(a, w, 1, x0, x2, x1, x3, r[at + 3]);
        r[at + 1] = near(a, w, 0, x0, x2, x1, x3, r[at + 1]);
        r[at + 2] = far(a, w, 1, x0, x2, r[at + 2]);
        at = 4 * Math.min(columns[5 * row + 3], count);
        r[at] = far(a, w + 20, 0, x0, x1, r[at]);
        r[at + 3] = near(a, w + 20, 1, x0, x1, x2, x3, r[at + 3]);
        r[at + 1] = far(a, w + 20, 1, x0, x1, r[at + 1]);
        r[at + 2] = near(a, w + 20, 0, x0, x1, x2, x3, r[at + 2]);
    }

    /** Adds what a side's weights give near row i. */
    private static float near(float[] a, int at, int i, float near0, float near1, float far0, float far1, float sum) {
        return ofFloats(a[at + i], near0, ofFloats(a[at + i + 2], near1, sum))
                + ofFloats(a[at + i + 4], far0, a[at + i + 5] * far1);
    }

    private static float far(float[] a, int at, int i, float near0, float near1, float sum) {
        return ofFloats(a[at + i + 7], near0, ofFloats(a[at + i + 8], near1, sum));
    }
}
