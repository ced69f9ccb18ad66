package org.miscible.bounds.sweeps;

import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.MultiplyAdd;

/** The bounded step written out for four unknowns, whose sums then stay in registers. */
final class QuadBlockStep extends BlockStep {
    QuadBlockStep() {
        super(4);
    }

    @Override
    boolean isSolved(double[] x, double[] r, InverseDiagonal inverseDiagonal, int at) {
        double r3 = r[at + 3];
        long signs = excess(x[at], r[at] * inverseDiagonal.at(at))
                | excess(x[at + 3], r3 * inverseDiagonal.at(at + 3))
                | excess(x[at + 1], r[at + 1] * inverseDiagonal.at(at + 1))
                | excess(x[at + 2], r[at + 2] * inverseDiagonal.at(at + 2));
        return signs >= 0 && !Double.isNaN((r[at] + r[at + 1]) + (r[at + 2] + r3));
    }

    /** Negative if the natural residual is above the tolerance. Sign bits stand in for branches that nothing predicts. */
    private long excess(double x, double scaled) {
        return (Double.doubleToRawLongBits(tolerance - scaled) & Double.doubleToRawLongBits(tolerance - (x - lower)))
                | (Double.doubleToRawLongBits(tolerance + scaled)
                        & Double.doubleToRawLongBits(tolerance - (upper - x)));
    }

    @Override
    boolean relax(float[] tableaux, int tableau, int state, double relaxation, double[] x, double[] r, int at) {
        int free = 4 * (state & 15);
        int low = 4 * (state >> AT_LOWER & 15);
        int high = 4 * (state >> AT_UPPER & 15);
        double r0 = r[at];
        double r3 = r[at + 3];
        double r1 = r[at + 1];
        double r2 = r[at + 2];
        double in0 = r0 * (-relaxation * BITS[free]);
        double in1 = r1 * (-relaxation * BITS[free + 1]);
        double in2 = r2 * (-relaxation * BITS[free + 2]);
        double in3 = r3 * (-relaxation * BITS[free + 3]);
        double out0 = entry(tableaux, tableau, in0, in1, in2, in3);
        double out1 = entry(tableaux, tableau + 1, in0, in1, in2, in3);
        double out2 = entry(tableaux, tableau + 2, in0, in1, in2, in3);
        double out3 = entry(tableaux, tableau + 3, in0, in1, in2, in3);
        double change0 = out0 * BITS[free];
        double change1 = out1 * BITS[free + 1];
        double change2 = out2 * BITS[free + 2];
        double change3 = out3 * BITS[free + 3];
        double x0 = x[at] + change0;
        double x1 = x[at + 1] + change1;
        double x2 = x[at + 2] + change2;
        double x3 = x[at + 3] + change3;
        if (isWrong(x0, MultiplyAdd.of(r0, relaxation, out0) * (BITS[low] - BITS[high]))
                || isWrong(x1, MultiplyAdd.of(r1, relaxation, out1) * (BITS[low + 1] - BITS[high + 1]))
                || isWrong(x2, MultiplyAdd.of(r2, relaxation, out2) * (BITS[low + 2] - BITS[high + 2]))
                || isWrong(x3, MultiplyAdd.of(r3, relaxation, out3) * (BITS[low + 3] - BITS[high + 3]))) {
            return false;
        }
        double[] changes = change;
        changes[3] = change3;
        changes[0] = change0;
        changes[1] = change1;
        changes[2] = change2;
        x[at] = x0;
        x[at + 1] = x1;
        x[at + 2] = x2;
        x[at + 3] = x3;
        r[at] = r0 + (in0 + (out0 - change0));
        r[at + 1] = r1 + (in1 + (out1 - change1));
        r[at + 2] = r2 + (in2 + (out2 - change2));
        r[at + 3] = r3 + (in3 + (out3 - change3));
        return true;
    }

    private static double entry(float[] tableaux, int at, double x0, double x1, double x2, double x3) {
        return MultiplyAdd.of(tableaux[at + 8], x2, tableaux[at] * x0)
                + MultiplyAdd.of(tableaux[at + 12], x3, tableaux[at + 4] * x1);
    }
}
