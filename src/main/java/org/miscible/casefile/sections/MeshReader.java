package org.miscible.casefile.sections;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.miscible.casefile.fields.Fields;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Setting;
import org.miscible.casefile.syntax.StoredMark;
import org.miscible.formats.gmsh.GmshMesh;
import org.miscible.formats.text.Numbers;
import org.miscible.formats.text.TextFile;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.MaskedMesh;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.Shape;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.parallel.Launch;
import org.miscible.simulation.checks.Capacity;
import org.miscible.simulation.checks.Footprint;
import org.miscible.store.folder.StoredInput;

/** Reads [mesh]. */
final class MeshReader {
    /** Nodal values are indexed by int. {@link Capacity} has the limits that depend on more than the count of cells. */
    private static final double MOST_CELLS = 2.5e8;

    private final Values values;
    private final int halvings;

    private MeshReader(Values values) {
        this.values = values;
        int errors = values.problems.count();
        int given = values.has(Keys.REFINE) ? (int) values.number(Keys.REFINE) : 0;
        halvings = errors == values.problems.count() ? given : 0;
    }

    static Geometry read(Values values) {
        MeshReader reader = new MeshReader(values);
        double thickness = values.has(Keys.THICKNESS) ? values.number(Keys.THICKNESS) : 1;
        Geometry whole = values.mentions(Keys.MESH_FILE) ? reader.fromFile(thickness) : reader.box(thickness);
        if (whole.known()) {
            reader.checkSection(whole.mesh());
        }
        if (values.has(Keys.CRS)) {
            values.read(Keys.CRS, "", entry -> {
                // A stored case could not hold these.
                if (!entry.text().matches("[^#;]*")) {
                    throw new InputException("cannot hold # or ;. Write a short name, such as EPSG:32633.");
                }
                values.note(entry, Call.unquote(entry.text()), null);
                return "";
            });
        }
        Geometry geometry = values.has(Keys.ACTIVE) ? reader.masked(whole) : whole;
        boolean seamsAreMeant =
                values.has(Keys.SEAMS) && values.word(Keys.SEAMS).equals("walls");
        if (geometry.names() != null) {
            GmshSlips.check(values, geometry, geometry.names(), seamsAreMeant);
        }
        return geometry;
    }

    /** Each count of axes has its own keys for the extent that the mesh does not show. */
    private void checkSection(Mesh mesh) {
        if (mesh.axes() == 2) {
            values.number(Keys.THICKNESS);
        } else if (values.has(Keys.THICKNESS)) {
            String remedy = mesh.isColumn() ? "Give a column an area or a diameter." : "Remove it.";
            values.error(Keys.THICKNESS, "is only for 2D meshes. " + remedy);
        }
        for (Key key : List.of(Keys.AREA, Keys.DIAMETER)) {
            if (!mesh.isColumn() && values.has(key)) {
                String remedy = mesh.axes() == 2 ? "Remove it, and give a 2D mesh a thickness." : "Remove it.";
                values.error(key, "is only for a column, whose mesh.size is one length. " + remedy);
            }
        }
    }

    private double area() {
        values.exclude(Keys.AREA, Keys.DIAMETER);
        if (!values.has(Keys.DIAMETER)) {
            return values.number(Keys.AREA);
        }
        double diameter = values.number(Keys.DIAMETER);
        return Math.PI / 4 * diameter * diameter;
    }

    private Geometry masked(Geometry whole) {
        int errors = values.problems.count();
        BitSet active = new Fields(values, whole).where(Keys.ACTIVE, "ACTNUM");
        if (!whole.known() || errors < values.problems.count()) {
            return Geometry.STAND_IN;
        }
        if (active.isEmpty()) {
            values.error(Keys.ACTIVE, "is 0 in every cell, so nothing is left to simulate.");
            return Geometry.STAND_IN;
        }
        boolean all = active.cardinality() == whole.mesh().cellCount();
        return all ? whole : new Geometry(new MaskedMesh(whole.mesh(), active), whole.names(), true, whole.halvings());
    }

    private Geometry fromFile(double thickness) {
        for (Key key : List.of(Keys.SIZE, Keys.CELLS, Keys.ORIGIN)) {
            if (values.has(key)) {
                values.error(key, "describes a box, but mesh.file gives the mesh. Remove one of the two.");
            }
        }
        return values.read(Keys.MESH_FILE, Geometry.STAND_IN, entry -> {
            Path file = entry.file(entry.text());
            byte[] content = TextFile.bytes(file);
            GmshMesh gmsh = GmshMesh.read(file, content, thickness);
            checkSize(gmsh.mesh().cellCount(), gmsh.mesh().shape(), gmsh.mesh().axes());
            for (String loss : gmsh.losses()) {
                if (!StoredMark.isBeside(file)) {
                    throw new InputException(loss);
                }
                values.warning(Keys.MESH_FILE, loss);
            }
            gmsh.notes().forEach(note -> values.warning(Keys.MESH_FILE, note));
            String shape = gmsh.mesh().shape().name().toLowerCase(Locale.ROOT);
            StoredInput stored = new StoredInput("mesh", "msh", out -> out.write(content));
            values.note(entry, gmsh.mesh().cellCount() + " cells (" + shape + ")", new Setting.Input(stored, "%s"));
            return Geometry.refined(gmsh.mesh(), gmsh.names(), halvings);
        });
    }

    private Geometry box(double thickness) {
        double[] size = values.list(Keys.SIZE);
        double[] cells = values.list(Keys.CELLS);
        if (size.length == 0 || cells.length == 0) {
            return Geometry.STAND_IN;
        }
        if (size.length > 3) {
            values.error(Keys.SIZE, "needs 1, 2 or 3 lengths separated by commas, not " + size.length + ".");
            return Geometry.STAND_IN;
        }
        double[] origin = values.list(Keys.ORIGIN, "0" + ", 0".repeat(size.length - 1));
        double area = size.length == 1 ? area() : 1;
        if (!fits(Keys.CELLS, cells, size) || !fits(Keys.ORIGIN, origin, size)) {
            return Geometry.STAND_IN;
        }
        return values.read(Keys.CELLS, Geometry.STAND_IN, entry -> {
            Shape shape = size.length < 3 ? Shape.QUADRILATERAL : Shape.HEXAHEDRON;
            checkSize(Arrays.stream(cells).reduce(1, (a, b) -> a * b), shape, size.length);
            for (int a = 0; a < size.length; a++) {
                double width = Math.scalb(size[a] / cells[a], -halvings);
                if (!(width > 1e-10 * Math.abs(origin[a]) && width > 1e-30 && width < 1e30)) {
                    throw new InputException("gives cells " + Numbers.brief(width) + " m wide, which is beyond the"
                            + " precision of the coordinates. Check mesh.size and mesh.origin.");
                }
            }
            int[] counts = Arrays.stream(cells).mapToInt(n -> (int) n).toArray();
            if (!(area > 1e-60 && area < 1e60)) {
                throw new InputException("gives cells of " + Dimension.AREA.show(area) + " across, which is beyond the"
                        + " range of the numbers. Check mesh.area or mesh.diameter.");
            }
            BoxMesh box = size.length == 1
                    ? BoxMesh.column(origin[0], size[0], counts[0], area)
                    : new BoxMesh(origin, size, counts, thickness);
            return Geometry.refined(box, null, halvings);
        });
    }

    private void checkSize(double unrefined, Shape shape, int axes) {
        double cells = Math.scalb(unrefined, halvings * axes);
        String counted =
                (halvings > 0 ? "with mesh.refine = " + halvings + ", " : "") + Numbers.brief(cells) + " cells ";
        double needed = Footprint.bytes(cells / Launch.ranks(), shape);
        if (cells > MOST_CELLS) {
            throw new InputException(counted + "need about " + Footprint.show(needed) + " of memory; the limit is "
                    + Numbers.brief(MOST_CELLS) + " cells, however much there is. Use fewer cells.");
        }
        Footprint.requireRoom(counted + "need", needed);
    }

    /** Reports what is too large for its arrays. That depends on more than the mesh. */
    static void checkCapacity(Values values, Model model) {
        values.read(values.has(Keys.MESH_FILE) ? Keys.MESH_FILE : Keys.CELLS, model, entry -> {
            Capacity.requireWhole(model);
            return model;
        });
        int cells = (int) values.number(Keys.SUBDOMAIN_CELLS);
        values.read(Keys.SUBDOMAIN_CELLS, model, entry -> {
            Capacity.requireSubdomains(model, cells);
            return model;
        });
    }

    private boolean fits(Key key, double[] list, double[] size) {
        if (list.length != size.length && list.length > 0) {
            values.error(
                    key,
                    "needs " + size.length + (size.length == 1 ? " value" : " values") + ", as mesh.size has, not "
                            + list.length + ".");
        }
        return list.length == size.length;
    }
}
