package org.miscible.mesh.domain;

import org.miscible.mesh.Mesh;

/**
 * The connections of one subdomain's cells, each from a cell to a neighbour or to the boundary. Connection k is also entry k of
 * a vector on connections, such as the flows; see {@link Domain#newConnectionVector}. Only the kernels of a box may take it
 * that k is a cell's side.
 *
 * @param perCell see {@link Mesh#connectionsOfCell}
 * @param neighbour for those of owned cells, the slot at the other end, or the complement (~) of the boundary's part
 * @param back for those of owned cells, {@link Mesh#reverse}
 * @param face for those of owned cells, {@link Mesh#face}
 * @param side for those of ghosts too, {@link Mesh#side}
 */
public record Connections(int perCell, int[] neighbour, byte[] back, int[] face, byte[] side) {
    /** Of the owned cells. */
    public int count() {
        return neighbour.length;
    }

    public int first(int slot) {
        return slot * perCell;
    }

    /** One past a cell's last. */
    public int end(int slot) {
        return (slot + 1) * perCell;
    }

    /** The slot that a connection starts from. */
    public int cell(int k) {
        return k / perCell;
    }

    /** Where a connection stands in its cell's list. */
    public int position(int k) {
        return k % perCell;
    }

    public int neighbour(int k) {
        return neighbour[k];
    }

    /** The position of its reverse. */
    public int back(int k) {
        return back[k];
    }

    /** The same connection, seen from the neighbour. */
    public int reverse(int k) {
        return first(neighbour[k]) + back[k];
    }

    public boolean isPadding(int k) {
        return k < face.length && face[k] == Mesh.NO_FACE;
    }

    public int side(int k) {
        return side[k];
    }

    /** The sum of a vector's positive entries over a cell's connections, added to a start. */
    public double positiveSum(double start, double[] values, int slot) {
        double sum = start;
        for (int k = first(slot); k < end(slot); k++) {
            sum += Math.max(0, values[k]);
        }
        return sum;
    }
}
