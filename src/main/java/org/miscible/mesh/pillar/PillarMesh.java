package org.miscible.mesh.pillar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.miscible.linalg.sparse.Groups;
import org.miscible.mesh.Bins;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.MaskedMesh;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.Partition;
import org.miscible.mesh.PillarGrid;
import org.miscible.mesh.Shape;
import org.miscible.parallel.Sizes;

/**
 * The mesh of a {@link PillarGrid}: hexahedra over quadrilaterals and prisms over triangles, whose upright edges may have collapsed.
 * Across a fault a side has a connection for each cell that it touches. The boundary has the plan's parts, then zmin and zmax, and
 * then one without a name for what faults lay bare. Sides toward inactive cells are walls.
 */
public final class PillarMesh implements Mesh {
    /** A cell has more than {@link #MOST} connections. */
    public static final class CrowdedException extends RuntimeException {
        public static final int MOST = Links.MOST;
        private static final long serialVersionUID = 1;

        public final int cell;

        CrowdedException(int cell) {
            this.cell = cell;
        }
    }

    private final PillarGrid grid;
    private final int activeCount;
    private final CellCorners vertices;
    private final Links links;
    private final boolean conforming;
    private final List<List<String>> names;

    /** What {@link Links} calls the wall. The mesh's own has the number of the bare part if there is none. */
    private final int linksWall;

    private final double[][] extent = new double[3][];
    private @Nullable Groups around;
    private @Nullable Bins bins;

    /** The grid must have an active cell. */
    public PillarMesh(PillarGrid grid) {
        this.grid = grid;
        activeCount = grid.active().cardinality();

        names = new ArrayList<>(grid.plan().boundaryNames());
        BoxMesh.NAMES.subList(4, 6).forEach(name -> names.add(List.of(name)));
        linksWall = names.size() + 1;
        if (grid.blocks() != null) {
            vertices = new CellCorners.Stepped(grid);
            links = SteppedLinks.of(grid, linksWall);
            conforming = false;
        } else {
            vertices = new PillarVertices(grid);
            Joiner joiner = new Joiner(grid);
            links = joiner.links;
            conforming = joiner.conforming;
            if (joiner.bares) {
                names.add(List.of());
            }
        }
        Arrays.setAll(extent, this::range);
    }

    private double[] range(int axis) {
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        double[] xyz = new double[24];
        grid.active().stream().forEach(cell -> {
            vertices.write(cell, xyz);
            for (int k = axis; k < xyz.length; k += 3) {
                range.accept(xyz[k]);
            }
        });
        return new double[] {range.getMin(), range.getMax()};
    }

    static Shape shapeOver(Mesh plan, int column) {
        return plan.shape(column) == Shape.TRIANGLE ? Shape.PRISM : Shape.HEXAHEDRON;
    }

    @Override
    public Shape shape() {
        return Shape.HEXAHEDRON;
    }

    @Override
    public Shape shape(int cell) {
        return shapeOver(grid.plan(), grid.column(cell));
    }

    @Override
    public double thickness() {
        return 1;
    }

    @Override
    public int cellCount() {
        return grid.cellCount();
    }

    @Override
    public boolean isActive(int cell) {
        return grid.active().get(cell);
    }

    @Override
    public int activeCount() {
        return activeCount;
    }

    @Override
    public int faceCount() {
        return links.faces;
    }

    @Override
    public int vertexCount() {
        return vertices.count();
    }

    @Override
    public List<List<String>> boundaryNames() {
        return names;
    }

    @Override
    public int connectionsOfCell() {
        return links.width;
    }

    @Override
    public int side(int cell, int connection) {
        return links.side(cell, connection);
    }

    @Override
    public @Nullable SidePart part(int cell, int connection) {
        return links.part(cell, connection);
    }

    @Override
    public boolean isConforming() {
        return conforming;
    }

    @Override
    public int nodeAcross(int cell, int side, int k, int neighbour, int sideAcross) {
        if (side >= grid.bottomSide(cell)) {
            return k;
        }
        return pillar(cell, side) == pillar(neighbour, sideAcross) ? k : k ^ 1;
    }

    /** That of the first node of an upright side. */
    private int pillar(int cell, int side) {
        int column = grid.column(cell);
        return grid.plan().vertex(column, grid.plan().shape(column).sideNode(side, 0));
    }

    @Override
    public double multiplier(int cell, int connection) {
        return links.multiplier(cell, connection);
    }

    @Override
    public int neighbour(int cell, int connection) {
        int other = links.neighbour(cell, connection);
        return other == ~linksWall ? ~wall() : other;
    }

    @Override
    public int reverse(int cell, int connection) {
        return links.reverse(cell, connection);
    }

    @Override
    public int face(int cell, int connection) {
        return links.face(cell, connection);
    }

    @Override
    public int vertex(int cell, int node) {
        return vertices.vertex(cell, node);
    }

    @Override
    public int[] cellsAround(int vertex) {
        Groups nodes = around();
        return Arrays.stream(nodes.members(), nodes.start()[vertex], nodes.start()[vertex + 1])
                .map(node -> node / 8)
                .filter(this::isActive)
                .distinct()
                .toArray();
    }

    private synchronized Groups around() {
        if (around == null) {
            int[] ofNode = new int[grid.heights().length];
            Arrays.setAll(ofNode, k -> vertex(k / 8, k % 8));
            around = Groups.byKey(ofNode, 0, vertexCount());
        }
        return around;
    }

    @Override
    public synchronized int[] cellsNear(double[] xyz) {
        if (bins == null) {
            bins = new Bins(this, Sizes.LONGEST);
        }
        return bins.near(xyz);
    }

    @Override
    public void corners(int cell, double[] xyz) {
        vertices.write(cell, xyz);
    }

    /** Of the active cells, since the others may lie anywhere. */
    @Override
    public double extent(int axis, int side) {
        return extent[axis][side];
    }

    @Override
    public Optional<BoxMesh> grid() {
        return Optional.empty();
    }

    @Override
    public Optional<PillarGrid> pillars() {
        return Optional.of(grid);
    }

    @Override
    public String signature() {
        return "pillars " + cellCount() + ":" + Long.toHexString(checksum())
                + (activeCount < cellCount() ? MaskedMesh.signature(grid.active()) : "");
    }

    @Override
    public Partition partition(int cells) {
        return ColumnBisection.of(this, grid, cells);
    }
}
