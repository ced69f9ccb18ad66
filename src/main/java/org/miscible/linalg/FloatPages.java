package org.miscible.linalg;

import java.util.Arrays;

/** Records in single precision, 64 to a page. A page takes no memory until one of its records is reserved. */
public final class FloatPages {
    private static final float[] UNUSED = {};

    private final float[][] pages;
    private final int length;

    public FloatPages(int count, int length) {
        this.length = length;
        pages = new float[(count >> 6) + 1][];
        Arrays.fill(pages, UNUSED);
    }

    /** The page of a record, which is made if need be. */
    public float[] reserve(int record) {
        if (page(record) == UNUSED) {
            pages[record >> 6] = new float[64 * length];
        }
        return page(record);
    }

    /** The page of a record that has been reserved. */
    public float[] page(int record) {
        return pages[record >> 6];
    }

    /** Where a record starts in its page. */
    public int at(int record) {
        return (record & 63) * length;
    }
}
