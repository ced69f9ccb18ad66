package org.miscible.casefile.fields;

import org.hipparchus.random.MersenneTwister;
import org.hipparchus.transform.DftNormalization;
import org.hipparchus.transform.FastFourierTransformer;
import org.hipparchus.transform.TransformType;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/**
 * A stationary Gaussian field of zero mean, unit variance and covariance exp(−r / length), by circulant embedding
 * (Dietrich and Newsam, 1997). One thread and strict arithmetic give the same bits on every machine.
 */
final class GaussianField {
    /** The periodic grid reaches this many correlation lengths beyond the field, where exp(−7) is left. */
    private static final double MARGIN = 7;

    private static final int BYTES_OF_POINT = 16;

    /** Neighbouring lines share their cache lines, and so are transformed together. */
    private static final int LINES = 8;

    private GaussianField() {}

    /** Takes the cell counts and the correlation lengths in cells along x, y and z. The values go x fastest. */
    static double[] sample(int[] cells, double[] length, long seed) {
        int[] period = periods(cells, length);
        int points = period[0] * period[1] * period[2];
        double[] real = new double[points];
        double[] imaginary = new double[points];
        // The covariance is even along each axis. Lines that mirror others are copied, not transformed.
        int[] half = {period[0] / 2 + 1, period[1] / 2 + 1, period[2] / 2 + 1};
        for (int row = 0; row < half[1] * half[2]; row++) {
            covariances(real, period, length, row % half[1], row / half[1]);
        }
        int[] needed = {period[0], half[1], half[2]};
        for (int a = 0; a < 3; a++) {
            if (a > 0) {
                mirror(real, period, a);
                mirror(imaginary, period, a);
                needed[a] = period[a];
            }
            transform(real, imaginary, period, a, needed);
        }
        // A long correlation leaves some eigenvalues below zero. They are dropped, and the variance is restored.
        double variance = 0;
        for (int p = 0; p < points; p++) {
            real[p] = Math.max(real[p], 0);
            variance += real[p];
        }
        MersenneTwister random = new MersenneTwister(seed);
        for (int p = 0; p < points; p++) {
            // Marsaglia's polar method gives two independent normal numbers.
            double u;
            double v;
            double square;
            do {
                u = 2 * random.nextDouble() - 1;
                v = 2 * random.nextDouble() - 1;
                square = u * u + v * v;
            } while (square >= 1 || square == 0);
            double scale = Math.sqrt(-2 * StrictMath.log(square) / square * real[p] / variance);
            real[p] = u * scale;
            imaginary[p] = v * scale;
        }
        for (int a = 0; a < 3; a++) {
            transform(real, imaginary, period, a, needed);
            needed[a] = cells[a];
        }
        double[] field = new double[cells[0] * cells[1] * cells[2]];
        for (int row = 0; row < cells[1] * cells[2]; row++) {
            int from = period[0] * (row % cells[1] + period[1] * (row / cells[1]));
            System.arraycopy(real, from, field, row * cells[0], cells[0]);
        }
        return field;
    }

    private static int[] periods(int[] cells, double[] length) {
        int[] period = new int[3];
        double points = 1;
        for (int a = 0; a < 3; a++) {
            double needed = cells[a] == 1 ? 1 : cells[a] + Math.min(MARGIN * length[a], 3.0 * cells[a]);
            period[a] = 1;
            while (period[a] < needed && period[a] < 1 << 30) {
                period[a] *= 2;
            }
            points *= period[a];
        }
        double limit = Math.min(1 << 30, 0.5 * Runtime.getRuntime().maxMemory() / BYTES_OF_POINT);
        if (points > limit) {
            throw new InputException(
                    "the field needs a grid of " + Numbers.brief(points) + " points, above the limit of "
                            + Numbers.brief(limit) + ". Shorten its length, or read it from a file.");
        }
        return period;
    }

    /** Of the row along x at j and k, which lie in the first halves of their axes. */
    private static void covariances(double[] values, int[] period, double[] length, int j, int k) {
        int first = period[0] * (j + period[1] * k);
        double y = j / length[1];
        double z = k / length[2];
        for (int i = 0; i <= period[0] / 2; i++) {
            double x = i / length[0];
            double square = x * x + y * y + z * z;
            values[first + i] = square > 1400 ? 0 : StrictMath.exp(-Math.sqrt(square));
            values[first + (period[0] - i) % period[0]] = values[first + i];
        }
    }

    private static int stride(int[] period, int axis) {
        return axis == 0 ? 1 : axis == 1 ? period[0] : period[0] * period[1];
    }

    /** Makes the second half of an axis the mirror image of the first. */
    private static void mirror(double[] values, int[] period, int axis) {
        int stride = stride(period, axis);
        for (int first = 0; first < values.length; first += stride * period[axis]) {
            for (int i = period[axis] / 2 + 1; i < period[axis]; i++) {
                System.arraycopy(values, first + (period[axis] - i) * stride, values, first + i * stride, stride);
            }
        }
    }

    /** Along one axis, the lines whose indices along the others are below those that are needed. */
    private static void transform(double[] real, double[] imaginary, int[] period, int axis, int[] needed) {
        int inner = axis == 0 ? 1 : 0;
        int outer = axis == 2 ? 1 : 2;
        int along = stride(period, axis);
        int across = stride(period, inner);
        double[][][] lines = new double[Math.min(LINES, needed[inner])][2][period[axis]];
        for (int k = 0; k < needed[outer] && period[axis] > 1; k++) {
            for (int j = 0; j < needed[inner]; j += lines.length) {
                int first = k * stride(period, outer) + j * across;
                int count = Math.min(lines.length, needed[inner] - j);
                for (int i = 0; i < period[axis]; i++) {
                    take(real, imaginary, first + i * along, across, lines, count, i);
                }
                for (int l = 0; l < count; l++) {
                    FastFourierTransformer.transformInPlace(lines[l], DftNormalization.STANDARD, TransformType.FORWARD);
                }
                for (int i = 0; i < period[axis]; i++) {
                    putBack(real, imaginary, first + i * along, across, lines, count, i);
                }
            }
        }
    }

    private static void take(
            double[] real, double[] imaginary, int at, int step, double[][][] lines, int count, int i) {
        for (int l = 0; l < count; l++) {
            lines[l][0][i] = real[at + l * step];
            lines[l][1][i] = imaginary[at + l * step];
        }
    }

    private static void putBack(
            double[] real, double[] imaginary, int at, int step, double[][][] lines, int count, int i) {
        for (int l = 0; l < count; l++) {
            real[at + l * step] = lines[l][0][i];
            imaginary[at + l * step] = lines[l][1][i];
        }
    }
}
