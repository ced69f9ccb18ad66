package org.miscible.parallel;

/** The reader's ghosts from slot {@code first} on are the owner's {@code items}. */
record Link(int owner, int reader, int first, int[] items) {
    /** Copies the items' blocks out of the owner's values, one after another. */
    void pack(double[] owned, int block, double[] into, int at) {
        if (block == 1) {
            for (int k = 0; k < items.length; k++) {
                into[at + k] = owned[items[k]];
            }
        } else {
            for (int k = 0; k < items.length; k++) {
                System.arraycopy(owned, items[k] * block, into, at + k * block, block);
            }
        }
    }

    /** Copies the blocks of the items that have their bit set into the reader's ghosts, and sets the bits of those. */
    void packChanged(double[] owned, long[] changed, int block, double[] into, long[] marks) {
        for (int k = 0; k < items.length; k++) {
            if ((changed[items[k] >> 6] >> items[k] & 1) != 0) {
                System.arraycopy(owned, items[k] * block, into, (first + k) * block, block);
                marks[(first + k) >> 6] |= 1L << (first + k);
            }
        }
    }

    void markAll(long[] marks) {
        for (int slot = first; slot < first + items.length; slot++) {
            marks[slot >> 6] |= 1L << slot;
        }
    }
}
