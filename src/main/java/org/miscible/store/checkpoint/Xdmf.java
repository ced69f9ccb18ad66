package org.miscible.store.checkpoint;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.fem.CellQuality;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.Shape;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;
import org.miscible.state.State;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.Csv;
import org.miscible.store.folder.RunFolder;

/** fields.xdmf and the arrays that it points to: the snapshots as a time series of cell values, for ParaView. */
public final class Xdmf {
    private static final Map<Shape, Integer> CELL_TYPES = Map.of(
            Shape.TRIANGLE, 4, Shape.QUADRILATERAL, 5, Shape.TETRAHEDRON, 6, Shape.PRISM, 8, Shape.HEXAHEDRON, 9);

    private static final int POLYLINE = 2;

    private final Model model;
    private final Mesh mesh;
    private final RunFolder folder;
    private final CellValues values;
    private final int[] cells;

    /** Absent unless the cells are pieces of blocks. */
    private final @Nullable BlockShapes shapes;

    /** Of the cells that ParaView shows. */
    private final int count;

    private Xdmf(Model model, RunFolder folder) {
        this.model = model;
        this.folder = folder;
        mesh = model.mesh();
        values = new CellValues(mesh);
        cells = values.cells;
        shapes = mesh.blocks().isPresent() ? new BlockShapes(mesh) : null;
        count = shapes == null ? cells.length : shapes.block.length;
    }

    public static void write(Model model, RunFolder folder, Snapshots snapshots) throws IOException {
        folder.createFields();
        Xdmf xdmf = new Xdmf(model, folder);
        String shared = xdmf.writeMesh();
        StringBuilder xml = new StringBuilder("""
                <?xml version="1.0" encoding="UTF-8"?>
                <Xdmf Version="2.0">
                <Domain>
                <Grid Name="fields" GridType="Collection" CollectionType="Temporal">
                """);
        for (double time : snapshots.times()) {
            xml.append("<Grid Name=\"cells\" GridType=\"Uniform\">\n<Time Value=\"" + Csv.exact(time) + "\"/>\n")
                    .append(shared)
                    .append(xdmf.writeState(snapshots.read(time, xdmf::shows)))
                    .append("</Grid>\n");
        }
        AtomicFile.writeText(folder.xdmf(), xml + "</Grid>\n</Domain>\n</Xdmf>\n");
    }

    /**
     * Those of inactive cells too, which would else stretch the mesh's bounds to the origin. Between pillars they may lie anywhere,
     * so there they are put on a vertex of an active cell.
     */
    private double[] points() {
        if (mesh.isColumn()) {
            BoxMesh column = mesh.grid().orElseThrow();
            double[] points = new double[3 * (column.cellCount() + 1)];
            Arrays.setAll(points, k -> k % 3 == 0 ? column.plane(0, k / 3) : 0);
            return points;
        }
        double[] points = new double[3 * mesh.vertexCount()];
        double[] corners = new double[3 * mesh.shape().nodes()];
        mesh.corners(cells[0], corners);
        Arrays.setAll(points, k -> corners[k % 3]);
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            if (mesh.pillars().isPresent() && !mesh.isActive(cell)) {
                continue;
            }
            mesh.corners(cell, corners);
            for (int i = 0; i < mesh.shape(cell).nodes(); i++) {
                System.arraycopy(corners, 3 * i, points, 3 * mesh.vertex(cell, i), 3);
            }
        }
        return points;
    }

    /** For each cell its type, then its vertices in an order that gives it a positive volume, or in 2D a normal along +z. */
    private int[] topology() {
        if (mesh.isColumn()) {
            // A line also states its count of vertices.
            return Arrays.stream(cells)
                    .flatMap(cell -> IntStream.of(POLYLINE, 2, cell, cell + 1))
                    .toArray();
        }
        int[] topology = new int
                [Arrays.stream(cells).map(cell -> 1 + mesh.shape(cell).nodes()).sum()];
        CellQuality quality = new CellQuality(mesh);
        int at = 0;
        for (int cell : cells) {
            Shape shape = mesh.shape(cell);
            // The first triangle of VTK's wedge faces away from the second, unlike ours.
            boolean inverted = mesh.grid().isEmpty() && quality.isInverted(cell) != (shape == Shape.PRISM);
            topology[at++] = Objects.requireNonNull(CELL_TYPES.get(shape));
            for (int i = 0; i < shape.nodes(); i++) {
                // XDMF goes round a quadrilateral as Gmsh does.
                int node = shape.gmshNode(i);
                topology[at++] = mesh.vertex(cell, inverted ? shape.mirroredNode(node) : node);
            }
        }
        return topology;
    }

    private String writeMesh() throws IOException {
        int[] topology = shapes == null ? topology() : shapes.topology;
        Path file = folder.fieldsOfMesh();
        double[] points = shapes == null ? points() : shapes.points;
        PlainHdf hdf = new PlainHdf().add("points", points, 3).add("cells", topology);
        String xml = "<Topology TopologyType=\"Mixed\" NumberOfElements=\"" + count + "\">"
                + item(file, "cells", "Int\" Precision=\"4", Integer.toString(topology.length))
                + "</Topology>\n<Geometry GeometryType=\"XYZ\">"
                + item(file, "points", "Float\" Precision=\"8", points.length / 3 + " 3")
                + "</Geometry>\n";
        CellField porosity = model.medium().porosity();
        if (shapes == null) {
            xml += attribute(hdf, file, "porosity", values.of(porosity));
        } else {
            xml += attribute(
                            hdf,
                            file,
                            "porosity",
                            shapes.of(mesh.blocks().orElseThrow().means(porosity::at)))
                    + attribute(
                            hdf,
                            file,
                            "node",
                            Arrays.stream(shapes.block)
                                    .mapToDouble(block -> block + 1)
                                    .toArray());
        }
        List<CellField> permeability = model.medium().permeability().diagonal();
        if (model.solvesFlow()) {
            double[] alongX = values.of(permeability.get(0));
            xml += attribute(hdf, file, "permeability", alongX);
            for (int a = 1; a < mesh.axes(); a++) {
                double[] along = values.of(permeability.get(a));
                xml += Arrays.equals(along, alongX)
                        ? ""
                        : attribute(hdf, file, "permeability_" + "xyz".charAt(a), along);
            }
        }
        hdf.write(file);
        return xml;
    }

    /** All that is declared for users, but for the terms of the budget and a pressure that was not solved for. */
    private boolean shows(String name) {
        return !name.startsWith("restart_")
                && !State.baseName(name).startsWith("restart_")
                && !List.of(State.SOLUTE_FLUX, State.SOLUTE_SOURCE).contains(State.baseName(name))
                && (model.solvesFlow() || !name.equals(State.PRESSURE));
    }

    private String writeState(Checkpoint checkpoint) throws IOException {
        Path file = folder.fieldsOfStep(checkpoint.record().step());
        if (shapes != null) {
            return writeBlocks(checkpoint, shapes, file);
        }
        PlainHdf hdf = new PlainHdf();
        StringBuilder xml = new StringBuilder();
        checkpoint.ofSpecies(0).slabs().forEach((name, array) -> {
            // Where many cells are inactive, there may be just as many faces as cells.
            if (array.shape()[0] == mesh.cellCount() && !name.equals(State.FLUX)) {
                xml.append(attribute(hdf, file, name, values.of(array)));
            }
        });
        forEachOfSpecies(
                checkpoint,
                (name, array, own) -> xml.append(attribute(
                        hdf,
                        file,
                        name,
                        values.of(Objects.requireNonNull(own.slabs().get(array))))));
        double[] flux = checkpoint.state().array(State.FLUX);
        xml.append(attribute(hdf, file, "velocity", values.velocity(flux)));
        hdf.write(file);
        return xml.toString();
    }

    private interface SpeciesArray {
        /** {@code name} is the array's, and then the species'. */
        void visit(String name, String array, Checkpoint own);
    }

    private static void forEachOfSpecies(Checkpoint checkpoint, SpeciesArray visitor) {
        for (String species : checkpoint.species()) {
            Checkpoint own = checkpoint.ofSpecies(checkpoint.species().indexOf(species));
            Stream.of(State.CONCENTRATION, State.IMMOBILE)
                    .filter(own.slabs()::containsKey)
                    .forEach(array -> visitor.visit(array + "." + species, array, own));
        }
    }

    /** A dry block has no concentration. */
    private String writeBlocks(Checkpoint checkpoint, BlockShapes drawn, Path file) throws IOException {
        State state = checkpoint.state();
        PlainHdf hdf = new PlainHdf();
        double[] means = state.wetBlockMeans(mesh);
        double[] saturation = state.arrays().get(State.SATURATION);
        String xml = saturation == null ? "" : attribute(hdf, file, State.SATURATION, drawn.of(saturation));
        xml += attribute(hdf, file, State.CONCENTRATION, drawn.of(means))
                + attribute(hdf, file, State.HEAD, drawn.of(state.array(State.HEAD)))
                + attribute(
                        hdf, file, "velocity", drawn.velocity(cells, values.velocity(state.array(State.FLUX)), state));
        StringBuilder more = new StringBuilder();
        if (state.arrays().containsKey(State.IMMOBILE)) {
            more.append(attribute(hdf, file, State.IMMOBILE, drawn.of(state.array(State.IMMOBILE))));
        }
        forEachOfSpecies(
                checkpoint,
                (name, array, own) -> more.append(attribute(
                        hdf,
                        file,
                        name,
                        drawn.of(
                                array.equals(State.IMMOBILE)
                                        ? own.state().array(array)
                                        : own.state().wetBlockMeans(mesh)))));
        hdf.write(file);
        return xml + more;
    }

    private String attribute(PlainHdf hdf, Path file, String name, double[] array) {
        int width = array.length / count;
        hdf.add(name, array, width);
        String type = width == 1 ? "Scalar" : width == 3 ? "Vector" : "Matrix";
        return "<Attribute Name=\"" + name + "\" Center=\"Cell\" AttributeType=\"" + type + "\">"
                + item(file, name, "Float\" Precision=\"8", count + (width > 1 ? " " + width : ""))
                + "</Attribute>\n";
    }

    /** The path is relative, and has nothing of the user's in it but the name of a species, which needs no escaping. */
    private static String item(Path file, String dataset, String type, String dimensions) {
        return "<DataItem Format=\"HDF\" NumberType=\"" + type + "\" Dimensions=\"" + dimensions + "\">"
                + RunFolder.FIELDS + "/" + file.getFileName() + ":/" + dataset + "</DataItem>";
    }
}
