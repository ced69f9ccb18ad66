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

    private GaussianField() {}

    /** Takes the cell counts and the correlation lengths in cells along x, y and z. The values go x fastest. */
    static double[] sample(int[] cells, double[] length, long seed) {
        int[] period = periods(cells, length);
        int points = period[0] * period[1] * period[2];
        double[] real = new double[points];
        double[] imaginary = new double[points];
        for (int p = 0; p < points; p++) {
            double square = 0;
            for (int a = 0, rest = p; a < 3; rest /= period[a++]) {
                double lag = Math.min(rest % period[a], period[a] - rest % period[a]) / length[a];
                square += lag * lag;
            }
            real[p] = square > 1400 ? 0 : StrictMath.exp(-Math.sqrt(square));
        }
        transform(real, imaginary, period);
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
        transform(real, imaginary, period);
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

    private static void transform(double[] real, double[] imaginary, int[] period) {
        for (int a = 0, stride = 1; a < 3; stride *= period[a++]) {
            double[][] line = new double[2][period[a]];
            for (int l = 0; l < real.length / period[a] && period[a] > 1; l++) {
                int first = l % stride + l / stride * stride * period[a];
                for (int i = 0; i < period[a]; i++) {
                    line[0][i] = real[first + i * stride];
                    line[1][i] = imaginary[first + i * stride];
                }
                FastFourierTransformer.transformInPlace(line, DftNormalization.STANDARD, TransformType.FORWARD);
                for (int i = 0; i < period[a]; i++) {
                    real[first + i * stride] = line[0][i];
                    imaginary[first + i * stride] = line[1][i];
                }
            }
        }
    }
}
