package org.miscible.linalg.multigrid;

import java.util.Arrays;
import org.miscible.linalg.sparse.Csr;

/**
 * Groups one subdomain's rows into aggregates of strongly coupled neighbours (Vaněk, Mandel and Brezina, 1996).
 *
 * @param of each row's aggregate, or -1 for a row that the smoother alone solves
 * @param strong for each entry, whether it is among the large couplings of its row
 */
record Aggregates(int count, int[] of, boolean[] strong) {
    /** A coupling is strong if it is at least {@code threshold} times the largest of its row. */
    static Aggregates find(Csr a, double threshold) {
        int rows = a.rows();
        int[] start = a.start();
        int[] column = a.column();
        double[] value = a.value();
        double[] largest = new double[rows];
        boolean[] strong = new boolean[value.length];
        for (int i = 0; i < rows; i++) {
            for (int k = start[i]; k < start[i + 1]; k++) {
                if (column[k] != i) {
                    largest[i] = Math.max(largest[i], -value[k]);
                }
            }
            for (int k = start[i]; k < start[i + 1]; k++) {
                strong[k] = column[k] != i && value[k] < 0 && -value[k] >= threshold * largest[i];
            }
        }
        // Only couplings that are strong for both rows may seed an aggregate: a tight cell must not tie two channels.
        boolean[] mutual = new boolean[value.length];
        for (int i = 0; i < rows; i++) {
            for (int k = start[i]; k < start[i + 1]; k++) {
                mutual[k] = strong[k] && column[k] < rows && -value[k] >= threshold * largest[column[k]];
            }
        }
        int[] of = new int[rows];
        Arrays.fill(of, -1);
        int count = seed(a, mutual, of);
        attach(a, mutual, of);
        attach(a, strong, of);
        attach(a, strong, of);
        for (int i = 0; i < rows; i++) {
            if (of[i] < 0 && largest[i] > 0) {
                of[i] = count++;
            }
        }
        return new Aggregates(count, of, strong);
    }

    /** Makes an aggregate of each row whose neighbours are all still free. */
    private static int seed(Csr a, boolean[] coupled, int[] of) {
        int count = 0;
        for (int i = 0; i < of.length; i++) {
            boolean free = of[i] < 0;
            boolean alone = true;
            for (int k = a.start()[i]; k < a.start()[i + 1] && free; k++) {
                if (coupled[k]) {
                    alone = false;
                    free = of[a.column()[k]] < 0;
                }
            }
            if (free && !alone) {
                of[i] = count;
                for (int k = a.start()[i]; k < a.start()[i + 1]; k++) {
                    if (coupled[k]) {
                        of[a.column()[k]] = count;
                    }
                }
                count++;
            }
        }
        return count;
    }

    /** Each free row joins the aggregate to which it has its strongest coupling. */
    private static void attach(Csr a, boolean[] coupled, int[] of) {
        int[] before = of.clone();
        for (int i = 0; i < of.length; i++) {
            double strongest = 0;
            for (int k = a.start()[i]; k < a.start()[i + 1] && before[i] < 0; k++) {
                int j = a.column()[k];
                if (coupled[k] && j < of.length && before[j] >= 0 && -a.value()[k] > strongest) {
                    strongest = -a.value()[k];
                    of[i] = before[j];
                }
            }
        }
    }
}
