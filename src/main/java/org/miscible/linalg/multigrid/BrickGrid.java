package org.miscible.linalg.multigrid;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A box of cells that planes cut into bricks, one for each subdomain. It has three axes; in 2D the last has one cell. */
public final class BrickGrid {
    final int dimension;

    /** By axis: the index of the first cell of each layer of bricks, and the count of cells. */
    private final int[][] cuts;

    /** By axis and subdomain, the brick's layer. */
    private final int[][] layer;

    /** By axis and index, a cell's width in cells of the finest grid. */
    private final int[][] width;

    /** The subdomains by their layers, with the first axis running fastest. */
    private final int[] subdomainAt;

    private BrickGrid(int dimension, int[][] cuts, int[][] layer, int[][] width) {
        this.dimension = dimension;
        this.cuts = cuts;
        this.layer = layer;
        this.width = width;
        subdomainAt = new int[layer[0].length];
        for (int s = 0; s < subdomainAt.length; s++) {
            subdomainAt[place(s)] = s;
        }
    }

    /** Takes by axis the count of cells, and the index at which each subdomain's brick starts. */
    public static BrickGrid of(int dimension, int[] cells, int[][] starts) {
        int[][] cuts = new int[3][];
        int[][] layer = new int[3][starts[0].length];
        int[][] width = new int[3][];
        for (int a = 0; a < 3; a++) {
            cuts[a] = IntStream.concat(Arrays.stream(starts[a]), IntStream.of(cells[a]))
                    .sorted()
                    .distinct()
                    .toArray();
            for (int s = 0; s < layer[a].length; s++) {
                layer[a][s] = Arrays.binarySearch(cuts[a], starts[a][s]);
            }
            width[a] = new int[cells[a]];
            Arrays.fill(width[a], 1);
        }
        return new BrickGrid(dimension, cuts, layer, width);
    }

    private int layers(int axis) {
        return cuts[axis].length - 1;
    }

    private int place(int s) {
        return layer[0][s] + layers(0) * (layer[1][s] + layers(1) * layer[2][s]);
    }

    int cells(int axis) {
        return width[axis].length;
    }

    int cells() {
        return cells(0) * cells(1) * cells(2);
    }

    int start(int s, int axis) {
        return cuts[axis][layer[axis][s]];
    }

    int length(int s, int axis) {
        return cuts[axis][layer[axis][s] + 1] - start(s, axis);
    }

    /** The subdomain beyond a side, or -1 at a wall. Sides 2a and 2a + 1 are the low and the high one of axis a. */
    int neighbour(int s, int side) {
        int axis = side / 2;
        int step = side % 2 == 0 ? -1 : 1;
        int stride = axis == 0 ? 1 : axis == 1 ? layers(0) : layers(0) * layers(1);
        int next = layer[axis][s] + step;
        return next < 0 || next == layers(axis) ? -1 : subdomainAt[place(s) + step * stride];
    }

    /** Twice the distance from the centre of a cell to that of the one before it, or to the wall. */
    int span(int axis, int index) {
        return (index > 0 ? width[axis][index - 1] : 0) + (index < cells(axis) ? width[axis][index] : 0);
    }

    /** Whether some brick has two cells along an axis. */
    boolean canPair(int axis) {
        return cells(axis) > layers(axis);
    }

    /** Joins the cells of each brick in pairs along some axes. An odd one out stays single. */
    BrickGrid paired(boolean[] along) {
        int[][] newCuts = cuts.clone();
        int[][] newWidth = width.clone();
        for (int a = 0; a < 3; a++) {
            if (along[a]) {
                newCuts[a] = new int[cuts[a].length];
                int[] joined = new int[cells(a)];
                for (int l = 0; l < layers(a); l++) {
                    for (int i = cuts[a][l]; i < cuts[a][l + 1]; i++) {
                        joined[newCuts[a][l] + (i - cuts[a][l]) / 2] += width[a][i];
                    }
                    newCuts[a][l + 1] = newCuts[a][l] + (cuts[a][l + 1] - cuts[a][l] + 1) / 2;
                }
                newWidth[a] = Arrays.copyOf(joined, newCuts[a][layers(a)]);
            }
        }
        return new BrickGrid(dimension, newCuts, layer, newWidth);
    }

    /** The same cells in one brick. */
    BrickGrid whole() {
        return new BrickGrid(
                dimension, new int[][] {{0, cells(0)}, {0, cells(1)}, {0, cells(2)}}, new int[3][1], width);
    }
}
