package org.miscible.formats.gis;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** GeoJSON (RFC 7946), in any coordinates. */
public final class GeoJson {
    private static final Pattern LINE = Pattern.compile("at line (\\d+) column (\\d+)");

    private final Path file;
    private final List<Feature> features = new ArrayList<>();

    private GeoJson(Path file) {
        this.file = file;
    }

    static List<Feature> read(Path file, String text) {
        GeoJson reader = new GeoJson(file);
        JsonElement root;
        try {
            root = JsonParser.parseString(text);
        } catch (JsonParseException e) {
            Matcher at = LINE.matcher(String.valueOf(e.getMessage()));
            throw new InputException(file + (at.find() ? ":" + at.group(1) + ": column " + at.group(2) : "")
                    + " is not valid JSON. Correct it, or export the layer as GeoJSON again.");
        }
        if (reader.type(root).equals("FeatureCollection")) {
            reader.list(reader.member(root, "features")).forEach(reader::add);
        } else {
            reader.add(root);
        }
        return reader.features;
    }

    /** A text that reads as the same polygons and lines, bit for bit. */
    public static String write(List<List<double[]>> polygons, List<double[]> lines) {
        JsonArray geometries = new JsonArray();
        polygons.forEach(rings -> geometries.add(
                geometry("Polygon", rings.stream().map(GeoJson::positions).toList())));
        lines.forEach(line -> geometries.add(geometry("LineString", positions(line))));
        return "{\"type\":\"GeometryCollection\",\"geometries\":" + geometries + "}\n";
    }

    private static JsonObject geometry(String type, List<?> coordinates) {
        JsonObject geometry = new JsonObject();
        geometry.addProperty("type", type);
        geometry.add("coordinates", new Gson().toJsonTree(coordinates));
        return geometry;
    }

    private static List<double[]> positions(double[] xy) {
        List<double[]> positions = new ArrayList<>();
        for (int k = 0; k < xy.length; k += 2) {
            positions.add(new double[] {xy[k], xy[k + 1]});
        }
        return positions;
    }

    /** A feature, or a bare geometry. */
    private void add(JsonElement element) {
        Map<String, String> attributes = new LinkedHashMap<>();
        JsonElement geometry = element;
        if (type(element).equals("Feature")) {
            JsonObject feature = element.getAsJsonObject();
            if (feature.get("properties") instanceof JsonObject properties) {
                properties.asMap().forEach((name, value) -> {
                    if (value.isJsonPrimitive()) {
                        attributes.put(name, value.getAsString().strip());
                    }
                });
            }
            if (feature.has("id") && feature.get("id").isJsonPrimitive()) {
                attributes.putIfAbsent("id", feature.get("id").getAsString());
            }
            geometry = member(feature, "geometry");
        }
        List<List<double[]>> polygons = new ArrayList<>();
        List<double[]> lines = new ArrayList<>();
        int points = geometry.isJsonNull() ? 0 : collect(geometry, polygons, lines);
        polygons.removeIf(List::isEmpty);
        lines.removeIf(line -> line.length == 0);
        features.add(new Feature(attributes, polygons, lines, points));
    }

    /** Returns the count of single points. */
    private int collect(JsonElement geometry, List<List<double[]>> polygons, List<double[]> lines) {
        String type = type(geometry);
        if (type.equals("GeometryCollection")) {
            return list(member(geometry, "geometries")).stream()
                    .mapToInt(part -> collect(part, polygons, lines))
                    .sum();
        }
        if (!type.matches("(Multi)?(Point|LineString|Polygon)")) {
            throw error("has the type " + Numbers.quote(type) + ", which GeoJSON does not have");
        }
        JsonElement coordinates = member(geometry, "coordinates");
        List<JsonElement> parts = type.startsWith("Multi") ? list(coordinates) : List.of(coordinates);
        for (JsonElement part : parts) {
            if (type.endsWith("Polygon")) {
                polygons.add(list(part).stream()
                        .map(this::path)
                        .filter(ring -> ring.length > 0)
                        .toList());
            } else if (type.endsWith("LineString")) {
                lines.add(path(part));
            }
        }
        return type.endsWith("Point") ? parts.size() : 0;
    }

    /** Heights are left out. */
    private double[] path(JsonElement element) {
        List<JsonElement> positions = list(element);
        double[] xy = new double[2 * positions.size()];
        for (int k = 0; k < xy.length; k++) {
            List<JsonElement> position = list(positions.get(k / 2));
            xy[k] = position.size() >= 2 && position.get(k % 2).isJsonPrimitive()
                    ? Numbers.parse(position.get(k % 2).getAsString()).orElse(Double.NaN)
                    : Double.NaN;
            if (!Extent.isCoordinate(xy[k])) {
                throw error("has " + Numbers.quote(positions.get(k / 2).toString()) + " where [x, y] should be");
            }
        }
        return xy;
    }

    private String type(JsonElement element) {
        JsonElement type = member(element, "type");
        return type.isJsonPrimitive() ? type.getAsString() : "";
    }

    private JsonElement member(JsonElement element, String name) {
        if (element instanceof JsonObject object && object.has(name)) {
            return object.get(name);
        }
        throw error("lacks \"" + name + "\"");
    }

    private List<JsonElement> list(JsonElement element) {
        if (element instanceof JsonArray array) {
            return array.asList();
        }
        throw error("has " + Numbers.quote(element.toString()) + " where a list in [ ] should be");
    }

    private InputException error(String fault) {
        return new InputException(file + ": feature " + (features.size() + 1) + " " + fault
                + ". Correct it, or export the layer as GeoJSON again.");
    }
}
