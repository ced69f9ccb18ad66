package org.miscible.parallel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;

/**
 * Loops and reductions over the subdomains, of which each rank has a consecutive run. Sums are added in subdomain order,
 * whichever thread or rank made the terms. In an array or list by subdomain, the entries of other ranks are absent.
 */
public final class Subdomains {
    /** Long rows are summed a part at a time, in a table of no more values than this. */
    private static final int LARGEST_TABLE = 1 << 20;

    private final ThreadPool pool;
    private final Ranks ranks;
    private final int[] firstOfRank;
    private final int first;
    private final int end;
    private final double[] partial;
    private double[] table = new double[0];

    public Subdomains(ThreadPool pool, int count) {
        this(pool, pool.ranks(), count);
    }

    private Subdomains(ThreadPool pool, Ranks ranks, int count) {
        this.pool = pool;
        this.ranks = ranks;
        firstOfRank = new int[ranks.size() + 1];
        Arrays.setAll(firstOfRank, r -> (int) (((long) r * count + ranks.size() - 1) / ranks.size()));
        first = firstOfRank[ranks.rank()];
        end = firstOfRank[ranks.rank() + 1];
        partial = new double[count];
    }

    /** On all ranks together. */
    public int count() {
        return partial.length;
    }

    public Ranks ranks() {
        return ranks;
    }

    public boolean isLocal(int s) {
        return s >= first && s < end;
    }

    int rankOf(int s) {
        return (int) ((long) s * ranks.size() / count());
    }

    /** One subdomain, which every rank has a copy of, for problems too small to share out. */
    public Subdomains single() {
        return new Subdomains(pool, Ranks.ALONE, 1);
    }

    /** Runs a task for each subdomain of this rank. */
    public void forEach(IntConsumer task) {
        pool.forEach(end - first, first == 0 ? task : k -> task.accept(first + k));
    }

    /** Builds one object for each subdomain of this rank. */
    public <T> List<T> map(IntFunction<T> task) {
        List<T> results = new ArrayList<>(Collections.nCopies(count(), null));
        forEach(s -> results.set(s, task.apply(s)));
        return results;
    }

    /** The same for arrays. */
    public double[][] arrays(IntFunction<double[]> task) {
        double[][] arrays = new double[count()][];
        forEach(s -> arrays[s] = task.apply(s));
        return arrays;
    }

    /** Makes each subdomain's entry known to every rank. */
    public void share(double[] values) {
        ranks.allGather(values, firstOfRank);
    }

    /** The same for runs of entries; that of subdomain s starts at {@code starts(s)}. */
    public void share(double[] values, IntUnaryOperator starts) {
        if (ranks.size() > 1) {
            ranks.allGather(values, Arrays.stream(firstOfRank).map(starts).toArray());
        }
    }

    /** A number from every subdomain, known to every rank. */
    public int[] shareCounts(IntUnaryOperator count) {
        evaluate(count::applyAsInt);
        int[] counts = new int[count()];
        Arrays.setAll(counts, s -> (int) partial[s]);
        return counts;
    }

    /** An array from every subdomain, known to every rank. */
    public double[][] shareArrays(IntFunction<double[]> task) {
        double[][] arrays = arrays(task);
        if (ranks.size() > 1) {
            int[] starts = Layout.starts(shareCounts(s -> arrays[s].length));
            double[] all = new double[starts[count()]];
            forEach(s -> System.arraycopy(arrays[s], 0, all, starts[s], arrays[s].length));
            share(all, s -> starts[s]);
            Arrays.setAll(arrays, s -> Arrays.copyOfRange(all, starts[s], starts[s + 1]));
        }
        return arrays;
    }

    private void evaluate(IntToDoubleFunction term) {
        forEach(s -> partial[s] = term.applyAsDouble(s));
        share(partial);
    }

    public double sum(IntToDoubleFunction term) {
        evaluate(term);
        double total = 0;
        for (double value : partial) {
            total += value;
        }
        return total;
    }

    /** NaN if any term is. */
    public double max(IntToDoubleFunction term) {
        evaluate(term);
        double largest = Double.NEGATIVE_INFINITY;
        for (double value : partial) {
            largest = Math.max(largest, value);
        }
        return largest;
    }

    /** Whether a test holds for any subdomain. */
    public boolean any(IntPredicate test) {
        return max(s -> test.test(s) ? 1 : 0) > 0;
    }

    /** The sum of one row from each subdomain, which starts as zeros. */
    public double[] sums(int length, ObjIntConsumer<double[]> fill) {
        double[][] rows = arrays(s -> new double[length]);
        forEach(s -> fill.accept(rows[s], s));
        double[] totals = new double[length];
        sum(rows, length, totals);
        return totals;
    }

    /** Adds the first {@code length} entries of each subdomain's row into {@code totals}. */
    public void sum(double[][] rows, int length, double[] totals) {
        int columns = Math.max(1, LARGEST_TABLE / count());
        for (int from = 0, width; from < length; from += width) {
            width = Math.min(columns, length - from);
            sumColumns(rows, from, width, totals);
        }
    }

    private void sumColumns(double[][] rows, int from, int width, double[] totals) {
        if (table.length < count() * width) {
            table = new double[count() * width];
        }
        for (int s = first; s < end; s++) {
            System.arraycopy(rows[s], from, table, s * width, width);
        }
        share(table, s -> s * width);
        Arrays.fill(totals, from, from + width, 0);
        for (int e = 0; e < count() * width; e++) {
            totals[from + e % width] += table[e];
        }
    }
}
