package org.miscible.linalg.block;

import java.util.Arrays;

/** The settings and the workspace of a bounded step on one block; see {@link BlockKernels#relax}. */
public final class BlockStep {
    /** A block's state has a bit for each free unknown, and at these shifts for each that a bound holds. */
    public static final int AT_LOWER = 8;

    public static final int AT_UPPER = 16;

    /** Entry 4m + i is bit i of m. */
    static final double[] BITS = new double[4 * 16];

    static {
        Arrays.setAll(BITS, e -> (e >> 2 >> (e & 3)) & 1);
    }

    public double lower;
    public double upper;
    public double tolerance;

    final double[] work = new double[16];
}
