package org.miscible.mesh;

import java.util.List;
import java.util.Optional;

/**
 * Cells and how they meet, in the user's numbering. Everything is asked for cell by cell, so a mesh that can compute
 * its answers stores nothing. A 2D mesh lies at z = 0.
 *
 * <p>Among quadrilaterals a triangle is padded with a fourth node, which copies the first, and a fourth side, a wall.
 */
public interface Mesh {
    /** The face of a connection that is padding. */
    int NO_FACE = Integer.MIN_VALUE;

    /** The shape with most nodes, which sets the strides of all arrays. */
    Shape shape();

    default Shape shape(int cell) {
        return shape();
    }

    default int dimension() {
        return shape().dimension();
    }

    /** The count of the coordinates that users give and see. */
    default int axes() {
        return dimension();
    }

    /** Whether users see it as 1D. See {@link BoxMesh#column}. */
    default boolean isColumn() {
        return axes() == 1;
    }

    /** The axis that points up: the last. */
    default int up() {
        return axes() - 1;
    }

    /** Of a 2D mesh, in metres. A column's gives its cells their volume. */
    double thickness();

    /** Inactive cells included. */
    int cellCount();

    default boolean isActive(int cell) {
        return true;
    }

    default int activeCount() {
        return cellCount();
    }

    int faceCount();

    int vertexCount();

    /** The parts of the boundary, each with all the names that it answers to. */
    List<List<String>> boundaryNames();

    /** The index, after those of the named parts, of what no condition reaches: padding, and inactive neighbours. */
    default int wall() {
        return boundaryNames().size();
    }

    /** The length of each cell's list of connections. A cell that has fewer pads it with walls. */
    default int connectionsOfCell() {
        return shape().sides();
    }

    /** The side of the reference cell that a connection covers. Where cells meet face to face, the sides imply the list. */
    default int side(int cell, int connection) {
        return connection;
    }

    /** The cell that a connection leads to, or the complement (~) of the index of the boundary that it lies on. */
    int neighbour(int cell, int connection);

    /** The same connection in the neighbour's list. */
    int reverse(int cell, int connection);

    /** The number of a connection's face, or its complement (~) if the face's normal points into the cell. */
    int face(int cell, int connection);

    int vertex(int cell, int node);

    /** The active cells that share a vertex. */
    int[] cellsAround(int vertex);

    /** Active cells among which are all that contain a point. */
    int[] cellsNear(double[] xyz);

    /** Writes x, y and z of each node. A vertex has exactly the same coordinates in all its cells. */
    void corners(int cell, double[] xyz);

    /** The lowest coordinate along an axis if the side is 0, and the highest if it is 1. */
    double extent(int axis, int side);

    /** The grid of identical cells that the mesh is, or is a part of. */
    Optional<BoxMesh> grid();

    default boolean isUniformGrid() {
        return grid().isPresent();
    }

    /** Where a node stands in the user's order of a cell's nodes, and the reverse. */
    default int userNode(int cell, int node) {
        return node;
    }

    /** A short text that differs between meshes whose cells differ. Checkpoints hold it, so it must not change. */
    String signature();

    /** Cuts the active cells into subdomains of about {@code cells} cells, by a rule that depends on nothing else. */
    Partition partition(int cells);

    /** Writes the mean of a cell's corners to the start of {@code xyz}, which must have room for all of them. */
    default void centre(int cell, double[] xyz) {
        corners(cell, xyz);
        int nodes = shape(cell).nodes();
        for (int a = 0; a < 3; a++) {
            for (int i = 1; i < nodes; i++) {
                xyz[a] += xyz[3 * i + a];
            }
            xyz[a] /= nodes;
        }
    }

    /** The mean of the corners of a cell's side. A coordinate that they share stays exact. */
    default double[] centreOfSide(int cell, int side) {
        double[] corners = new double[3 * shape().nodes()];
        corners(cell, corners);
        Shape shape = shape(cell);
        double[] centre = new double[3];
        for (int a = 0; a < 3; a++) {
            double first = corners[3 * shape.sideNode(side, 0) + a];
            for (int k = 1; k < shape.nodesOfSide(); k++) {
                centre[a] += corners[3 * shape.sideNode(side, k) + a] - first;
            }
            centre[a] = first + centre[a] / shape.nodesOfSide();
        }
        return centre;
    }

    /**
     * Turns nodal values from our order into the user's, or back, in place. Padding nodes and inactive cells get the
     * filler.
     */
    default void swapNodeOrder(double[] nodal, double filler) {
        int stride = shape().nodes();
        double[] row = new double[stride];
        for (int cell = 0; cell < cellCount() && (!isUniformGrid() || activeCount() < cellCount()); cell++) {
            System.arraycopy(nodal, cell * stride, row, 0, stride);
            for (int i = 0; i < stride; i++) {
                nodal[cell * stride + i] = isActive(cell) && i < shape(cell).nodes() ? row[userNode(cell, i)] : filler;
            }
        }
    }

    /** The mean of a cell's nodal values, which start at {@code at}. */
    default double meanOfNodes(int cell, double[] nodal, int at) {
        double sum = 0;
        for (int i = 0; i < shape(cell).nodes(); i++) {
            sum += nodal[at + i];
        }
        return sum / shape(cell).nodes();
    }
}
