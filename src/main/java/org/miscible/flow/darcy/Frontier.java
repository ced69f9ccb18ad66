package org.miscible.flow.darcy;

import java.util.Arrays;

/** A binary heap of longs, least first. The JDK's would box every face of the mesh. */
final class Frontier {
    private long[] keys = new long[256];
    private int size;

    boolean isEmpty() {
        return size == 0;
    }

    void add(long key) {
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
        }
        rise(size++, key);
    }

    /** The hole sinks to a leaf, where the last key most likely belongs. */
    long remove() {
        long least = keys[0];
        int hole = 0;
        size--;
        for (int child = 1; child < size; child = 2 * hole + 1) {
            child += keys[child + 1] < keys[child] ? 1 : 0;
            keys[hole] = keys[child];
            hole = child;
        }
        rise(hole, keys[size]);
        return least;
    }

    private void rise(int hole, long key) {
        for (; hole > 0 && keys[(hole - 1) / 2] > key; hole = (hole - 1) / 2) {
            keys[hole] = keys[(hole - 1) / 2];
        }
        keys[hole] = key;
    }
}
