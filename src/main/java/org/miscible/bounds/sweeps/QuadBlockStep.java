package org.miscible.bounds.sweeps;

import static org.miscible.linalg.block.QuadKernels.entry;

import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.MultiplyAdd;
import org.miscible.linalg.block.BlockKernels;

/** The bounded step written out for four unknowns, whose sums then stay in registers. */
final class QuadBlockStep extends BlockStep {
    QuadBlockStep(BlockKernels kernels) {
        super(kernels);
    }

    @Override
    boolean isSolved(double[] x, double[] r, double[] load, InverseDiagonal inverseDiagonal, int at) {
        double r0 = r[at] - load[at];
        double r1 = r[at + 1] - load[at + 1];
        double r2 = r[at + 2] - load[at + 2];
        double r3 = r[at + 3] - load[at + 3];
        long signs = excess(x[at], r0 * inverseDiagonal.at(at))
                | excess(x[at + 1], r1 * inverseDiagonal.at(at + 1))
                | excess(x[at + 2], r2 * inverseDiagonal.at(at + 2))
                | excess(x[at + 3], r3 * inverseDiagonal.at(at + 3));
        r[at] = r0;
        r[at + 1] = r1;
        r[at + 2] = r2;
        r[at + 3] = r3;
        return signs >= 0 && !Double.isNaN((r0 + r1) + (r2 + r3));
    }

    /** Negative if the natural residual is above the tolerance. Sign bits stand in for branches that nothing predicts. */
    private long excess(double x, double scaled) {
        return (Double.doubleToRawLongBits(tolerance - scaled) & Double.doubleToRawLongBits(tolerance - (x - lower)))
                | (Double.doubleToRawLongBits(tolerance + scaled)
                        & Double.doubleToRawLongBits(tolerance - (upper - x)));
    }

    @Override
    boolean relax(double[] tableaux, int state, double relaxation, double[] x, double[] r, int at) {
        int tableau = 4 * at;
        int free = 4 * (state & 15);
        int low = 4 * (state >> AT_LOWER & 15);
        int high = 4 * (state >> AT_UPPER & 15);
        double in0 = r[at] * (-relaxation * BITS[free]);
        double in1 = r[at + 1] * (-relaxation * BITS[free + 1]);
        double in2 = r[at + 2] * (-relaxation * BITS[free + 2]);
        double in3 = r[at + 3] * (-relaxation * BITS[free + 3]);
        double out0 = entry(tableaux, tableau, in0, in1, in2, in3);
        double out1 = entry(tableaux, tableau + 1, in0, in1, in2, in3);
        double out2 = entry(tableaux, tableau + 2, in0, in1, in2, in3);
        double out3 = entry(tableaux, tableau + 3, in0, in1, in2, in3);
        double x0 = MultiplyAdd.of(out0, BITS[free], x[at]);
        double x1 = MultiplyAdd.of(out1, BITS[free + 1], x[at + 1]);
        double x2 = MultiplyAdd.of(out2, BITS[free + 2], x[at + 2]);
        double x3 = MultiplyAdd.of(out3, BITS[free + 3], x[at + 3]);
        if (isWrong(x0, MultiplyAdd.of(r[at], relaxation, out0) * (BITS[low] - BITS[high]))
                || isWrong(x1, MultiplyAdd.of(r[at + 1], relaxation, out1) * (BITS[low + 1] - BITS[high + 1]))
                || isWrong(x2, MultiplyAdd.of(r[at + 2], relaxation, out2) * (BITS[low + 2] - BITS[high + 2]))
                || isWrong(x3, MultiplyAdd.of(r[at + 3], relaxation, out3) * (BITS[low + 3] - BITS[high + 3]))) {
            return false;
        }
        x[at] = x0;
        x[at + 1] = x1;
        x[at + 2] = x2;
        x[at + 3] = x3;
        return true;
    }
}
