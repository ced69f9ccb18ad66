package org.miscible.fem;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.miscible.mesh.Mesh;

/**
 * Samples nodal fields of one mesh at the nodes of another. That is exact, jumps included, if each cell of the target
 * lies within one cell of the source.
 */
public final class Transfer {
    private final int sourceNodes;

    /** For each node of each cell of the target: the source's cell there, or -1. */
    private final int[] cell;

    /** The source's basis there, by node and then by cell: one array of them all would be too long on a large mesh. */
    private final double[][] basis;

    public Transfer(Mesh source, Mesh target) {
        sourceNodes = source.shape().nodes();
        int targetNodes = target.shape().nodes();
        cell = new int[target.cellCount() * targetNodes];
        basis = new double[targetNodes][target.cellCount() * sourceNodes];
        Arrays.fill(cell, -1);
        Locator locator = new Locator(source);
        double[] centre = new double[3 * targetNodes];
        double[] corners = new double[3 * targetNodes];
        for (int c = 0; c < target.cellCount(); c++) {
            target.centre(c, centre);
            Locator.Hit middle = target.isActive(c) ? locator.findOne(centre, -1) : null;
            target.corners(c, corners);
            for (int i = 0; middle != null && i < targetNodes; i++) {
                // The widths of two columns mean nothing, so they meet on their axes.
                corners[3 * i + 1] = target.isColumn() ? 0 : corners[3 * i + 1];
                Locator.Hit hit = nearest(locator, Arrays.copyOfRange(corners, 3 * i, 3 * i + 3), centre, middle);
                cell[c * targetNodes + i] = hit.cell();
                System.arraycopy(hit.basis(), 0, basis[i], c * sourceNodes, sourceNodes);
            }
        }
    }

    /** A node just outside the source, as on a curved boundary, moves toward its cell's centre until it is inside. */
    private static Locator.Hit nearest(Locator locator, double[] node, double[] centre, Locator.Hit middle) {
        double[] point = new double[3];
        for (double share = 0; share < 1; share = Math.max(1 / 64.0, 2 * share)) {
            for (int a = 0; a < 3; a++) {
                point[a] = node[a] + share * (centre[a] - node[a]);
            }
            Locator.Hit hit = locator.findOne(point, middle.cell());
            if (hit != null) {
                return hit;
            }
        }
        return middle;
    }

    /** Whether the centre of any active cell of the target lies in the source. */
    public static boolean overlap(Mesh source, Mesh target) {
        Locator locator = new Locator(source);
        double[] centre = new double[3 * target.shape().nodes()];
        return IntStream.range(0, target.cellCount()).filter(target::isActive).anyMatch(c -> {
            target.centre(c, centre);
            return locator.findOne(centre, -1) != null;
        });
    }

    /** Both fields have the program's order of nodes. NaN in cells whose centre lies outside the source. */
    public double[] sample(double[] nodal) {
        double[] values = new double[cell.length];
        for (int k = 0; k < values.length; k++) {
            values[k] = cell[k] < 0 ? Double.NaN : 0;
            double[] weights = basis[k % basis.length];
            int at = k / basis.length * sourceNodes;
            for (int i = 0; i < sourceNodes && cell[k] >= 0; i++) {
                values[k] += weights[at + i] * nodal[cell[k] * sourceNodes + i];
            }
        }
        return values;
    }
}
