package org.miscible.casefile.sections;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.miscible.casefile.fields.Fields;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.grids.BoxReader;
import org.miscible.casefile.grids.EclipseMesh;
import org.miscible.casefile.grids.LayeredMesh;
import org.miscible.casefile.grids.MeshSize;
import org.miscible.casefile.grids.ModflowGrid;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Setting;
import org.miscible.casefile.syntax.StoredMark;
import org.miscible.formats.gmsh.GmshMesh;
import org.miscible.formats.text.TextFile;
import org.miscible.mesh.MaskedMesh;
import org.miscible.mesh.Mesh;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.simulation.checks.Capacity;
import org.miscible.store.folder.StoredInput;

/** Reads [mesh]. */
final class MeshReader {
    private static final List<Key> OF_BOX = Stream.of(List.of(Keys.CELLS), Keys.WIDTHS, List.of(Keys.SIZE, Keys.ORIGIN))
            .flatMap(List::stream)
            .toList();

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
        LayeredMesh layers = new LayeredMesh(values);
        boolean saved = ModflowGrid.isWanted(values);
        Geometry whole = saved
                ? ModflowGrid.read(values, reader.halvings)
                : layers.isWanted()
                        ? layers.read(reader.boxOrFile(1, 0), reader.halvings)
                        : reader.boxOrFile(thickness, reader.halvings);
        if (whole.known() && !saved) {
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
        Geometry geometry = values.has(Keys.ACTIVE) && !saved ? reader.masked(whole) : whole;
        layers.checkGaps(geometry);
        boolean seamsAreMeant =
                values.has(Keys.SEAMS) && values.word(Keys.SEAMS).equals("walls");
        if (geometry.names() != null) {
            GmshSlips.check(values, geometry, geometry.names(), seamsAreMeant);
        }
        return geometry;
    }

    private Geometry boxOrFile(double thickness, int times) {
        return values.mentions(Keys.MESH_FILE)
                ? fromFile(thickness, times)
                : new BoxReader(values, times).read(thickness);
    }

    /** Each count of axes has its own keys for the extent that the mesh does not show. */
    private void checkSection(Mesh mesh) {
        if (mesh.axes() == 2) {
            values.number(Keys.THICKNESS);
        } else if (values.has(Keys.THICKNESS)) {
            String remedy = mesh.isColumn()
                    ? "Give a column an area or a diameter."
                    : values.has(Keys.TOP) ? "Remove it: the layers give the thickness." : "Remove it.";
            values.error(Keys.THICKNESS, "is only for 2D meshes. " + remedy);
        }
        for (Key key : List.of(Keys.AREA, Keys.DIAMETER)) {
            if (!mesh.isColumn() && values.has(key)) {
                String remedy = mesh.axes() == 2 ? "Remove it, and give a 2D mesh a thickness." : "Remove it.";
                values.error(key, "is only for a column, whose mesh.size is one length. " + remedy);
            }
        }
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
        boolean all = active.cardinality() == whole.mesh().activeCount();
        return all ? whole : whole.seenAs(new MaskedMesh(whole.mesh(), active));
    }

    private Geometry fromFile(double thickness, int times) {
        for (Key key : OF_BOX) {
            if (values.has(key)) {
                values.error(key, "describes a box, but mesh.file gives the mesh. Remove one of the two.");
            }
        }
        return values.read(Keys.MESH_FILE, Geometry.STAND_IN, entry -> {
            Path file = entry.file(entry.text());
            byte[] content = TextFile.bytes(file);
            if (EclipseMesh.recognises(file, content)) {
                return EclipseMesh.read(values, entry, file, content, times);
            }
            GmshMesh gmsh = GmshMesh.read(file, content, thickness);
            MeshSize.check(
                    times,
                    gmsh.mesh().cellCount(),
                    gmsh.mesh().shape(),
                    gmsh.mesh().axes());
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
            return Geometry.refined(gmsh.mesh(), gmsh.names(), times);
        });
    }

    /** Reports what is too large for its arrays. That depends on more than the mesh. */
    static void checkCapacity(Values values, Model model) {
        Key other = values.has(Keys.MODFLOW) ? Keys.MODFLOW : Keys.MESH_FILE;
        values.read(OF_BOX.stream().filter(values::has).findFirst().orElse(other), model, entry -> {
            Capacity.requireWhole(model);
            return model;
        });
        int cells = (int) values.number(Keys.SUBDOMAIN_CELLS);
        values.read(Keys.SUBDOMAIN_CELLS, model, entry -> {
            Capacity.requireSubdomains(model, cells);
            return model;
        });
    }
}
