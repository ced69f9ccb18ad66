package org.miscible.bounds.sweeps;

import org.miscible.linalg.MultiplyAdd;

/** The bounded step written out for eight unknowns, with a short cut for a block in which all are free. */
final class OctBlockStep extends BlockStep {
    private static final int ALL = 0xFF;

    OctBlockStep() {
        super(8);
    }

    @Override
    boolean relax(float[] tableaux, int tableau, int state, double relaxation, double[] x, double[] r, int at) {
        int first = 4 * (state & 15);
        int second = 4 * (state >> 4 & 15);
        double in0 = r[at] * (-relaxation * BITS[first]);
        double in7 = r[at + 7] * (-relaxation * BITS[second + 3]);
        double in1 = r[at + 1] * (-relaxation * BITS[first + 1]);
        double in2 = r[at + 2] * (-relaxation * BITS[first + 2]);
        double in3 = r[at + 3] * (-relaxation * BITS[first + 3]);
        double in4 = r[at + 4] * (-relaxation * BITS[second]);
        double in5 = r[at + 5] * (-relaxation * BITS[second + 1]);
        double in6 = r[at + 6] * (-relaxation * BITS[second + 2]);
        double[] steps = change;
        boolean allFree = (state & ALL) == ALL;
        for (int i = 0; i < 8; i++) {
            int e = tableau + i;
            double even = MultiplyAdd.of(tableaux[e + 16], in2, tableaux[e] * in0);
            double odd = MultiplyAdd.of(tableaux[e + 24], in3, tableaux[e + 8] * in1);
            even = MultiplyAdd.of(tableaux[e + 48], in6, MultiplyAdd.of(tableaux[e + 32], in4, even));
            odd = MultiplyAdd.of(tableaux[e + 56], in7, MultiplyAdd.of(tableaux[e + 40], in5, odd));
            double step = even + odd;
            if (allFree ? isWrong(x[at + i] + step, 0) : isWrong(state, i, relaxation, x[at + i], r[at + i], step)) {
                return false;
            }
            steps[i] = step;
        }
        for (int held = ~state & ALL; held != 0; held &= held - 1) {
            int i = Integer.numberOfTrailingZeros(held);
            r[at + i] += steps[i];
            steps[i] = 0;
        }
        r[at] += in0;
        r[at + 1] += in1;
        r[at + 2] += in2;
        r[at + 3] += in3;
        r[at + 4] += in4;
        r[at + 5] += in5;
        r[at + 6] += in6;
        r[at + 7] += in7;
        x[at] += steps[0];
        x[at + 1] += steps[1];
        x[at + 2] += steps[2];
        x[at + 3] += steps[3];
        x[at + 4] += steps[4];
        x[at + 5] += steps[5];
        x[at + 6] += steps[6];
        x[at + 7] += steps[7];
        return true;
    }
}
