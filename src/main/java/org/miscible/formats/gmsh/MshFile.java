package org.miscible.formats.gmsh;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * What a Gmsh file holds. Nodes and elements are counted from 0 in its order, and their tags are the numbers that it gives.
 *
 * @param groups the numbers of an owner's physical groups, perhaps with a sign
 * @param groupNames those of each group, the latest first
 * @param notes where the file contradicts itself harmlessly
 * @param losses where it shows that elements are lost
 */
record MshFile(
        Path path,
        boolean version4,
        long[] nodeTags,
        double[] xyz,
        Elements elements,
        IntFunction<int[]> groups,
        Map<DimTag, List<String>> groupNames,
        List<String> notes,
        List<String> losses) {
    /** The dimension of a name in MSH 2.0, which gives none. */
    static final int ANY_DIMENSION = -1;

    /** An entity or a physical group, as Gmsh names it. */
    record DimTag(int dimension, int number) {}

    /**
     * @param owners what gives each its physical groups: a group in MSH 2, and an entity in 4.1
     * @param starts where the tags of each one's nodes begin in {@code nodes}, in Gmsh's order
     */
    record Elements(long[] tags, List<MshType> types, int[] owners, int[] starts, long[] nodes) {
        long node(int element, int k) {
            return nodes[starts[element] + k];
        }

        /** The tags of its nodes, ascending: the same for every listing of one cell or face. */
        long[] key(int element) {
            long[] key = Arrays.copyOfRange(nodes, starts[element], starts[element + 1]);
            Arrays.sort(key);
            return key;
        }
    }
}
