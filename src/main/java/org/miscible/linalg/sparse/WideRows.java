package org.miscible.linalg.sparse;

import java.util.Arrays;
import org.miscible.parallel.Sizes;

/**
 * The entries off the diagonal of a matrix with about 27 in a row, for Gauss-Seidel sweeps: in single precision, with 16-bit
 * columns, and each row times a factor. A row has 13 places below the diagonal and 13 above, so its sums need no loop. Ghosts,
 * and the smallest of any entries that do not fit, are its rest.
 */
public final class WideRows {
    public static final int MOST_SLOTS = 1 << Character.SIZE;

    private static final int HALF = 13;

    /** The rest of a row is kept in runs of this many entries. */
    private static final int RUN = 3;

    private final char[] lowerColumn;
    private final float[] lowerValue;
    private final char[] upperColumn;
    private final float[] upperValue;
    private char[] restRow = new char[0];
    private char[] restColumn = new char[0];
    private float[] restValue = new float[0];
    private int restSize;

    public WideRows(Csr a, double[] factor) {
        int size = Sizes.of((long) HALF * a.rows());
        lowerColumn = new char[size];
        lowerValue = new float[size];
        upperColumn = new char[size];
        upperValue = new float[size];
        for (int i = 0; i < a.rows(); i++) {
            copyRow(a, i, factor[i]);
        }
        resizeRest(restSize / RUN);
    }

    private void copyRow(Csr a, int i, double factor) {
        int diagonal = a.find(i, i);
        int end = a.start()[i + 1];
        while (a.column()[end - 1] >= a.rows()) {
            end--;
            addToRest(i, a.column()[end], (float) (factor * a.value()[end]));
        }
        copyHalf(a, i, factor, diagonal - 1, a.start()[i] - 1, lowerColumn, lowerValue);
        copyHalf(a, i, factor, diagonal + 1, end, upperColumn, upperValue);
        while (restSize % RUN != 0) {
            addToRest(i, 0, 0);
        }
    }

    /** The entry next to the diagonal comes first. */
    private void copyHalf(Csr a, int i, double factor, int from, int to, char[] column, float[] value) {
        int first = HALF * i;
        for (int k = from, step = from < to ? 1 : -1, at = first; k != to; k += step, at++) {
            float entry = (float) (factor * a.value()[k]);
            int place = at;
            if (at >= first + HALF) {
                place = smallest(value, first);
                if (Math.abs(entry) <= Math.abs(value[place])) {
                    addToRest(i, a.column()[k], entry);
                    continue;
                }
                addToRest(i, column[place], value[place]);
            }
            column[place] = (char) a.column()[k];
            value[place] = entry;
        }
    }

    private static int smallest(float[] value, int first) {
        int smallest = first;
        for (int at = first + 1; at < first + HALF; at++) {
            smallest = Math.abs(value[at]) < Math.abs(value[smallest]) ? at : smallest;
        }
        return smallest;
    }

    private void addToRest(int row, int column, float value) {
        if (restSize == restValue.length) {
            resizeRest(2 * restRow.length + 1024);
        }
        restRow[restSize / RUN] = (char) row;
        restColumn[restSize] = (char) column;
        restValue[restSize++] = value;
    }

    private void resizeRest(int runs) {
        restRow = Arrays.copyOf(restRow, runs);
        restColumn = Arrays.copyOf(restColumn, RUN * runs);
        restValue = Arrays.copyOf(restValue, RUN * runs);
    }

    /** b − (L x)ᵢ. */
    public float lessLower(int i, float[] x, float b) {
        return less(lowerColumn, lowerValue, HALF * i, x, b);
    }

    /** b − (U x)ᵢ. */
    public float lessUpper(int i, float[] x, float b) {
        return less(upperColumn, upperValue, HALF * i, x, b);
    }

    /** A sweep has only just written the value next to the diagonal, so that is read last. */
    private static float less(char[] column, float[] value, int at, float[] x, float b) {
        float p = value[at + 12] * x[column[at + 12]]
                + value[at + 11] * x[column[at + 11]]
                + value[at + 10] * x[column[at + 10]];
        float q = value[at + 9] * x[column[at + 9]]
                + value[at + 8] * x[column[at + 8]]
                + value[at + 7] * x[column[at + 7]];
        float r = value[at + 6] * x[column[at + 6]]
                + value[at + 5] * x[column[at + 5]]
                + value[at + 4] * x[column[at + 4]];
        float s = value[at + 3] * x[column[at + 3]]
                + value[at + 2] * x[column[at + 2]]
                + value[at + 1] * x[column[at + 1]];
        return (b - p - q - r - s) - value[at] * x[column[at]];
    }

    /** Adds the product of x with the rest of each row, times a sign and that row's scale, to y. */
    public void addRest(double sign, double[] scale, double[] x, double[] y) {
        char[] column = restColumn;
        float[] value = restValue;
        for (int run = 0; run < restRow.length; run++) {
            int at = RUN * run;
            double sum =
                    value[at] * x[column[at]] + value[at + 1] * x[column[at + 1]] + value[at + 2] * x[column[at + 2]];
            y[restRow[run]] += sign * scale[restRow[run]] * sum;
        }
    }

    /** The sum of the sizes of each row's rest. */
    public float[] restSizes() {
        float[] sizes = new float[lowerValue.length / HALF];
        for (int k = 0; k < restValue.length; k++) {
            sizes[restRow[k / RUN]] += Math.abs(restValue[k]);
        }
        return sizes;
    }
}
