package org.miscible.bounds.sweeps;

import static org.miscible.bounds.sweeps.BlockStep.AT_LOWER;
import static org.miscible.bounds.sweeps.BlockStep.AT_UPPER;

import java.util.Arrays;
import org.miscible.linalg.MultiplyAdd;
import org.miscible.linalg.block.BlockRows;

/**
 * Solves each row's own bounded problem, K δ + ω r ⊥ box, by principal pivoting (Cottle, Pang and Stone, The Linear
 * Complementarity Problem, 4.2). A row keeps its diagonal block with the free unknowns pivoted in, so a visit that finds
 * the same unknowns on the bounds as the last costs one product.
 */
final class PrincipalPivoting {
    private static final int UNSET = -1;

    private final BlockRows rows;
    private final BlockStep step;
    private final int n;
    private final int[] states;
    private double[] tableaux = new double[0];

    /** For a free unknown, K δ goes in and δ comes out. For a held one it is the other way round. */
    private final double[] in;

    private final double[] out;

    PrincipalPivoting(BlockRows rows, BlockStep step) {
        this.rows = rows;
        this.step = step;
        n = step.n;
        states = new int[rows.count()];
        in = new double[n];
        out = new double[n];
    }

    /** To be called when anything else has changed the matrix or the unknowns. */
    void forget() {
        Arrays.fill(states, UNSET);
    }

    void relax(int row, double[] x, double[] r, double relaxation) {
        if (states[row] == UNSET) {
            start(row, x, r);
        }
        if (!step.relax(tableaux, states[row], relaxation, x, r, row * n)) {
            pivot(row, x, r, relaxation);
        }
    }

    /** Holds the unknowns that are constrained, or pressed against a bound. */
    private void start(int row, double[] x, double[] r) {
        if (tableaux.length == 0) {
            tableaux = new double[rows.count() * n * n];
        }
        System.arraycopy(rows.values(), rows.diagonalAt(row), tableaux, row * n * n, n * n);
        int state = 0;
        for (int i = 0; i < n; i++) {
            int at = row * n + i;
            if (rows.inverseDiagonal().isConstrained(at)) {
                continue;
            }
            if (x[at] == step.lower && r[at] > 0) {
                state |= 1 << (AT_LOWER + i);
            } else if (x[at] == step.upper && r[at] < 0) {
                state |= 1 << (AT_UPPER + i);
            } else {
                state |= 1 << i;
                step.kernels.exchange(tableaux, row * n * n, i);
            }
        }
        states[row] = state;
    }

    private void pivot(int row, double[] x, double[] r, double relaxation) {
        int first = row * n;
        int state = states[row];
        for (int i = 0; i < n; i++) {
            in[i] = has(state, i) ? -relaxation * r[first + i] : 0;
        }
        for (int pivots = 0; ; pivots++) {
            step.kernels.product(tableaux, first * n, in, 0, out, 0);
            int i = pivots < 4 * n ? nextPivot(state, x, r, first, relaxation) : -1;
            if (i < 0) {
                break;
            }
            if (has(state, i)) {
                boolean low = x[first + i] + out[i] < step.lower;
                in[i] = (low ? step.lower : step.upper) - x[first + i];
                state ^= (1 | 1 << (low ? AT_LOWER : AT_UPPER)) << i;
            } else {
                in[i] = -relaxation * r[first + i];
                state = (state & ~((1 << AT_LOWER | 1 << AT_UPPER) << i)) | 1 << i;
            }
            step.kernels.exchange(tableaux, first * n, i);
        }
        for (int i = 0; i < n; i++) {
            double moved = x[first + i] + (has(state, i) ? out[i] : 0);
            x[first + i] = has(state, AT_LOWER + i) || (has(state, i) && moved < step.lower)
                    ? step.lower
                    : has(state, AT_UPPER + i) || (has(state, i) && moved > step.upper) ? step.upper : moved;
        }
        states[row] = state;
    }

    private static boolean has(int state, int bit) {
        return (state >> bit & 1) != 0;
    }

    /** The free unknown that is farthest outside, else the first that its bound pulls instead of pushing, else -1. */
    private int nextPivot(int state, double[] x, double[] r, int first, double relaxation) {
        int farthest = -1;
        int pulled = -1;
        double distance = 0;
        for (int i = 0; i < n; i++) {
            if (has(state, i)) {
                double moved = x[first + i] + out[i];
                double outside = moved < step.lower ? step.lower - moved : moved - step.upper;
                if (outside > distance) {
                    distance = outside;
                    farthest = i;
                }
            } else if (pulled < 0) {
                double push = MultiplyAdd.of(r[first + i], relaxation, out[i]);
                pulled = (push < 0 ? has(state, AT_LOWER + i) : push > 0 && has(state, AT_UPPER + i)) ? i : -1;
            }
        }
        return farthest >= 0 ? farthest : pulled;
    }
}
