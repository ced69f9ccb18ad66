package org.miscible.report.picture;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Colours for a range of values, interpolated between evenly spaced stops. */
public record ColourScale(String label, double lower, double upper, int[] stops) {
    /** Viridis, by Stéfan van der Walt and Nathaniel Smith (CC0), which is perceptually uniform. */
    private static final int[] VIRIDIS = {
        0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725
    };

    private static final int[] BLUE_TO_RED = {0x1d4f91, 0x7fa8d4, 0xf5f5f5, 0xe39a7d, 0xa31f26};

    public static ColourScale sequential(String label, double lower, double upper) {
        double least = 1e-9 * Math.max(Math.abs(lower), Math.abs(upper));
        return new ColourScale(
                label, lower, upper - lower > least ? upper : lower + Math.max(1, Math.abs(lower)), VIRIDIS);
    }

    /** From the lowest to the highest of the values, apart from NaN. */
    public static ColourScale spanning(String label, List<double[]> values) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (double[] pixels : values) {
            for (double value : pixels) {
                low = value < low ? value : low;
                high = value > high ? value : high;
            }
        }
        return low <= high ? sequential(label, low, high) : sequential(label, 0, 1);
    }

    /** For a difference, with white at zero. */
    public static ColourScale diverging(double[] difference) {
        DoubleStream sizes = Arrays.stream(difference).filter(Double::isFinite).map(Math::abs);
        double size = sizes.filter(value -> value > 0).max().orElse(1);
        return new ColourScale("difference", -size, size, BLUE_TO_RED);
    }

    /** A background for marks. */
    public ColourScale inGrey() {
        return new ColourScale(label, lower, upper, new int[] {0xf2f2f2, 0x9a9a9a});
    }

    /** Opaque ARGB, or transparent for NaN. */
    int argb(double value) {
        if (Double.isNaN(value)) {
            return 0;
        }
        double position = Math.max(0, Math.min(1, (value - lower) / (upper - lower))) * (stops.length - 1);
        int below = Math.min((int) position, stops.length - 2);
        int argb = 0xff000000;
        for (int shift = 0; shift < 24; shift += 8) {
            int from = (stops[below] >> shift) & 0xff;
            int to = (stops[below + 1] >> shift) & 0xff;
            argb |= (int) (from + (position - below) * (to - from) + 0.5) << shift;
        }
        return argb;
    }
}
