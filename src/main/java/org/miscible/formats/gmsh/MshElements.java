package org.miscible.formats.gmsh;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.miscible.parallel.Sizes;

/** The elements of an MSH file, counted from 0 in its order. The arrays grow with what is read, not with what is promised. */
final class MshElements {
    private static final MshType[] TYPES = MshType.values();

    private long[] tags = new long[16];
    private byte[] types = new byte[16];
    private int[] owners = new int[16];
    private int[] starts = new int[17];
    private long[] nodes = new long[64];
    private int count;

    /** The tags of its nodes are the first of {@code corners}. */
    void add(long tag, MshType type, int owner, long[] corners) {
        if (count == tags.length) {
            tags = Arrays.copyOf(tags, Sizes.grown(count));
            types = Arrays.copyOf(types, tags.length);
            owners = Arrays.copyOf(owners, tags.length);
            starts = Arrays.copyOf(starts, tags.length + 1);
        }
        starts[count + 1] = starts[count] + type.nodes;
        if (starts[count + 1] > nodes.length) {
            nodes = Arrays.copyOf(nodes, Sizes.grown(starts[count + 1]));
        }
        System.arraycopy(corners, 0, nodes, starts[count], type.nodes);
        tags[count] = tag;
        types[count] = (byte) Arrays.binarySearch(TYPES, type);
        owners[count++] = owner;
    }

    int count() {
        return count;
    }

    IntStream ofDimension(int dimension) {
        return IntStream.range(0, count).filter(element -> type(element).dimension == dimension);
    }

    long tag(int element) {
        return tags[element];
    }

    MshType type(int element) {
        return TYPES[types[element]];
    }

    /** What gives an element its groups; see {@link MshFile#groups}. */
    int owner(int element) {
        return owners[element];
    }

    /** The tag of one of an element's nodes, in Gmsh's order. */
    long node(int element, int k) {
        return nodes[starts[element] + k];
    }

    /** The tags of all, ascending: the same for every listing of one cell or face. */
    long[] key(int element) {
        long[] key = Arrays.copyOfRange(nodes, starts[element], starts[element + 1]);
        Arrays.sort(key);
        return key;
    }
}
