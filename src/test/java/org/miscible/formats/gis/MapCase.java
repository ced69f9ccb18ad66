package org.miscible.formats.gis;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.miscible.casefile.fields.Fields;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.fields.Places;
import org.miscible.casefile.keys.Entries;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.sections.ModelReader;
import org.miscible.casefile.syntax.Problems;
import org.miscible.casefile.syntax.Range;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.Mesh;
import org.miscible.model.field.CellField;
import org.miscible.model.field.PointFunction;

/** Reads one key's map data on a mesh, or fails with its errors. */
final class MapCase {
    static final Path FILES = Path.of("src/test/resources/maps").toAbsolutePath();
    static final double WEST = 500_000;
    static final double SOUTH = 5_600_000;

    /** A length that may have any sign. */
    static final Key HEAD = Keys.INITIAL_HEAD;

    final Mesh mesh;
    String warnings = "";
    String meaning = "";

    MapCase(Mesh mesh) {
        this.mesh = mesh;
    }

    static MapCase box(double west, double south, int columns, int rows, double width) {
        return new MapCase(new BoxMesh(
                new double[] {west, south},
                new double[] {columns * width, rows * width},
                new int[] {columns, rows},
                1));
    }

    static MapCase site(int columns, int rows, double width) {
        return box(WEST, SOUTH, columns, rows, width);
    }

    private <T> T read(Key key, String text, BiFunction<Values, Geometry, T> reader) {
        Problems problems = new Problems();
        Entries entries = new Entries(ModelReader.SECTIONS, problems);
        entries.override(key.section().word + "." + key.name() + "=" + text.replace("@", FILES + "/"));
        Values values = new Values(Path.of("case"), entries, problems);
        T result = reader.apply(values, new Geometry(mesh, null, true, List.of()));
        problems.throwIfAny();
        warnings = String.join("\n", problems.warnings());
        meaning = values.settings().get(0).meaning();
        return result;
    }

    /** In a text, @ stands for the folder of samples. */
    double[] cells(Key key, String text) {
        CellField field = read(
                key, text, (values, geometry) -> new Fields(values, geometry).cells(key, "", geometry.activeCells()));
        return IntStream.range(0, mesh.cellCount()).mapToDouble(field::at).toArray();
    }

    double[] cells(String text) {
        return cells(HEAD, text);
    }

    int[] where(String text) {
        return read(Keys.ACTIVE, text, (values, geometry) -> new Fields(values, geometry).where(Keys.ACTIVE, ""))
                .stream()
                .toArray();
    }

    PointFunction surface(Key key, String text) {
        return read(key, text, (values, geometry) -> new Places(values, geometry).surface(key, "xyt", Range.FINITE));
    }

    PointFunction surface(String text) {
        return surface(HEAD, text);
    }

    PointFunction selection(String text) {
        return read(Keys.ACTIVE, text, (values, geometry) -> new Places(values, geometry).selection(Keys.ACTIVE));
    }

    List<double[]> lines(String text) {
        return read(HEAD, text, (values, geometry) -> new Places(values, geometry).lines(HEAD));
    }
}
