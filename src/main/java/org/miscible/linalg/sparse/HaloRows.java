package org.miscible.linalg.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.miscible.parallel.Halo;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Sizes;
import org.miscible.parallel.Subdomains;

/**
 * A sparse matrix with a row for every slot of a layout, ghosts included: the other factor in a product with a
 * {@link SparseMatrix}. Columns are global numbers; the entries of a row keep their order in every subdomain.
 */
public final class HaloRows {
    private final Halo entries;
    private final int[][] start;
    private final int[][] column;
    private final double[][] value;

    /** Takes the patterns of the owned rows, and fetches those of the ghosts. */
    public HaloRows(Layout rows, List<Csr> owned) {
        Subdomains subdomains = rows.subdomains();
        int[] counts = subdomains.shareCounts(s -> owned.get(s).column().length);
        long[] first = Halo.longStarts(counts);
        double[][] extent = rows.newVector(2);
        subdomains.forEach(s -> {
            int[] own = owned.get(s).start();
            for (int i = 0; i < rows.owned(s); i++) {
                extent[s][2 * i] = (double) (first[s] + own[i]);
                extent[s][2 * i + 1] = own[i + 1] - own[i];
            }
        });
        start = new int[counts.length][];
        long[][] ghosts = new long[counts.length][];
        rows.forEachWithGhosts(extent, 2, s -> {
            start[s] = new int[rows.size(s) + 1];
            for (int i = 0; i < rows.size(s); i++) {
                start[s][i + 1] = Sizes.of(start[s][i] + (long) extent[s][2 * i + 1]);
            }
            ghosts[s] = new long[start[s][rows.size(s)] - counts[s]];
            for (int i = rows.owned(s); i < rows.size(s); i++) {
                for (int k = start[s][i]; k < start[s][i + 1]; k++) {
                    ghosts[s][k - counts[s]] = (long) extent[s][2 * i] + k - start[s][i];
                }
            }
        });
        entries = new Halo(subdomains, counts, s -> ghosts[s]);
        value = entries.newVector(1);
        subdomains.forEach(
                s -> Arrays.setAll(value[s], k -> k < counts[s] ? owned.get(s).column()[k] : 0));
        column = new int[counts.length][];
        entries.forEachWithGhosts(value, 1, s -> {
            column[s] = new int[value[s].length];
            Arrays.setAll(column[s], k -> (int) value[s][k]);
        });
    }

    /** Turns the column numbers into slots of a layout that holds them all. */
    public void localise(Layout columns) {
        columns.subdomains().forEach(s -> Arrays.setAll(column[s], k -> columns.slot(s, column[s][k])));
    }

    /** The pattern of subdomain s in the product A times this. */
    public Csr patternAfter(Csr a, int s) {
        int[] lastRow = new int[Arrays.stream(column[s]).max().orElse(0) + 1];
        int[] rowStart = new int[a.rows() + 1];
        int[] found = new int[a.column().length];
        int size = 0;
        for (int i = 0; i < a.rows(); i++) {
            for (int k = a.start()[i]; k < a.start()[i + 1]; k++) {
                int j = a.column()[k];
                long needed = (long) size + start[s][j + 1] - start[s][j];
                if (needed > found.length) {
                    found = Arrays.copyOf(found, Sizes.grown(needed));
                }
                for (int m = start[s][j]; m < start[s][j + 1]; m++) {
                    found[size] = column[s][m];
                    size += lastRow[found[size]] == i + 1 ? 0 : 1;
                    lastRow[column[s][m]] = i + 1;
                }
            }
            Arrays.sort(found, rowStart[i], size);
            rowStart[i + 1] = size;
        }
        return new Csr(rowStart, Arrays.copyOf(found, size));
    }

    /** Subdomain s as a matrix that shares these arrays. Its columns are not in ascending order. */
    public Csr part(int s) {
        return new Csr(start[s], column[s], value[s]);
    }

    /** Brings the values of the ghost rows up to date, and runs a task that leaves the owned ones alone. */
    public void forEachWithGhosts(IntConsumer task) {
        entries.forEachWithGhosts(value, 1, task);
    }
}
