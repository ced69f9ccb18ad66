package org.miscible.formats.gmsh;

import java.util.Arrays;
import java.util.function.IntFunction;

/** Finds numbered items by a key of a few longs. It stores no keys, so it takes 8 bytes an item where a HashMap takes 150. */
final class KeyIndex {
    private final IntFunction<long[]> keyOf;
    private final int[] slots;

    KeyIndex(int mostItems, IntFunction<long[]> keyOf) {
        this.keyOf = keyOf;
        slots = new int[2 * mostItems + 1];
        Arrays.fill(slots, -1);
    }

    /** The item with a key, or -1. */
    int find(long... key) {
        return slots[slot(key)];
    }

    /** Returns the first item that was added with this one's key: itself, if the key is new. */
    int add(int item) {
        int slot = slot(keyOf.apply(item));
        slots[slot] = slots[slot] < 0 ? item : slots[slot];
        return slots[slot];
    }

    private int slot(long[] key) {
        long hash = 0;
        for (long part : key) {
            hash = (Long.rotateLeft(hash, 29) ^ part) * 0x9E3779B97F4A7C15L;
        }
        int slot = (int) (((hash >>> 32) * slots.length) >>> 32);
        while (slots[slot] >= 0 && !Arrays.equals(keyOf.apply(slots[slot]), key)) {
            slot = (slot + 1) % slots.length;
        }
        return slot;
    }
}
