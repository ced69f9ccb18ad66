package org.miscible.mesh.halving;

import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.PillarGrid;
import org.miscible.mesh.Shape;
import org.miscible.parallel.Sizes;

/**
 * Halves a {@link PillarGrid}: its plan, and each layer. New pillars stand midway between the old ones, and new corners midway in
 * height. Where pillars are not parallel and layers dip, a new corner thus lies a little beside its parent's straight edge.
 */
final class PillarHalving {
    private final PillarGrid coarse;
    private final Halving plan;
    private final int columns;

    PillarHalving(PillarGrid coarse) {
        this.coarse = coarse;
        plan = new Halving(coarse.plan());
        columns = plan.fine().cellCount();
    }

    int parent(int cell) {
        return coarse.cell(plan.parent(cell % columns), cell / columns / 2);
    }

    /** Layers count from the top, but {@link Children} from the bottom. */
    int childIndex(int cell) {
        return plan.childIndex(cell % columns) + (cell / columns % 2 == 0 ? 4 : 0);
    }

    PillarGrid split() {
        double[] heights = new double[8 * 8 * coarse.cellCount()];
        BitSet active = new BitSet();
        for (int cell = 0; cell < 8 * coarse.cellCount(); cell++) {
            int parent = parent(cell);
            boolean upper = cell / columns % 2 == 0;
            int[] sets = nodesOf(cell % columns);
            for (int i = 0; i < sets.length; i++) {
                double bottom = mean(sets[i], node -> coarse.bottom(parent, node));
                double top = mean(sets[i], node -> coarse.top(parent, node));
                double middle = (bottom + top) / 2;
                heights[8 * cell + i] = upper ? middle : bottom;
                heights[8 * cell + 4 + i] = upper ? top : middle;
                if (coarse.active().get(parent) && heights[8 * cell + 4 + i] > heights[8 * cell + i]) {
                    active.set(cell);
                }
            }
        }
        GridBlocks blocks = coarse.blocks();
        return new PillarGrid(
                plan.fine(),
                pillars(),
                2 * coarse.layers(),
                heights,
                active,
                this::multiplier,
                blocks == null ? null : split(blocks));
    }

    private GridBlocks split(GridBlocks blocks) {
        int[] outlineOf = new int[columns];
        int[] corners = new int[4 * columns];
        double[] weights = new double[Sizes.of(16L * columns)];
        double[] shares = new double[columns];
        for (int column = 0; column < columns; column++) {
            int parent = plan.parent(column);
            outlineOf[column] = blocks.outlineOf()[parent];
            System.arraycopy(blocks.corners(), 4 * parent, corners, 4 * column, 4);
            shares[column] = blocks.shares()[parent] * area(plan.fine(), column) / area(coarse.plan(), parent);
            int[] sets = nodesOf(column);
            for (int e = 0; e < 4 * sets.length; e++) {
                int corner = e % 4;
                weights[16 * column + e] = mean(
                        sets[e / 4],
                        node -> blocks.weights().length > 0
                                ? blocks.weights()[16 * parent + 4 * node + corner]
                                : node == corner ? 1 : 0);
            }
        }
        return new GridBlocks(
                blocks.outlines(), blocks.layers(), 2 * blocks.split(), outlineOf, corners, weights, shares);
    }

    /** Half the cross product of the diagonals, or of two edges of a triangle. */
    private static double area(Mesh plan, int column) {
        double[] p = new double[12];
        plan.corners(column, p);
        int far = plan.shape(column) == Shape.TRIANGLE ? 3 : 9;
        return Math.abs((p[far] - p[0]) * (p[7] - p[4]) - (p[far + 1] - p[1]) * (p[6] - p[3])) / 2;
    }

    /** For each node of a fine column, the set of its parent's nodes that it lies between. */
    private int[] nodesOf(int column) {
        return Children.of(coarse.plan(), plan.parent(column))[plan.childIndex(column)];
    }

    /** A plain sum, so that the two columns beside an edge get the same bits, and heights keep their order down a pillar. */
    private static double mean(int set, IntToDoubleFunction ofNode) {
        double sum = 0;
        for (int rest = set; rest != 0; rest &= rest - 1) {
            sum += ofNode.applyAsDouble(Integer.numberOfTrailingZeros(rest));
        }
        return sum / Integer.bitCount(set);
    }

    private double[] pillars() {
        Mesh fine = plan.fine();
        double[] pillars = new double[PillarGrid.PILLAR * fine.vertexCount()];
        for (int column = 0; column < columns; column++) {
            int[] sets = nodesOf(column);
            for (int i = 0; i < sets.length; i++) {
                place(plan.parent(column), sets[i], pillars, PillarGrid.PILLAR * fine.vertex(column, i));
            }
        }
        return pillars;
    }

    /** The pillar that lies, at every height, in the middle of a set of a column's. */
    private void place(int column, int set, double[] pillars, int at) {
        for (int k = 2; k < PillarGrid.PILLAR; k++) {
            int part = k;
            pillars[at + k] = mean(
                    set,
                    node -> coarse.pillars()[PillarGrid.PILLAR * coarse.plan().vertex(column, node) + part]);
        }
        for (int a = 0; a < 2; a++) {
            int axis = a;
            pillars[at + a] =
                    mean(set, node -> coarse.onPillar(coarse.plan().vertex(column, node), axis, pillars[at + 2]));
        }
    }

    /**
     * A multiplier m adds 1/m − 1 times the resistance between two cells' centres. That halves, so a barrier keeps its resistance
     * with 1/m' − 1 = 2 (1/m − 1). A child's side that lies on its parent's has the same number.
     */
    private double multiplier(int cell, int side, int other) {
        int parent = parent(cell);
        int across = parent(other);
        boolean upright = cell % columns != other % columns;
        if (parent == across || (upright && coarse.column(parent) == coarse.column(across))) {
            return 1;
        }
        double m = coarse.joints().multiplier(parent, side, across);
        return m < 1 ? m / (2 - m) : m;
    }
}
