package org.miscible.mesh;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Cells and how they meet, in the user's numbering. Everything is asked for cell by cell, so a mesh that can compute
 * its answers stores nothing. A 2D mesh lies at z = 0.
 *
 * <p>Among quadrilaterals a triangle is padded with a fourth node, which copies the first, and a fourth side, a wall. A prism is
 * always padded to a hexahedron in the same way.
 */
public interface Mesh {
    /** The face of a connection that is padding. */
    int NO_FACE = Integer.MIN_VALUE;

    /**
     * The part of a side that a connection covers, as a rule of quadrature. Point k is also point k of the reverse connection.
     *
     * @param points three coordinates on the reference cell for each
     * @param weights the area of the reference side that each stands for
     * @param shares of the connection's flow. They add up to 1, and are the same for its reverse
     */
    record SidePart(double[] points, double[] weights, double[] shares) {}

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

    /** Null if the connection covers its whole side, and that of its neighbour. */
    default @Nullable SidePart part(int cell, int connection) {
        return null;
    }

    /** Whether each connection covers a whole side, and cells share vertices just where they are joined. Faults and gaps break that. */
    default boolean isConforming() {
        return true;
    }

    /** Which node of the neighbour's side lies opposite node k of a cell's, where a connection covers both sides. */
    default int nodeAcross(int cell, int side, int k, int neighbour, int sideAcross) {
        int vertex = vertex(cell, shape(cell).sideNode(side, k));
        int m = 0;
        while (vertex(neighbour, shape(neighbour).sideNode(sideAcross, m)) != vertex) {
            m++;
        }
        return m;
    }

    /** The factor on a connection's transmissibility, above 0. Its reverse has the same. */
    default double multiplier(int cell, int connection) {
        return 1;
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

    /** Writes x, y and z of each node. A vertex has exactly the same coordinates in all its cells, but see {@link #blocks}. */
    void corners(int cell, double[] xyz);

    /** The lowest coordinate along an axis if the side is 0, and the highest if it is 1. */
    double extent(int axis, int side);

    /** The box that the mesh is, or is a part of. */
    Optional<BoxMesh> grid();

    /** The columns of cells that the mesh is, or is a part of. */
    default Optional<PillarGrid> pillars() {
        return Optional.empty();
    }

    /** Those that the cells are pieces of. There, cells that share a vertex may each have it at another height. */
    default Optional<GridBlocks> blocks() {
        return pillars().map(PillarGrid::blocks);
    }

    /** See {@link PillarGrid#sliverFactor}; 1 on any other mesh. */
    default double sliverFactor(int cell) {
        return pillars().isPresent() ? pillars().orElseThrow().sliverFactor(cell) : 1;
    }

    /** Whether it is a box of identical cells, or a part of one. */
    default boolean isUniformGrid() {
        return grid().isPresent() && grid().orElseThrow().isUniformGrid();
    }

    /** Where a node stands in the user's order of a cell's nodes, and the reverse. */
    default int userNode(int cell, int node) {
        return node;
    }

    /** A short text that differs between meshes whose cells differ. Checkpoints hold it, so it must not change. */
    String signature();

    /** Of the corners of all cells. */
    default long checksum() {
        ByteBuffer bytes = ByteBuffer.allocate(3 * shape().nodes() * Double.BYTES);
        double[] xyz = new double[3 * shape().nodes()];
        CRC32C crc = new CRC32C();
        for (int cell = 0; cell < cellCount(); cell++) {
            corners(cell, xyz);
            bytes.asDoubleBuffer().put(xyz);
            crc.update(bytes.array());
        }
        return crc.getValue();
    }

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
            for (int k = 1; k < shape.nodesOfSide(side); k++) {
                centre[a] += corners[3 * shape.sideNode(side, k) + a] - first;
            }
            centre[a] = first + centre[a] / shape.nodesOfSide(side);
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
