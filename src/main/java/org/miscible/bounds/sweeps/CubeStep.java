package org.miscible.bounds.sweeps;

import org.miscible.linalg.MultiplyAdd;
import org.miscible.linalg.block.CubeRows;
import org.miscible.linalg.block.GridRows;
import org.miscible.linalg.block.VectorModule;

/**
 * The arithmetic of {@link CubeRelaxation}, in plain Java. Its vector twin gives the same bits. Values are in the order of a cell's
 * nodes, or of its Gauss points, so that entry i ^ 2ᵃ is the partner of i along axis a.
 */
class CubeStep {
    /** A row's running residual: eight values for its nodes, then eight for its Gauss points that are yet to be added to them. */
    static final int RUNNING = 16;

    static final float MIX = (float) GridRows.MIX;

    /** Entry 8m + i is bit i of m. */
    static final float[] BITS = new float[8 * 256];

    /** Compiling the vector twin takes longer than it saves on fewer rows than this. */
    private static final int FEWEST_ROWS_TO_VECTORISE = 2000;

    static {
        for (int e = 0; e < BITS.length; e++) {
            BITS[e] = (float) (e >> 3 >> (e & 7) & 1);
        }
    }

    /** What a step adds to a row's unknowns, and the residual that it leaves there. {@link #commit} takes the change to the points. */
    final float[] change = new float[8];

    final float[] residual = new float[8];
    final float[] work = new float[8];

    static CubeStep choose(int rows) {
        return rows >= FEWEST_ROWS_TO_VECTORISE && VectorModule.has256Bits() ? VectorCubeStep.create() : new CubeStep();
    }

    /** Where {@link #BITS} has the free unknowns of a state, or with a shift those that a bound holds. */
    static int bits(int state, int shift) {
        return 8 * (state >> shift & 255);
    }

    private static float sign(int state, int i) {
        return BITS[bits(state, BlockStep.AT_LOWER) + i] - BITS[bits(state, BlockStep.AT_UPPER) + i];
    }

    /** Goes from nodes to points, or adds up at the nodes what stands at the points; both without the factor that the couplings have. */
    private static void mix(float[] values, int at) {
        float a0 = mix(values[at], values[at + 1]);
        float a7 = mix(values[at + 7], values[at + 6]);
        float a1 = mix(values[at + 1], values[at]);
        float a2 = mix(values[at + 2], values[at + 3]);
        float a3 = mix(values[at + 3], values[at + 2]);
        float a4 = mix(values[at + 4], values[at + 5]);
        float a5 = mix(values[at + 5], values[at + 4]);
        float a6 = mix(values[at + 6], values[at + 7]);
        values[at] = mix(mix(a0, a2), mix(a4, a6));
        values[at + 4] = mix(mix(a4, a6), mix(a0, a2));
        values[at + 2] = mix(mix(a2, a0), mix(a6, a4));
        values[at + 6] = mix(mix(a6, a4), mix(a2, a0));
        values[at + 1] = mix(mix(a1, a3), mix(a5, a7));
        values[at + 5] = mix(mix(a5, a7), mix(a1, a3));
        values[at + 3] = mix(mix(a3, a1), mix(a7, a5));
        values[at + 7] = mix(mix(a7, a5), mix(a3, a1));
    }

    private static float mix(float near, float far) {
        return MultiplyAdd.ofFloats(far, MIX, near);
    }

    /** Adds to a row's residual what stands at its points. */
    void gather(float[] running, int at) {
        mix(running, at + 8);
        for (int i = at; i < at + 8; i++) {
            running[i] += running[i + 8];
            running[i + 8] = 0;
        }
    }

    /** Whether the free unknowns' residuals are small, and no bound has to pull. */
    boolean isSolved(float[] running, int at, float[] record, int inverseDiagonal, int state, float tolerance) {
        for (int i = 0; i < 8; i++) {
            float scaled = running[at + i] * record[inverseDiagonal + i];
            if (!(Math.abs(scaled) * BITS[bits(state, 0) + i] - scaled * sign(state, i) <= tolerance)) {
                return false;
            }
        }
        return true;
    }

    /** Sets the change to a tableau times −ω r, and the residual. Returns false if a bound would have to pull. */
    boolean solve(float[] running, int at, float[] tableaux, int tableau, int state, float relaxation) {
        for (int i = 0; i < 8; i++) {
            work[i] = running[at + i] * -relaxation * BITS[bits(state, 0) + i];
        }
        for (int i = 0; i < 8; i++) {
            int e = tableau + i;
            float even = MultiplyAdd.ofFloats(tableaux[e + 16], work[2], tableaux[e] * work[0]);
            float odd = MultiplyAdd.ofFloats(tableaux[e + 24], work[3], tableaux[e + 8] * work[1]);
            even = MultiplyAdd.ofFloats(
                    tableaux[e + 48], work[6], MultiplyAdd.ofFloats(tableaux[e + 32], work[4], even));
            odd = MultiplyAdd.ofFloats(tableaux[e + 56], work[7], MultiplyAdd.ofFloats(tableaux[e + 40], work[5], odd));
            float out = even + odd;
            change[i] = out * BITS[bits(state, 0) + i];
            residual[i] = running[at + i] + work[i] + (out - change[i]);
            if (MultiplyAdd.ofFloats(running[at + i], relaxation, out) * sign(state, i) < 0) {
                return false;
            }
        }
        return true;
    }

    /** Makes the residual the row's, and takes the change to the points. */
    void commit(float[] running, int at) {
        System.arraycopy(residual, 0, running, at, 8);
        mix(change, 0);
    }

    /** Adds what the change does to the points of the two neighbours along an axis. See {@link CubeRows}. */
    void spread(int axis, float[] record, int at, float[] running, int below, int above) {
        int along = 1 << axis;
        int first = axis == 0 ? 2 : 1;
        int second = axis == 2 ? 2 : 4;
        for (int i = 0; i < 8; i++) {
            work[i] = MultiplyAdd.ofFloats(change[i ^ along], -MIX, change[i]);
        }
        for (int i = 0; i < 8; i++) {
            float near = MultiplyAdd.ofFloats(record[at + 8 + i], work[i ^ along], record[at + i] * work[i]);
            near += MultiplyAdd.ofFloats(record[at + 24 + i], work[i ^ second], record[at + 16 + i] * work[i ^ first]);
            float far = record[at + 32 + i] * work[i];
            int other = (i & along) == 0 ? below : above;
            running[other + (i ^ along)] += MultiplyAdd.ofFloats(far, -MIX, near);
            running[other + i] += MultiplyAdd.ofFloats(near, -MIX, far);
        }
    }
}
