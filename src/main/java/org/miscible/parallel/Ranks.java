package org.miscible.parallel;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * The processes that share a run. Every rank makes the same collective calls in the same order, from one thread. The defaults are
 * those of a process that is alone.
 */
public interface Ranks {
    /** The only rank of an ordinary run. */
    Ranks ALONE = new Ranks() {};

    /** The first {@code length} values, to or from another rank. */
    record Message(int peer, double[] values, int length) {}

    default int rank() {
        return 0;
    }

    default int size() {
        return 1;
    }

    /** Collective. Rank r gives the values from {@code starts[r]} to {@code starts[r + 1]}, and gets all the others. */
    default void allGather(double[] values, int[] starts) {}

    /** Returns when these messages have all gone and come. Those between two ranks keep their order. */
    default void swap(List<Message> sends, List<Message> receives) {}

    /** Collective. Sends each rank its part, and returns what each has sent. */
    default double[][] allToAll(double[][] parts) {
        return parts;
    }

    /**
     * Collective. Gathers equally many values from each rank on the root, once other threads have made them. They travel during
     * whatever calls come next.
     */
    default CompletableFuture<double[]> gatherLater(CompletableFuture<double[]> own) {
        return own;
    }

    /** Returns when this rank's part in that is over. */
    default void awaitGather() {}

    /** Counts of this rank's communication so far, by name. */
    default Map<String, Long> traffic() {
        return Map.of();
    }

    /** The rank that writes files and speaks to the user. */
    default boolean isRoot() {
        return rank() == 0;
    }

    /** Collective. No rank goes on before all have come. */
    default void meet() {
        any(false);
    }

    /** Collective. Whether any rank says yes. */
    default boolean any(boolean vote) {
        return Arrays.stream(allGather(new double[] {vote ? 1 : 0})).anyMatch(value -> value != 0);
    }

    /** Collective. What the root gives, on every rank. It is below 2^53. */
    default long ofRoot(long value) {
        return (long) allGather(new double[] {(double) value})[0];
    }

    /** Collective. Equally many values from each rank, one rank's after another's. */
    default double[] allGather(double[] own) {
        double[] all = new double[size() * own.length];
        System.arraycopy(own, 0, all, rank() * own.length, own.length);
        allGather(all, IntStream.rangeClosed(0, size()).map(r -> r * own.length).toArray());
        return all;
    }
}
