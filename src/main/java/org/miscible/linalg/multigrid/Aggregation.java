package org.miscible.linalg.multigrid;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Subdomains;

/** The {@link Aggregates} of all subdomains, numbered as the rows of a coarse matrix. */
final class Aggregation {
    final List<Aggregates> parts;

    /** For each row and each ghost, the number of its aggregate, or -1. */
    final int[][] number;

    private final Subdomains subdomains;
    private final int[] counts;
    private final int[] first;

    Aggregation(SparseMatrix fine, double threshold) {
        subdomains = fine.layout().subdomains();
        parts = subdomains.map(s -> Aggregates.find(fine.parts().get(s), threshold));
        counts = subdomains.shareCounts(s -> parts.get(s).count());
        first = Layout.starts(counts);
        double[][] shared = fine.layout().newVector(1);
        subdomains.forEach(s -> {
            int[] of = parts.get(s).of();
            Arrays.setAll(shared[s], i -> i < of.length && of[i] >= 0 ? first[s] + of[i] : -1);
        });
        number = new int[counts.length][];
        fine.layout().forEachWithGhosts(shared, 1, s -> {
            number[s] = new int[shared[s].length];
            Arrays.setAll(number[s], i -> (int) shared[s][i]);
        });
    }

    int count() {
        return first[counts.length];
    }

    /** The layout of the aggregates, in which each subdomain has a slot for all the numbers that it reads. */
    Layout layout(IntFunction<int[]> read) {
        int[][] ghosts = new int[counts.length][];
        subdomains.forEach(s -> {
            BitSet outside = new BitSet();
            for (int aggregate : read.apply(s)) {
                if (aggregate >= 0 && (aggregate < first[s] || aggregate >= first[s + 1])) {
                    outside.set(aggregate);
                }
            }
            ghosts[s] = outside.stream().toArray();
        });
        return new Layout(subdomains, counts, ghosts);
    }
}
