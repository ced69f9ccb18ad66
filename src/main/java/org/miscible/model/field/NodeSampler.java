package org.miscible.model.field;

import java.util.Arrays;

/** Evaluates a formula at the nodes of cells at one time. Neighbours share nodes, so it remembers recent points. */
public final class NodeSampler {
    private static final int BITS = 11;

    private final PointFunction formula;
    private final double time;

    /** x, y, z and the value, at a place that the point's bits choose. */
    private final double[] recent = new double[4 << BITS];

    public NodeSampler(PointFunction formula, double time) {
        this.formula = formula;
        this.time = time;
        Arrays.fill(recent, Double.NaN);
    }

    public double at(double[] xyz, int from) {
        long hash = 0;
        for (int a = from; a < from + 3; a++) {
            hash = (Long.rotateLeft(hash, 29) ^ Double.doubleToRawLongBits(xyz[a])) * 0x9E3779B97F4A7C15L;
        }
        int at = 4 * (int) (hash >>> (64 - BITS));
        if (recent[at] != xyz[from] || recent[at + 1] != xyz[from + 1] || recent[at + 2] != xyz[from + 2]) {
            recent[at + 3] = formula.at(xyz, from, time);
            System.arraycopy(xyz, from, recent, at, 3);
        }
        return recent[at + 3];
    }
}
