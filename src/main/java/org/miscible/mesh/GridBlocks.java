package org.miscible.mesh;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The blocks of a block-centred grid such as MODFLOW's, which the cells of a {@link PillarGrid} are pieces of. A block is a polygon
 * with a level top and bottom. It meets those of its own layer with whole sides, however high they lie. Blocks are numbered outline
 * by outline, and then layer by layer from the top.
 *
 * @param split the count of the grid's layers in each layer of blocks
 * @param outlineOf each of the grid's columns
 * @param corners four for each column: where the nodes of its unrefined ancestor stand in {@link Outlines#xy}
 * @param weights 4 × 4 for each column: the weights of those corners at each of its nodes. Empty if it is not refined
 * @param shares of its outline's area that each column has
 */
public record GridBlocks(
        Outlines outlines, int layers, int split, int[] outlineOf, int[] corners, double[] weights, double[] shares) {
    /**
     * The blocks of one layer, seen from above.
     *
     * @param rows that they lie in, from the north; 0 if they have none
     * @param first the first corner of each, and the count of all
     * @param xy of the corners, which go counterclockwise
     * @param beside for each corner, the outline across the edge that starts there, or -1
     */
    public record Outlines(int rows, int[] first, double[] xy, int[] beside) {
        public int count() {
            return first.length - 1;
        }

        /** The outlines in each row; all of them if they have no rows. */
        public int columns() {
            return count() / Math.max(1, rows);
        }

        /** The corner after one. */
        public int next(int outline, int corner) {
            return corner + 1 < first[outline + 1] ? corner + 1 : first[outline];
        }

        public double length(int from, int to) {
            return distance(xy[2 * to] - xy[2 * from], xy[2 * to + 1] - xy[2 * from + 1]);
        }

        /** Many times faster than Math.hypot, and with the same bits on every machine. */
        public static double distance(double dx, double dy) {
            return Math.sqrt(dx * dx + dy * dy);
        }

        /** Of the triangle between three corners; negative if they go clockwise. */
        public double area(int a, int b, int c) {
            return ((xy[2 * b] - xy[2 * a]) * (xy[2 * c + 1] - xy[2 * a + 1])
                            - (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c] - xy[2 * a]))
                    / 2;
        }

        public double area(int outline) {
            double area = 0;
            for (int k = first[outline] + 2; k < first[outline + 1]; k++) {
                area += area(first[outline], k - 1, k);
            }
            return area;
        }

        /** A block as MODFLOW writes it, such as (2, 7, 16). */
        public String name(int block) {
            int outline = block % count();
            int columns = columns();
            return "(" + (block / count() + 1) + ", " + (rows == 0 ? "" : (outline / columns + 1) + ", ")
                    + (outline % columns + 1) + ")";
        }
    }

    public int count() {
        return layers * outlines.count();
    }

    /** The block that a cell lies in. */
    public int of(int cell) {
        return outlineOf[cell % outlineOf.length] + outlines.count() * (cell / outlineOf.length / split);
    }

    /** Of its block's volume. */
    public double share(int cell) {
        return shares[cell % outlineOf.length] / split;
    }

    /** Whether any block has several cells. Otherwise the two have the same numbers. */
    public boolean areCut() {
        return outlineOf.length > outlines.count();
    }

    /** A value for each cell, from one for each block. */
    public double[] spread(double[] ofBlocks) {
        double[] values = new double[outlineOf.length * layers * split];
        Arrays.setAll(values, cell -> ofBlocks[of(cell)]);
        return values;
    }

    /** The mean by volume of a value in each block. */
    public double[] means(IntToDoubleFunction ofCell) {
        double[] means = new double[count()];
        for (int cell = 0; cell < outlineOf.length * layers * split; cell++) {
            means[of(cell)] += share(cell) * ofCell.applyAsDouble(cell);
        }
        return means;
    }
}
