package org.miscible.bounds.sweeps;

import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.MultiplyAdd;

/** The bounded step on one block of unknowns, of any size up to eight. */
final class BlockStep {
    /** A block's state has a bit for each free unknown, and at these shifts for each that a bound holds. */
    static final int AT_LOWER = 8;

    static final int AT_UPPER = 16;

    final int n;

    /** What the last step added to the block's unknowns. */
    final double[] change = new double[8];

    /** For a free unknown, K δ goes in and δ comes out. For a held one it is the other way round. */
    final double[] in = new double[8];

    final double[] out = new double[8];
    double lower;
    double upper;
    double tolerance;

    BlockStep(int n) {
        this.n = n;
    }

    /** Whether the natural residuals of one block are within the tolerance. */
    boolean isSolved(double[] x, double[] r, InverseDiagonal inverseDiagonal, int at) {
        for (int i = at; i < at + n; i++) {
            double scaled = r[i] * inverseDiagonal.at(i);
            if (!((scaled <= tolerance || x[i] - lower <= tolerance)
                    && (scaled >= -tolerance || upper - x[i] <= tolerance))) {
                return false;
            }
        }
        return true;
    }

    /**
     * Moves the free unknowns of one block of x by a tableau, stored by columns, times −ω r, and keeps the block's r up to date.
     * Returns false, and moves nothing, if one would leave the bounds, or if a bound would have to pull on an unknown that it holds.
     */
    boolean relax(float[] tableaux, int tableau, int state, double relaxation, double[] x, double[] r, int at) {
        for (int i = 0; i < n; i++) {
            in[i] = r[at + i] * (-relaxation * bit(state, i));
        }
        for (int i = 0; i < n; i++) {
            double even = 0;
            double odd = 0;
            for (int j = 0; j < n; j += 2) {
                even = MultiplyAdd.of(tableaux[tableau + j * n + i], in[j], even);
                odd = j + 1 < n ? MultiplyAdd.of(tableaux[tableau + (j + 1) * n + i], in[j + 1], odd) : odd;
            }
            out[i] = even + odd;
            if (isWrong(state, i, relaxation, x[at + i], r[at + i], out[i])) {
                return false;
            }
        }
        for (int i = 0; i < n; i++) {
            change[i] = out[i] * bit(state, i);
            x[at + i] += change[i];
            r[at + i] += in[i] + (out[i] - change[i]);
        }
        return true;
    }

    private static double bit(int state, int i) {
        return state >> i & 1;
    }

    private boolean isWrong(int state, int i, double relaxation, double x, double r, double out) {
        double push = MultiplyAdd.of(r, relaxation, out) * (bit(state, AT_LOWER + i) - bit(state, AT_UPPER + i));
        double moved = x + out * bit(state, i);
        return moved < lower || moved > upper || push < 0;
    }
}
