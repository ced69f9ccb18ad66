package org.miscible.mesh;

/**
 * The kind of a cell. On quadrilaterals and hexahedra, nodes go x fastest, and sides 2a and 2a + 1 face down and up
 * axis a. On triangles and tetrahedra, side i lies opposite node i.
 */
public enum Shape {
    TRIANGLE(2, true),
    QUADRILATERAL(2, false),
    TETRAHEDRON(3, true),
    HEXAHEDRON(3, false);

    private final int dimension;
    private final boolean simplex;

    Shape(int dimension, boolean simplex) {
        this.dimension = dimension;
        this.simplex = simplex;
    }

    public int dimension() {
        return dimension;
    }

    public boolean isSimplex() {
        return simplex;
    }

    public int nodes() {
        return simplex ? dimension + 1 : 1 << dimension;
    }

    public int sides() {
        return simplex ? dimension + 1 : 2 * dimension;
    }

    public int nodesOfSide() {
        return simplex ? dimension : nodes() / 2;
    }

    /** The cell's node that is node k of a side. */
    public int sideNode(int side, int k) {
        if (simplex) {
            return k < side ? k : k + 1;
        }
        int axis = side / 2;
        int below = k & ((1 << axis) - 1);
        return below | ((side & 1) << axis) | ((k - below) << 1);
    }

    /** The nodes of a side, as a set with a bit for each. */
    int sideNodeSet(int side) {
        int set = 0;
        for (int k = 0; k < nodesOfSide(); k++) {
            set |= 1 << sideNode(side, k);
        }
        return set;
    }

    /** The node that takes another's place when a cell's orientation is reversed. */
    public int mirroredNode(int node) {
        return simplex && node > 1 ? node : node ^ 1;
    }

    /** Turns our number of a node into Gmsh's, which goes round each quadrilateral, and back. */
    public int gmshNode(int node) {
        return simplex ? node : node ^ ((node >> 1) & 1);
    }
}
