package org.miscible.mesh.domain;

import org.miscible.mesh.Mesh;
import org.miscible.parallel.Collector;

/**
 * One subdomain's view of the mesh: the cells that it owns, then as ghosts the cells that share a face with them.
 *
 * @param cell the user's number of the cell in each slot
 */
public record Patch(int owned, int[] cell, Connections connections) {
    public int[] neighbour() {
        return connections.neighbour();
    }

    public int[] face() {
        return connections.face();
    }

    /** Stores the outward flux of side k as its face's, unless the cell across it is the one to do so. */
    public void putFlux(int k, double outward, Collector faces) {
        if (face()[k] >= 0) {
            faces.put(face()[k], outward);
        } else if (neighbour()[k] < 0 && face()[k] != Mesh.NO_FACE) {
            faces.put(~face()[k], 0 - outward);
        }
    }
}
