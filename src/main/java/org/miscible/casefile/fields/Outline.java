package org.miscible.casefile.fields;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.casefile.syntax.Setting;
import org.miscible.formats.gis.Area;
import org.miscible.formats.gis.Extent;
import org.miscible.formats.gis.Feature;
import org.miscible.formats.gis.GeoJson;
import org.miscible.formats.gis.Layer;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.Mesh;
import org.miscible.model.InputException;
import org.miscible.store.folder.StoredInput;

/** What {@code polygon(...)}, {@code line(...)} or {@code shape(...)} draws on the map. */
final class Outline {
    private final Values values;
    private final Entry entry;
    private final Mesh mesh;
    private final boolean fromFile;

    /** Names it in messages. */
    private final String source;

    private final List<List<double[]>> polygons = new ArrayList<>();
    private final List<double[]> lines = new ArrayList<>();
    private int points;

    Outline(Values values, Entry entry, Call call, Mesh mesh) {
        this.values = values;
        this.entry = entry;
        this.mesh = mesh;
        fromFile = call.name().equals("shape");
        source = fromFile ? read(call) : "the " + call.name();
        if (call.name().equals("polygon")) {
            polygons.add(List.of(vertices(call, 3)));
        } else if (call.name().equals("line")) {
            lines.add(vertices(call, 2));
        }
    }

    private String read(Call call) {
        Map<String, String> options = call.options(1, List.of("name", "attribute"));
        String name = options.get("name");
        if (name == null && options.containsKey("attribute")) {
            throw new InputException("attribute says where to look for a name. Add name = VALUE.");
        }
        Layer layer = Layer.read(entry.file(call.items().get(0)));
        for (Feature feature : name == null ? layer.features() : layer.named(name, options.get("attribute"))) {
            polygons.addAll(feature.polygons());
            lines.addAll(feature.lines());
            points += feature.points();
        }
        return (name == null ? "" : Numbers.quote(name) + " in ") + layer.file();
    }

    private double[] vertices(Call call, int fewest) {
        List<String> items = call.items();
        boolean pairs = items.stream().anyMatch(item -> item.matches("[-+(\\d.]+\\s+[\\d.)]+|\\([^()]*,.*"));
        if (pairs || items.contains("") || items.size() % 2 == 1 || items.size() < 2 * fewest) {
            throw new InputException("write " + call.name() + "(x, y, x, y, ...) with " + fewest
                    + " or more points and a comma between all numbers"
                    + (pairs || items.contains("") ? "." : ", not with " + items.size() + " numbers."));
        }
        Range onTheMap = new Range(Extent::isCoordinate, "a coordinate below 1e15 m");
        return items.stream()
                .mapToDouble(item -> values.constant(item, Dimension.LENGTH, onTheMap))
                .toArray();
    }

    /** What the polygons cover. */
    Area area() {
        if (polygons.isEmpty()) {
            throw new InputException(
                    "needs a polygon, but " + (fromFile ? source + " holds " + contents() : "has a line")
                            + ". Give the outline of an area, as in polygon(x, y, x, y, x, y). A river or drain takes a line"
                            + " in along.");
        }
        leaveOut(lines.size() + points, "polygons");
        lines.clear();
        extent().requireMeets(source, Extent.of(mesh));
        Area area = new Area(polygons, Extent.of(mesh), source);
        note("");
        return area;
    }

    /** 1 in those of the cells whose centres the polygons cover, and else 0. */
    double[] cover(BitSet cells) {
        Area area = area();
        double[] field = new double[mesh.cellCount()];
        double[] xyz = new double[3 * mesh.shape().nodes()];
        cells.stream().forEach(cell -> {
            mesh.centre(cell, xyz);
            field[cell] = area.covers(xyz[0], xyz[1]) ? 1 : 0;
        });
        long count = Arrays.stream(field).filter(value -> value != 0).count();
        if (count == 0 && !cells.isEmpty()) {
            throw new InputException(source + " holds the centre of no active cell. " + extent().beside(Extent.of(mesh))
                    + " Move or widen it, or use smaller cells.");
        }
        note(", over " + count + " of " + cells.cardinality() + " cells");
        return field;
    }

    /** Each has a length, and no vertex twice in a row. */
    List<double[]> lines() {
        if (lines.isEmpty()) {
            throw new InputException(
                    "needs a line, but " + (fromFile ? source + " holds " + contents() : "has a polygon")
                            + ". Give line(x, y, x, y, ...), or give an area in where.");
        }
        leaveOut(polygons.size() + points, "lines");
        polygons.clear();
        lines.replaceAll(Outline::withoutRepeats);
        lines.removeIf(line -> line.length < 4);
        if (lines.isEmpty()) {
            throw new InputException(source + " has no length. Give two different points.");
        }
        extent().requireMeets(source, Extent.of(mesh));
        double length = 0;
        for (double[] line : lines) {
            for (int k = 2; k < line.length; k += 2) {
                length += Math.hypot(line[k] - line[k - 2], line[k + 1] - line[k - 1]);
            }
        }
        note(", " + Dimension.LENGTH.show(length) + " long");
        return List.copyOf(lines);
    }

    private static double[] withoutRepeats(double[] line) {
        DoubleStream.Builder kept = DoubleStream.builder();
        for (int k = 0; k < line.length; k += 2) {
            if (k == 0 || line[k] != line[k - 2] || line[k + 1] != line[k - 1]) {
                kept.add(line[k]).add(line[k + 1]);
            }
        }
        return kept.build().toArray();
    }

    private void leaveOut(int others, String wanted) {
        if (others > 0) {
            values.problems.warning(
                    entry.place(),
                    source + " holds " + contents() + ". Only the " + wanted
                            + " are used. Pick features with name in shape(...).");
        }
        points = 0;
    }

    private Extent extent() {
        return Extent.of(
                polygons.isEmpty()
                        ? lines
                        : polygons.stream().flatMap(List::stream).toList());
    }

    private String contents() {
        List<String> kinds = new ArrayList<>();
        int[] counts = {polygons.size(), lines.size(), points};
        for (int k = 0; k < counts.length; k++) {
            if (counts[k] != 0) {
                kinds.add(counts[k] + " " + List.of("polygon", "line", "point").get(k) + (counts[k] == 1 ? "" : "s"));
            }
        }
        return kinds.isEmpty() ? "no shape" : String.join(" and ", kinds);
    }

    private void note(String detail) {
        values.note(entry, contents() + " within " + extent().show() + detail, stored());
    }

    /** A run's folder keeps just the shapes that are used, in one file. */
    private Setting.@Nullable Input stored() {
        StoredInput.Content text =
                out -> out.write(GeoJson.write(polygons, lines).getBytes(StandardCharsets.UTF_8));
        return fromFile ? new Setting.Input(new StoredInput("shape", "geojson", text), "shape(%s)") : null;
    }
}
