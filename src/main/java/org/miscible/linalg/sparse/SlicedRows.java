package org.miscible.linalg.sparse;

import java.util.Arrays;
import org.miscible.linalg.MultiplyAdd;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Sizes;

/**
 * A copy of some entries of a sparse matrix, laid out for products (Kreutzer, Hager, Wellein, Fehske and Bishop, 2014).
 * Rows are sorted by length and interleaved in slices of four, so four sums run at once and branches are predictable.
 * Values are kept in single precision, which is enough for a preconditioner if they are scaled to about one.
 */
public final class SlicedRows {
    private static final int HEIGHT = 4;

    /** Says where the value of an entry of a pattern is kept, or -1 to leave the entry out. */
    public interface Source {
        int of(int row, int entry);
    }

    /** Four for each slice. A slice that is not full repeats its last row, with zeros. */
    private final int[] row;

    private final int[] end;
    private final int[] column;
    private final int[] source;
    private final float[] value;

    /** Takes the rows that have a stage, which is not negative. Those of a stage are done before any of the next. */
    public SlicedRows(Csr pattern, int[] stage, Source sources) {
        int[] length = new int[stage.length];
        for (int i = 0; i < stage.length; i++) {
            length[i] = stage[i] < 0 ? 0 : count(pattern, i, sources);
        }
        row = arrange(stage, length);
        end = new int[row.length / HEIGHT];
        int size = 0;
        for (int slice = 0; slice < end.length; slice++) {
            size = Sizes.of(size + (long) HEIGHT * length[row[HEIGHT * slice + HEIGHT - 1]]);
            end[slice] = size;
        }
        column = new int[size];
        source = new int[size];
        value = new float[size];
        Arrays.fill(source, -1);
        for (int place = 0; place < row.length; place++) {
            if (place == 0 || row[place] != row[place - 1]) {
                fill(pattern, place, sources);
            }
        }
    }

    private static int count(Csr pattern, int i, Source sources) {
        int count = 0;
        for (int k = pattern.start()[i]; k < pattern.start()[i + 1]; k++) {
            count += sources.of(i, k) < 0 ? 0 : 1;
        }
        return count;
    }

    /** The rows that are not empty, by stage and then by length, with each stage padded to whole slices. */
    private static int[] arrange(int[] stage, int[] length) {
        int[] order = new int[stage.length];
        int count = 0;
        for (int i = 0; i < stage.length; i++) {
            order[count] = i;
            count += length[i] > 0 ? 1 : 0;
        }
        order = sortedBy(stage, sortedBy(length, Arrays.copyOf(order, count)));
        int[] padded = new int[count == 0 ? 0 : count + HEIGHT * (stage[order[count - 1]] + 1)];
        int size = 0;
        for (int k = 0; k < count; k++) {
            boolean last = k == count - 1 || stage[order[k + 1]] != stage[order[k]];
            do {
                padded[size++] = order[k];
            } while (last && size % HEIGHT != 0);
        }
        return Arrays.copyOf(padded, size);
    }

    /** A stable counting sort. */
    private static int[] sortedBy(int[] key, int[] items) {
        int largest = 0;
        for (int item : items) {
            largest = Math.max(largest, key[item]);
        }
        int[] counts = new int[largest + 1];
        for (int item : items) {
            counts[key[item]]++;
        }
        int[] next = Layout.starts(counts);
        int[] sorted = new int[items.length];
        for (int item : items) {
            sorted[next[key[item]]++] = item;
        }
        return sorted;
    }

    private void fill(Csr pattern, int place, Source sources) {
        int i = row[place];
        int e = (place < HEIGHT ? 0 : end[place / HEIGHT - 1]) + place % HEIGHT;
        for (int k = pattern.start()[i]; k < pattern.start()[i + 1]; k++) {
            int from = sources.of(i, k);
            if (from >= 0) {
                column[e] = pattern.column()[k];
                source[e] = from;
                e += HEIGHT;
            }
        }
    }

    /** Copies the current values of the rows that are marked, each times its factor. */
    public void refresh(double[] values, double[] factor, double[] changed) {
        for (int slice = 0, from = 0; slice < end.length; from = end[slice++]) {
            int first = HEIGHT * slice;
            if (changed[row[first]] + changed[row[first + 1]] + changed[row[first + 2]] + changed[row[first + 3]] > 0) {
                for (int e = from; e < end[slice]; e++) {
                    value[e] =
                            source[e] < 0 ? 0 : (float) (factor[row[first + (e & (HEIGHT - 1))]] * values[source[e]]);
                }
            }
        }
    }

    /** y += A x. The two may be one array, if no row reads another of its stage. */
    public void addProduct(double[] x, double[] y) {
        int[] rows = row;
        int[] ends = end;
        int[] columns = column;
        float[] values = value;
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int e = 0, slice = 0; e < values.length - 3; e += HEIGHT) {
            s0 = MultiplyAdd.of((double) values[e], x[columns[e]], s0);
            s1 = MultiplyAdd.of((double) values[e + 1], x[columns[e + 1]], s1);
            s2 = MultiplyAdd.of((double) values[e + 2], x[columns[e + 2]], s2);
            s3 = MultiplyAdd.of((double) values[e + 3], x[columns[e + 3]], s3);
            if (e + HEIGHT == ends[slice]) {
                int first = HEIGHT * slice++;
                y[rows[first]] += s0;
                y[rows[first + 1]] += s1;
                y[rows[first + 2]] += s2;
                y[rows[first + 3]] += s3;
                s0 = 0;
                s1 = 0;
                s2 = 0;
                s3 = 0;
            }
        }
    }
}
