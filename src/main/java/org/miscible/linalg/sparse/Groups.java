package org.miscible.linalg.sparse;

import org.miscible.parallel.Layout;

/** A stable counting sort: group g has the members from {@code start[g]} to {@code start[g + 1]}, in ascending order. */
public record Groups(int[] start, int[] members) {
    /** Group g gets the indices whose key is {@code first + g}. Other keys are left out. */
    public static Groups byKey(int[] keys, int first, int groups) {
        int[] counts = new int[groups];
        for (int key : keys) {
            if (key >= first && key - first < groups) {
                counts[key - first]++;
            }
        }
        int[] start = Layout.starts(counts);
        int[] members = new int[start[groups]];
        for (int i = 0; i < keys.length; i++) {
            int group = keys[i] - first;
            if (group >= 0 && group < groups) {
                members[start[group + 1] - counts[group]--] = i;
            }
        }
        return new Groups(start, members);
    }
}
