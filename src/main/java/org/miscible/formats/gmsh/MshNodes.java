package org.miscible.formats.gmsh;

import java.util.Arrays;
import org.miscible.model.InputException;
import org.miscible.parallel.Sizes;

/** The nodes of an MSH file, counted from 0 in its order. The arrays grow with what is read, not with what is promised. */
final class MshNodes {
    private long[] tags = new long[16];
    private double[] xyz = new double[3 * 16];
    private int count;

    void add(long tag, double x, double y, double z) {
        if (count == tags.length) {
            tags = Arrays.copyOf(tags, Sizes.grown(count));
            xyz = Arrays.copyOf(xyz, 3 * tags.length);
        }
        tags[count] = tag;
        xyz[3 * count] = x;
        xyz[3 * count + 1] = y;
        xyz[3 * count + 2] = z;
        count++;
    }

    int count() {
        return count;
    }

    long tag(int node) {
        return tags[node];
    }

    double coordinate(int node, int axis) {
        return xyz[3 * node + axis];
    }

    MshIndex byTag() {
        MshIndex index = new MshIndex(count, node -> new long[] {tags[node]});
        for (int node = 0; node < count; node++) {
            if (index.add(node) != node) {
                throw new InputException("node " + tags[node] + " is defined twice. If the file was joined from"
                        + " several, merge them in Gmsh instead.");
            }
        }
        return index;
    }
}
