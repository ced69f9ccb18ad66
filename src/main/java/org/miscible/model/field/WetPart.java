package org.miscible.model.field;

import org.miscible.mesh.Shape;

/** The part of an upright hexahedron or prism that lies below the water table. Its nodes span that part. */
public final class WetPart {
    private WetPart() {}

    /** Turns the basis at a point of the whole cell into that of the wet part. A point above the water moves down to it, and gives false. */
    public static boolean enter(double[] basis, Shape shape, double saturation) {
        int nodes = shape.nodes() / 2;
        double height = 0;
        for (int i = 0; i < nodes; i++) {
            height += basis[nodes + i];
        }
        double within = Math.min(1, height / saturation);
        for (int i = 0; i < nodes; i++) {
            double ofEdge = basis[i] + basis[nodes + i];
            basis[i] = (1 - within) * ofEdge;
            basis[nodes + i] = within * ofEdge;
        }
        return height <= saturation * (1 + 1e-6);
    }
}
