package org.miscible.casefile.grids;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.formats.modflow.ModelUnits;
import org.miscible.formats.modflow.ModflowModel;
import org.miscible.mesh.PillarGrid;
import org.miscible.mesh.Shape;
import org.miscible.mesh.pillar.PillarMesh;
import org.miscible.model.InputException;

/** Reads flow.modflow and the keys that go with it. */
public final class ModflowGrid {
    /** The keys of [mesh] that still have a meaning. */
    private static final List<Key> OF_MESH = List.of(Keys.REFINE, Keys.CRS, Keys.SUBDOMAIN_CELLS);

    private static final List<Key> OWN = List.of(Keys.MODEL, Keys.LENGTH_UNIT, Keys.TIME_UNIT, Keys.CHECKSUM);

    private final Values values;

    private ModflowGrid(Values values) {
        this.values = values;
    }

    /** Whether the case has such a model. If not, the keys that need one are reported. */
    public static boolean isWanted(Values values) {
        boolean wanted = values.mentions(Keys.MODFLOW);
        OWN.stream()
                .filter(key -> !wanted && values.has(key))
                .forEach(key -> values.error(key, "belongs to flow.modflow. Add that, or remove this."));
        return wanted;
    }

    public static Geometry read(Values values, int halvings) {
        return new ModflowGrid(values).read(halvings);
    }

    private Geometry read(int halvings) {
        for (Key key : Keys.MESH.keys()) {
            if (values.has(key) && !OF_MESH.contains(key)) {
                values.error(key, "cannot hold together with flow.modflow, which gives the mesh. Remove it.");
            }
        }
        values.instances(Keys.LAYER)
                .forEach(
                        (name, origin) -> values.problems.error(
                                origin,
                                "flow.modflow gives the layers. Set the properties of one in [region.layer1], [region.layer2] and so on."));
        int errors = values.problems.count();
        String name = text(Keys.MODEL, UnaryOperator.identity());
        ModelUnits given =
                new ModelUnits(text(Keys.LENGTH_UNIT, ModelUnits::lengthOf), text(Keys.TIME_UNIT, ModelUnits::timeOf));
        return errors < values.problems.count()
                ? Geometry.STAND_IN
                : values.read(Keys.MODFLOW, Geometry.STAND_IN, entry -> {
                    Path folder = entry.file(entry.text());
                    if (values.has(Keys.CHECKSUM) && !Files.exists(folder)) {
                        throw new InputException("the MODFLOW model has moved: it is no longer at " + folder
                                + ", and a run keeps no copy of it."
                                + " Put its new place in this line, or restart with --set flow.modflow=PLACE.");
                    }
                    ModflowModel model = new ModflowModel(folder, name, given);
                    requireUnit(Keys.LENGTH_UNIT, model.units.length(), "LENGTH_UNITS", "m");
                    requireUnit(Keys.TIME_UNIT, model.units.time(), "TIME_UNITS", "d");
                    MeshSize.check(halvings, model.cells(), Shape.HEXAHEDRON, 3);
                    PillarGrid grid = model.pillars();
                    MeshSize.check(halvings, grid.cellCount(), Shape.HEXAHEDRON, 3);
                    values.note(retold(entry, entry.name(), quoted(folder.toAbsolutePath())), model.summary(), null);
                    compareChecksums(entry, model);
                    return errors < values.problems.count()
                            ? Geometry.STAND_IN
                            : Geometry.refined(new PillarMesh(grid), null, halvings)
                                    .with(model);
                });
    }

    /** Empty if the key is absent. */
    private String text(Key key, UnaryOperator<String> parser) {
        return !values.has(key)
                ? ""
                : values.read(key, "", entry -> {
                    String text = parser.apply(Call.unquote(entry.text()));
                    values.note(entry, text, null);
                    return text;
                });
    }

    private void requireUnit(Key key, String unit, String keyword, String example) {
        if (unit.isEmpty() && !values.mentions(key)) {
            values.error(
                    key,
                    "is missing, and the model states no " + keyword + ". Add it under [flow], as in " + key.name()
                            + " = " + example + ".");
        }
    }

    private static Entry retold(Entry entry, String name, String text) {
        return new Entry(entry.section(), "", name, text, entry.origin(), entry.folder());
    }

    /** As a case file must have it. */
    public static String quoted(Path path) {
        String text = (Files.exists(path.normalize()) ? path.normalize() : path)
                .toString()
                .replace('\\', '/');
        return text.matches("[^#;\\s']*") ? text : "\"" + text + "\"";
    }

    private void compareChecksums(Entry entry, ModflowModel model) {
        List<Map.Entry<Path, Integer>> files = model.checksums();
        List<String> found = files.stream()
                .map(file -> HexFormat.of().toHexDigits(file.getValue()))
                .toList();
        String all = String.join("-", found);
        List<String> stated =
                List.of(values.given(Keys.CHECKSUM).map(Entry::text).orElse(all).split("-", -1));
        IntStream.range(0, found.size())
                .filter(k -> stated.size() != found.size() || !stated.get(k).equals(found.get(k)))
                .findFirst()
                .ifPresent(
                        k -> values.error(
                                Keys.CHECKSUM,
                                files.get(k).getKey()
                                        + " differs from what this run began with. Put the earlier results back, or"
                                        + " start a new run. To go on with the new ones, as after adding stress periods, remove this line, or restart with --set flow.checksum="));
        values.note(retold(entry, Keys.CHECKSUM.name(), all), all, null);
    }
}
