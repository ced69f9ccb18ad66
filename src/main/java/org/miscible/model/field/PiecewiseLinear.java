package org.miscible.model.field;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;

/**
 * A value that goes in straight lines between given times, and stays level before the first and after the last.
 *
 * @param times ascending
 */
public record PiecewiseLinear(double[] times, double[] values) implements PointFunction {
    /** Of the range of the values, how far a corner may stand out unseen: as a rule, and in a noisy record. */
    private static final double FINE = 1e-3;

    private static final double COARSE = 1e-2;
    private static final int MANY_CORNERS = 1000;

    /** Beyond this depth, stretches are halved. A zigzag would otherwise take quadratic time. */
    private static final int DEEPEST = 64;

    @Override
    public double at(double x, double y, double z, double t) {
        int found = Arrays.binarySearch(times, t);
        if (found >= 0) {
            return values[found];
        }
        int next = ~found;
        return next == 0 ? values[0] : next == times.length ? values[next - 1] : chord(next - 1, next, t);
    }

    private double chord(int from, int to, double t) {
        return values[from] + (values[to] - values[from]) * ((t - times[from]) / (times[to] - times[from]));
    }

    /** The times between which the value is all but straight, by the method of Douglas and Peucker. */
    public double[] corners() {
        DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
        double range = all.getMax() - all.getMin();
        BitSet corners = new BitSet();
        for (double share : new double[] {FINE, COARSE}) {
            if (range > 0 && (corners.isEmpty() || corners.cardinality() > MANY_CORNERS)) {
                corners.clear();
                corners.set(0);
                corners.set(times.length - 1);
                divide(0, times.length - 1, share * range, 0, corners);
            }
        }
        return corners.stream().mapToDouble(k -> times[k]).toArray();
    }

    private void divide(int from, int to, double tolerance, int depth, BitSet corners) {
        int farthest = -1;
        double largest = tolerance;
        for (int k = from + 1; k < to; k++) {
            double distance = Math.abs(values[k] - chord(from, to, times[k]));
            if (distance > largest) {
                largest = distance;
                farthest = k;
            }
        }
        if (farthest >= 0) {
            int cut = depth < DEEPEST ? farthest : (from + to) >>> 1;
            corners.set(cut);
            divide(from, cut, tolerance, depth + 1, corners);
            divide(cut, to, tolerance, depth + 1, corners);
        }
    }
}
