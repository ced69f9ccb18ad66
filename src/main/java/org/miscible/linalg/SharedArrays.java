package org.miscible.linalg;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One copy of each array that many subdomains have alike, such as a uniform property, or a concentration that no plume has
 * reached. Nothing may write to an array that it has from here.
 */
public final class SharedArrays {
    private final Map<DoubleBuffer, double[]> byContent = new ConcurrentHashMap<>();
    private final Map<List<Long>, double[]> uniform = new ConcurrentHashMap<>();

    /** An array with the same values: this one, unless an equal one came first. */
    public double[] share(double[] values) {
        double[] first = byContent.computeIfAbsent(DoubleBuffer.wrap(values), key -> values);
        // To a buffer, 0 and −0 are the same.
        return Arrays.equals(first, values) ? first : values;
    }

    public double[] uniform(int length, double value) {
        return uniform.computeIfAbsent(List.of((long) length, Double.doubleToLongBits(value)), key -> {
            double[] values = new double[length];
            Arrays.fill(values, value);
            return values;
        });
    }

    /** Whether an array is the shared one of zeros. */
    public boolean isZeros(double[] values) {
        return values == uniform.get(List.of((long) values.length, 0L));
    }

    /** Whether the first values of an array all have the same bits. */
    public static boolean isUniform(double[] values, int length) {
        return Arrays.mismatch(values, 0, length - 1, values, 1, length) < 0;
    }
}
