package org.miscible.linalg.sparse;

import java.util.Arrays;
import org.miscible.linalg.MultiplyAdd;
import org.miscible.parallel.Sizes;

/**
 * A copy of some entries of a sparse matrix, in the SELL-C-σ format (Kreutzer, Hager, Wellein, Fehske and Bishop, 2014).
 * Rows are sorted by length and interleaved in slices of four, so four sums run at once and branches are predictable.
 * Values are kept in single precision, which is enough for a preconditioner if they are scaled to about one.
 */
public final class SlicedEllpack {
    private static final int HEIGHT = 4;

    /** Says which entries of a pattern to copy. */
    public interface Filter {
        boolean takes(int row, int entry);
    }

    /** Four for each slice. A slice that is not full repeats its last row, with zeros. */
    private final int[] row;

    private final int[] end;
    private final int[] column;
    private final int[] source;
    private final float[] value;

    /** The rows of a stage are done before any of the next. */
    public SlicedEllpack(Csr pattern, int[] stage, Filter filter) {
        int[] length = new int[stage.length];
        for (int i = 0; i < stage.length; i++) {
            length[i] = count(pattern, i, filter);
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
                fill(pattern, place, filter);
            }
        }
    }

    private static int count(Csr pattern, int i, Filter filter) {
        int count = 0;
        for (int k = pattern.start()[i]; k < pattern.start()[i + 1]; k++) {
            count += filter.takes(i, k) ? 1 : 0;
        }
        return count;
    }

    /** The rows that are not empty, by stage and then by length, with each stage padded to whole slices. */
    private static int[] arrange(int[] stage, int[] length) {
        int[] byLength =
                Groups.byKey(length, 1, Arrays.stream(length).max().orElse(0)).members();
        int[] stageOf = new int[byLength.length];
        Arrays.setAll(stageOf, k -> stage[byLength[k]]);
        int stages = Arrays.stream(stage).max().orElse(0) + 1;
        Groups byStage = Groups.byKey(stageOf, 0, stages);
        int[] padded = new int[byLength.length + HEIGHT * stages];
        int size = 0;
        for (int g = 0; g < stages; g++) {
            for (int k = byStage.start()[g], end = byStage.start()[g + 1]; k < end || size % HEIGHT != 0; k++) {
                padded[size++] = byLength[byStage.members()[Math.min(k, end - 1)]];
            }
        }
        return Arrays.copyOf(padded, size);
    }

    private void fill(Csr pattern, int place, Filter filter) {
        int i = row[place];
        int e = (place < HEIGHT ? 0 : end[place / HEIGHT - 1]) + place % HEIGHT;
        for (int k = pattern.start()[i]; k < pattern.start()[i + 1]; k++) {
            if (filter.takes(i, k)) {
                column[e] = pattern.column()[k];
                source[e] = k;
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
