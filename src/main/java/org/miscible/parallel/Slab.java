package org.miscible.parallel;

import java.util.Arrays;

/**
 * One rank's part of an array that is cut into consecutive runs of whole pages, so that each rank can write its own to a file.
 *
 * @param shape of the whole array, with the last axis fastest
 * @param first the index in the whole array of the first of the values
 */
public record Slab(long[] shape, int first, double[] values) {
    /** In values: 4 KiB. Hosts that write into one page of a file on NFS may undo each other's work. */
    public static final int PAGE = 512;

    public static Slab filled(Ranks ranks, long[] shape, double filler) {
        int[] starts = starts(ranks, shape);
        double[] values = new double[starts[ranks.rank() + 1] - starts[ranks.rank()]];
        Arrays.fill(values, filler);
        return new Slab(shape, starts[ranks.rank()], values);
    }

    /** Where each rank's slab starts, and where the last ends. */
    public static int[] starts(Ranks ranks, long[] shape) {
        int length = length(shape);
        long pages = (length + PAGE - 1L) / PAGE;
        int[] starts = new int[ranks.size() + 1];
        for (int r = 0; r < starts.length; r++) {
            starts[r] = (int) Math.min(length, (r * pages + ranks.size() - 1) / ranks.size() * PAGE);
        }
        return starts;
    }

    public static int length(long[] shape) {
        long length = 1;
        for (long axis : shape) {
            length = Math.multiplyExact(length, axis);
        }
        return Sizes.of(length);
    }

    /** Collective. The whole of a small array. */
    public double[] whole(Ranks ranks) {
        double[] whole = new double[length(shape)];
        System.arraycopy(values, 0, whole, first, values.length);
        ranks.allGather(whole, starts(ranks, shape));
        return whole;
    }
}
