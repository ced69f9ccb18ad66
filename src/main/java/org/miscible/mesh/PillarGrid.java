package org.miscible.mesh;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Columns of cells between straight pillars, as layers and corner-point grids have them. Cells are numbered column by column, and
 * then layer by layer from the top. Down a pillar, the heights of a column's active cells must not rise.
 *
 * @param plan a 2D mesh with a cell for each column and a vertex for each pillar. Only how its cells meet, and its names, count
 * @param pillars for each: x, y and z of a point on it, and how far it leans in x and in y for each unit of z
 * @param heights eight for each cell: z of its bottom at each node of its column, then of its top. A triangle's fourth is not used
 * @param active cells, each of which must have a volume
 * @param blocks absent unless the cells are pieces of a block-centred grid
 */
public record PillarGrid(
        Mesh plan,
        double[] pillars,
        int layers,
        double[] heights,
        BitSet active,
        Joints joints,
        @Nullable GridBlocks blocks) {
    /** The values of a pillar. */
    public static final int PILLAR = 5;

    /** See {@link #sliverFactor}. */
    private static final double SLIVER = 0.1;

    /** Says how active cells are joined: those that touch across a pair of pillars, and those that follow each other down a column. */
    public interface Joints {
        Joints OPEN = (cell, side, other) -> 1;

        /** The factor on the transmissibility through a side of the cell with the earlier column, or the upper one. 0 parts the two. */
        double multiplier(int cell, int side, int other);
    }

    public PillarGrid(Mesh plan, double[] pillars, int layers, double[] heights, BitSet active, Joints joints) {
        this(plan, pillars, layers, heights, active, joints, null);
    }

    public int columns() {
        return plan.cellCount();
    }

    /** The count of its layers in each of the blocks' layers; 1 without blocks. */
    public int split() {
        return blocks == null ? 1 : blocks.split();
    }

    public int cellCount() {
        return columns() * layers;
    }

    public int cell(int column, int layer) {
        return column + columns() * layer;
    }

    public int column(int cell) {
        return cell % columns();
    }

    /** From 0, at the top. */
    public int layer(int cell) {
        return cell / columns();
    }

    /** The side of a cell that faces down. The next one faces up. */
    public int bottomSide(int cell) {
        return plan.shape(column(cell)).sides();
    }

    /** At a node of the cell's column. */
    public double bottom(int cell, int node) {
        return heights[8 * cell + node];
    }

    public double top(int cell, int node) {
        return heights[8 * cell + 4 + node];
    }

    private double meanThickness(int cell) {
        double sum = 0;
        for (int node = 0; node < bottomSide(cell); node++) {
            sum += top(cell, node) - bottom(cell, node);
        }
        return sum / bottomSide(cell);
    }

    /** How many times its volume an active cell counts for in a limit on the step. None counts as thinner than a tenth of its column's mean. */
    public double sliverFactor(int cell) {
        double sum = 0;
        int count = 0;
        for (int other = column(cell); other < cellCount(); other += columns()) {
            sum += active.get(other) ? meanThickness(other) : 0;
            count += active.get(other) ? 1 : 0;
        }
        return Math.max(1, SLIVER * sum / count / meanThickness(cell));
    }

    /** Where a pillar passes a height, along x or y. */
    public double onPillar(int pillar, int axis, double z) {
        int at = PILLAR * pillar;
        return pillars[at + axis] + pillars[at + 3 + axis] * (z - pillars[at + 2]);
    }
}
