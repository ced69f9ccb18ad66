package org.miscible.store.checkpoint;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.miscible.linalg.sparse.Groups;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.PillarGrid;
import org.miscible.model.field.CellField;
import org.miscible.state.State;

/** The active blocks as ParaView's cells. One with three or four true corners is one of those; any other is drawn as its pieces. */
final class BlockShapes {
    /** An outline goes straight on at a corner whose sine is below this. */
    private static final double STRAIGHT = 1e-6;

    private static final int WEDGE = 8;
    private static final int HEXAHEDRON = 9;

    /** For each shape. */
    final int[] block;

    final double[] points;

    /** For each shape its type, then its points. */
    final int[] topology;

    private final Mesh mesh;
    private final GridBlocks blocks;

    BlockShapes(Mesh mesh) {
        this.mesh = mesh;
        PillarGrid grid = mesh.pillars().orElseThrow();
        blocks = mesh.blocks().orElseThrow();
        GridBlocks.Outlines outlines = blocks.outlines();
        Groups columns = Groups.byKey(blocks.outlineOf(), 0, outlines.count());
        List<List<int[]>> rings = IntStream.range(0, outlines.count())
                .mapToObj(outline -> rings(outline, columns))
                .toList();
        IntStream.Builder owners = IntStream.builder();
        IntStream.Builder nodes = IntStream.builder();
        DoubleStream.Builder xyz = DoubleStream.builder();
        for (int own = 0, point = 0; own < blocks.count(); own++) {
            int outline = own % outlines.count();
            int highest =
                    grid.cell(columns.members()[columns.start()[outline]], own / outlines.count() * blocks.split());
            int lowest = highest + (blocks.split() - 1) * grid.columns();
            for (int[] ring : mesh.isActive(highest) ? rings.get(outline) : List.<int[]>of()) {
                owners.add(own);
                nodes.add(ring.length == 3 ? WEDGE : HEXAHEDRON);
                for (int k = 0; k < 2 * ring.length; k++) {
                    int corner = ring[k % ring.length];
                    // The first triangle of VTK's wedge faces away from the second, but a hexahedron's first side faces
                    // its last.
                    boolean low = (k < ring.length) == (ring.length == 4);
                    xyz.add(outlines.xy()[2 * corner])
                            .add(outlines.xy()[2 * corner + 1])
                            .add(low ? grid.bottom(lowest, 0) : grid.top(highest, 0));
                    nodes.add(point++);
                }
            }
        }
        block = owners.build().toArray();
        topology = nodes.build().toArray();
        points = xyz.build().toArray();
    }

    /** The corners of an outline's shapes, counterclockwise. */
    private List<int[]> rings(int outline, Groups columns) {
        GridBlocks.Outlines outlines = blocks.outlines();
        IntStream.Builder turning = IntStream.builder();
        boolean convex = true;
        for (int a = outlines.first()[outline]; a < outlines.first()[outline + 1]; a++) {
            int b = outlines.next(outline, a);
            int c = outlines.next(outline, b);
            double sine = 2 * outlines.area(a, b, c) / (outlines.length(a, b) * outlines.length(b, c));
            convex &= sine > -STRAIGHT;
            if (sine > STRAIGHT) {
                turning.add(b);
            }
        }
        int[] ring = turning.build().toArray();
        if (convex && (ring.length == 3 || ring.length == 4)) {
            return List.<int[]>of(ring);
        }
        return Arrays.stream(columns.members(), columns.start()[outline], columns.start()[outline + 1])
                .mapToObj(column -> Arrays.stream(blocks.corners(), 4 * column, 4 * column + 4)
                        .filter(corner -> corner >= 0)
                        .sorted()
                        .boxed()
                        .toList())
                .distinct()
                .map(corners -> corners.stream().mapToInt(Integer::intValue).toArray())
                .toList();
    }

    /** For each shape, from a value for each block. */
    double[] of(double[] values) {
        return Arrays.stream(block).mapToDouble(own -> values[own]).toArray();
    }

    /** The mean Darcy velocity in the wet part of each shape's block, from that in each active cell. */
    double[] velocity(int[] cells, double[] ofCells, State state) {
        CellField saturation = state.saturation(mesh);
        double[] sums = new double[3 * blocks.count()];
        for (int k = 0; k < ofCells.length; k++) {
            int cell = cells[k / 3];
            double wet = saturation == null || k % 3 == 2 ? 1 : saturation.at(cell);
            sums[3 * blocks.of(cell) + k % 3] += wet > 0 ? blocks.share(cell) * ofCells[k] / wet : 0;
        }
        double[] velocity = new double[3 * block.length];
        Arrays.setAll(velocity, k -> sums[3 * block[k / 3] + k % 3]);
        return velocity;
    }
}
