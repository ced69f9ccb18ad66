package org.miscible.store.checkpoint;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.miscible.fem.CellQuality;
import org.miscible.fem.MeanVelocity;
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
    private static final Map<Shape, Integer> CELL_TYPES =
            Map.of(Shape.TRIANGLE, 4, Shape.QUADRILATERAL, 5, Shape.TETRAHEDRON, 6, Shape.HEXAHEDRON, 9);

    private final Model model;
    private final Mesh mesh;
    private final RunFolder folder;
    private final int[] cells;
    private final ByteBuffer buffer = FlatDataset.newBuffer();

    private Xdmf(Model model, RunFolder folder) {
        this.model = model;
        this.folder = folder;
        mesh = model.mesh();
        cells = IntStream.range(0, mesh.cellCount()).filter(mesh::isActive).toArray();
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
            State state = snapshots.at(time, State.CONCENTRATION, State.PRESSURE, State.FLUX);
            xml.append("<Grid Name=\"cells\" GridType=\"Uniform\">\n<Time Value=\"" + Csv.exact(time) + "\"/>\n")
                    .append(shared)
                    .append(xdmf.writeState(state))
                    .append("</Grid>\n");
        }
        AtomicFile.writeText(folder.xdmf(), xml + "</Grid>\n</Domain>\n</Xdmf>\n");
    }

    /** Those of inactive cells too, which would else stretch the mesh's bounds to the origin. */
    private double[] points() {
        double[] points = new double[3 * mesh.vertexCount()];
        double[] corners = new double[3 * mesh.shape().nodes()];
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            mesh.corners(cell, corners);
            for (int i = 0; i < mesh.shape(cell).nodes(); i++) {
                System.arraycopy(corners, 3 * i, points, 3 * mesh.vertex(cell, i), 3);
            }
        }
        return points;
    }

    /** For each cell its type, then its vertices in an order that gives it a positive volume, or in 2D a normal along +z. */
    private int[] topology() {
        int[] topology = new int
                [Arrays.stream(cells).map(cell -> 1 + mesh.shape(cell).nodes()).sum()];
        CellQuality quality = new CellQuality(mesh);
        int at = 0;
        for (int cell : cells) {
            Shape shape = mesh.shape(cell);
            boolean inverted = !mesh.isUniformGrid() && quality.isInverted(cell);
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
        int[] topology = topology();
        Path file = folder.fieldsOfMesh();
        PlainHdf hdf = new PlainHdf(buffer).add("points", points(), 3).add("cells", topology);
        String xml = "<Topology TopologyType=\"Mixed\" NumberOfElements=\"" + cells.length + "\">"
                + item(file, "cells", "Int\" Precision=\"4", Integer.toString(topology.length))
                + "</Topology>\n<Geometry GeometryType=\"XYZ\">"
                + item(file, "points", "Float\" Precision=\"8", mesh.vertexCount() + " 3")
                + "</Geometry>\n"
                + attribute(hdf, file, "porosity", values(model.medium().porosity()));
        List<CellField> permeability = model.medium().permeability().diagonal();
        if (model.solvesFlow()) {
            double[] alongX = values(permeability.get(0));
            xml += attribute(hdf, file, "permeability", alongX);
            for (int a = 1; a < mesh.dimension(); a++) {
                double[] values = values(permeability.get(a));
                xml += Arrays.equals(values, alongX)
                        ? ""
                        : attribute(hdf, file, "permeability_" + "xyz".charAt(a), values);
            }
        }
        hdf.write(file);
        return xml;
    }

    private String writeState(State state) throws IOException {
        double[] concentration = state.cellMeans(mesh);
        double[] pressure = state.array(State.PRESSURE);
        double[] flux = state.array(State.FLUX);
        double[] velocity = new double[3 * cells.length];
        MeanVelocity mean = new MeanVelocity(mesh);
        for (int k = 0; k < cells.length; k++) {
            mean.add(cells[k], flux, velocity, 3 * k);
        }
        Path file = folder.fieldsOfStep(state.record().step());
        PlainHdf hdf = new PlainHdf(buffer);
        String xml = attribute(hdf, file, "concentration", values(cell -> concentration[cell]))
                + (model.solvesFlow() ? attribute(hdf, file, "pressure", values(cell -> pressure[cell])) : "")
                + attribute(hdf, file, "velocity", velocity);
        hdf.write(file);
        return xml;
    }

    private double[] values(CellField field) {
        double[] values = new double[cells.length];
        for (int k = 0; k < cells.length; k++) {
            values[k] = field.at(cells[k]);
        }
        return values;
    }

    private String attribute(PlainHdf hdf, Path file, String name, double[] values) {
        boolean vector = values.length > cells.length;
        hdf.add(name, values, vector ? 3 : 1);
        return "<Attribute Name=\"" + name + "\" Center=\"Cell\" AttributeType=\"" + (vector ? "Vector" : "Scalar")
                + "\">"
                + item(file, name, "Float\" Precision=\"8", cells.length + (vector ? " 3" : ""))
                + "</Attribute>\n";
    }

    /** The path is relative, and has nothing of the user's in it. */
    private static String item(Path file, String dataset, String type, String dimensions) {
        return "<DataItem Format=\"HDF\" NumberType=\"" + type + "\" Dimensions=\"" + dimensions + "\">"
                + RunFolder.FIELDS + "/" + file.getFileName() + ":/" + dataset + "</DataItem>";
    }
}
