package org.miscible.linalg.sparse;

import java.util.Arrays;

/**
 * Incomplete LU factors on the matrix's own pattern (Saad, Iterative Methods for Sparse Linear Systems, 10.3). Columns
 * of ghosts are left out, and a row with a zero diagonal gives zero.
 */
public final class Ilu0 {
    /** A pivot that falls below this share of its diagonal entry would make the solves unstable, and is reset to it. */
    private static final double SMALLEST_PIVOT = 0.02;

    private final Csr matrix;
    private final Csr factors;
    private final int[] diagonal;
    private final int[] end;
    private final int[] position;

    public Ilu0(Csr matrix) {
        this.matrix = matrix;
        factors = new Csr(matrix.start(), matrix.column());
        diagonal = matrix.diagonalPositions();
        end = new int[diagonal.length];
        Arrays.setAll(end, i -> {
            int found = matrix.find(i, diagonal.length);
            return found < 0 ? ~found : found;
        });
        position = new int[diagonal.length];
        Arrays.fill(position, -1);
    }

    /** Factorises the matrix's current values. The diagonal holds the pivots' reciprocals. */
    public void factorise() {
        int[] start = factors.start();
        int[] column = factors.column();
        double[] value = factors.value();
        System.arraycopy(matrix.value(), 0, value, 0, value.length);
        for (int i = 0; i < diagonal.length; i++) {
            double original = value[diagonal[i]];
            for (int k = start[i]; k < end[i]; k++) {
                position[column[k]] = k;
            }
            for (int k = start[i]; k < diagonal[i]; k++) {
                int j = column[k];
                value[k] *= value[diagonal[j]];
                for (int m = diagonal[j] + 1; m < end[j] && value[k] != 0; m++) {
                    if (position[column[m]] >= 0) {
                        value[position[column[m]]] -= value[k] * value[m];
                    }
                }
            }
            double pivot =
                    value[diagonal[i]] > SMALLEST_PIVOT * Math.abs(original) ? value[diagonal[i]] : Math.abs(original);
            value[diagonal[i]] = original == 0 ? 0 : 1 / pivot;
            for (int k = start[i]; k < end[i]; k++) {
                position[column[k]] = -1;
            }
        }
    }

    /** Replaces x by (LU)⁻¹ x. */
    public void solve(double[] x) {
        int[] start = factors.start();
        for (int i = 0; i < diagonal.length; i++) {
            x[i] -= factors.product(start[i], diagonal[i], x);
        }
        for (int i = diagonal.length - 1; i >= 0; i--) {
            x[i] = (x[i] - factors.product(diagonal[i] + 1, end[i], x)) * factors.value()[diagonal[i]];
        }
    }
}
