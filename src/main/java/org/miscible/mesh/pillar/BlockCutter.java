package org.miscible.mesh.pillar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.PillarGrid;
import org.miscible.mesh.Shape;
import org.miscible.mesh.UnstructuredMesh;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Sizes;

/** Makes a {@link PillarGrid} of blocks, with a column for each of the {@link Pieces} of each outline. */
public final class BlockCutter {
    /** An outline has no area or crosses itself, or overlaps another. */
    public static final class ShapeException extends RuntimeException {
        private static final long serialVersionUID = 1;

        public final int outline;

        ShapeException(int outline) {
            this.outline = outline;
        }
    }

    /** Says whether two blocks that touch are joined. */
    public interface Neighbours {
        boolean test(int block, int other);
    }

    /** The ends of an edge are one vertex if it is shorter than this share of the outline's perimeter. */
    private static final double SHORTEST_EDGE = 1e-7;

    private final GridBlocks.Outlines outlines;

    /** For each corner of those, its vertex in the plan. */
    private final int[] vertexOf;

    private final double[] coordinates;

    /** For each column. */
    private final int[] outlineOf;

    private final int[] corners;
    private final double[] shares;
    private final Mesh plan;

    /**
     * @param xy of each vertex
     * @param polygons the vertices of each outline, in either direction
     * @param rows see {@link GridBlocks.Outlines}
     */
    public BlockCutter(double[] xy, int[][] polygons, int rows) {
        int[][] rings = rings(xy, polygons);
        int[] given = Arrays.stream(rings).flatMapToInt(Arrays::stream).toArray();
        int[] used = Arrays.stream(given).sorted().distinct().toArray();
        vertexOf = Arrays.stream(given)
                .map(vertex -> Arrays.binarySearch(used, vertex))
                .toArray();
        coordinates = new double[3 * used.length];
        Arrays.setAll(coordinates, k -> k % 3 == 2 ? 0 : xy[2 * used[k / 3] + k % 3]);
        double[] around = new double[2 * given.length];
        Arrays.setAll(around, k -> xy[2 * given[k / 2] + k % 2]);
        int[] first =
                Layout.starts(Arrays.stream(rings).mapToInt(ring -> ring.length).toArray());
        outlines = new GridBlocks.Outlines(rows, first, around, new int[given.length]);

        List<int[]> pieces = new ArrayList<>();
        IntStream.Builder owners = IntStream.builder();
        for (int outline = 0; outline < rings.length; outline++) {
            for (int[] piece : new Pieces(outlines).of(outline)) {
                pieces.add(piece);
                owners.add(outline);
            }
        }
        outlineOf = owners.build().toArray();
        corners = pieces.stream()
                .flatMapToInt(ring -> ring.length == 3
                        ? IntStream.of(ring[0], ring[1], ring[2], -1)
                        : IntStream.of(ring[0], ring[1], ring[3], ring[2]))
                .toArray();
        shares = new double[outlineOf.length];
        Arrays.setAll(shares, column -> area(pieces.get(column)) / outlines.area(outlineOf[column]));
        int[] vertices = Arrays.stream(corners)
                .map(corner -> corner < 0 ? -1 : vertexOf[corner])
                .toArray();
        try {
            plan = new UnstructuredMesh(Shape.QUADRILATERAL, 1, coordinates, vertices, face -> List.of(), name -> true);
        } catch (UnstructuredMesh.OverlapException e) {
            throw new ShapeException(outlineOf[e.cell]);
        }
        findNeighbours();
    }

    /** Counterclockwise, and without edges of no length, which Voronoi grids have wherever four cells meet. */
    private static int[][] rings(double[] xy, int[][] polygons) {
        int[] merged = IntStream.range(0, xy.length / 2).toArray();
        for (int[] polygon : polygons) {
            double[] lengths = new double[polygon.length];
            Arrays.setAll(lengths, k -> {
                int next = polygon[(k + 1) % polygon.length];
                return Math.hypot(xy[2 * next] - xy[2 * polygon[k]], xy[2 * next + 1] - xy[2 * polygon[k] + 1]);
            });
            double shortest = SHORTEST_EDGE * Arrays.stream(lengths).sum();
            for (int k = 0; k < polygon.length; k++) {
                if (lengths[k] < shortest) {
                    merged[root(merged, polygon[(k + 1) % polygon.length])] = root(merged, polygon[k]);
                }
            }
        }
        int[][] rings = new int[polygons.length][];
        Arrays.setAll(rings, outline -> {
            int[] all = Arrays.stream(polygons[outline])
                    .map(vertex -> root(merged, vertex))
                    .toArray();
            int[] ring = IntStream.range(0, all.length)
                    .filter(k -> all[k] != all[(k + 1) % all.length])
                    .map(k -> all[k])
                    .toArray();
            return isClockwise(xy, ring)
                    ? IntStream.range(0, ring.length)
                            .map(k -> ring[ring.length - 1 - k])
                            .toArray()
                    : ring;
        });
        return rings;
    }

    private static int root(int[] merged, int vertex) {
        int root = vertex;
        while (merged[root] != root) {
            root = merged[root];
        }
        return root;
    }

    private static boolean isClockwise(double[] xy, int[] ring) {
        double sum = 0;
        for (int k = 0; k < ring.length; k++) {
            int next = ring[(k + 1) % ring.length];
            sum += (xy[2 * next] - xy[2 * ring[k]])
                    * (xy[2 * next + 1] + xy[2 * ring[k] + 1] - 2 * xy[2 * ring[0] + 1]);
        }
        return sum > 0;
    }

    private double area(int[] ring) {
        return outlines.area(ring[0], ring[1], ring[2])
                + (ring.length == 3 ? 0 : outlines.area(ring[0], ring[2], ring[3]));
    }

    private void findNeighbours() {
        Arrays.fill(outlines.beside(), -1);
        for (int column = 0; column < outlineOf.length; column++) {
            Shape shape = plan.shape(column);
            for (int side = 0; side < shape.sides(); side++) {
                int other = plan.neighbour(column, side);
                if (other >= 0 && outlineOf[other] != outlineOf[column]) {
                    int a = corners[4 * column + shape.sideNode(side, 0)];
                    int b = corners[4 * column + shape.sideNode(side, 1)];
                    outlines.beside()[outlines.next(outlineOf[column], a) == b ? a : b] = outlineOf[other];
                }
            }
        }
    }

    /** The levels are the top of each outline, and then the bottom of each block. */
    public PillarGrid grid(double[] levels, IntPredicate isActive, Neighbours joined) {
        int layers = levels.length / outlines.count() - 1;
        GridBlocks blocks = new GridBlocks(outlines, layers, 1, outlineOf, corners, new double[0], shares);
        double[] pillars = new double[PillarGrid.PILLAR * plan.vertexCount()];
        for (int vertex = 0; vertex < plan.vertexCount(); vertex++) {
            System.arraycopy(coordinates, 3 * vertex, pillars, PillarGrid.PILLAR * vertex, 2);
        }
        double[] heights = new double[Sizes.of(8L * layers * outlineOf.length)];
        BitSet active = new BitSet();
        for (int cell = 0; cell < heights.length / 8; cell++) {
            int block = blocks.of(cell);
            if (isActive.test(block)) {
                active.set(cell);
                Arrays.fill(heights, 8 * cell, 8 * cell + 4, levels[block + outlines.count()]);
                Arrays.fill(heights, 8 * cell + 4, 8 * cell + 8, levels[block]);
            }
        }
        PillarGrid.Joints joints = (cell, side, other) ->
                blocks.of(cell) == blocks.of(other) || joined.test(blocks.of(cell), blocks.of(other)) ? 1 : 0;
        return new PillarGrid(plan, pillars, layers, heights, active, joints, blocks);
    }
}
