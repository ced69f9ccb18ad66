package org.miscible.model.field;

import java.util.Arrays;

/** A cache of points, each at a place that its bits choose. Its user keeps what it knows of a point at the same place. */
public final class RecentPoints {
    private static final int BITS = 12;
    public static final int PLACES = 1 << BITS;

    private final double[] points = new double[3 * PLACES];

    public RecentPoints() {
        Arrays.fill(points, Double.NaN);
    }

    public static int place(double[] xyz, int from) {
        long hash = mix(mix(mix(0, xyz[from]), xyz[from + 1]), xyz[from + 2]);
        return (int) (hash >>> (64 - BITS));
    }

    private static long mix(long hash, double coordinate) {
        return (Long.rotateLeft(hash, 29) ^ Double.doubleToRawLongBits(coordinate)) * 0x9E3779B97F4A7C15L;
    }

    /** Puts a point at its place, and returns whether another was there. */
    public boolean replace(int place, double[] xyz, int from) {
        int at = 3 * place;
        if (points[at] == xyz[from] && points[at + 1] == xyz[from + 1] && points[at + 2] == xyz[from + 2]) {
            return false;
        }
        System.arraycopy(xyz, from, points, at, 3);
        return true;
    }
}
