package org.miscible.linalg;

import java.util.Arrays;
import org.miscible.parallel.Sizes;

/** Records of equal length, in pages that take no memory until one of their records is reserved. */
public final class Pages {
    /** A page has 2⁶ records, so that a plume's edge wastes little. */
    public static final int SMALL = 6;

    /** One page has them all. */
    public static final int WHOLE = 30;

    private static final double[] UNUSED = {};

    private final double[][] pages;
    private final int count;
    private final int length;
    private final int shift;
    private final int mask;

    public Pages(int count, int length, int shift) {
        this.count = count;
        this.length = length;
        this.shift = shift;
        mask = (1 << shift) - 1;
        pages = new double[(count >> shift) + 1][];
        Arrays.fill(pages, UNUSED);
    }

    /** The page of a record, which is made if need be. */
    public double[] reserve(int record) {
        if (page(record) == UNUSED) {
            int records = Math.min(mask + 1, count - (record & ~mask));
            pages[record >> shift] = new double[Sizes.of((long) records * length)];
        }
        return page(record);
    }

    /** The page of a record that has been reserved. */
    public double[] page(int record) {
        return pages[record >> shift];
    }

    /** Where a record starts in its page. */
    public int at(int record) {
        return (record & mask) * length;
    }
}
