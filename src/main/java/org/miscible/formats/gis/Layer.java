package org.miscible.formats.gis;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.text.Numbers;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;

/** The features of a GeoJSON file or a shapefile. */
public record Layer(Path file, List<Feature> features) {
    private static final int MOST_LISTED = 20;

    /** Formats that are not read, by their first bytes. */
    private static final Map<String, String> OTHERS = Map.of(
            "PK\3\4", "a zip archive. Unpack it, and give the .shp file",
            "SQLite", "a GeoPackage. Export the layer as GeoJSON or as a shapefile",
            "<?xml", "XML, such as KML or GML. Export the layer as GeoJSON or as a shapefile",
            "II*\0", "a TIFF image. Use raster(...)");

    public static Layer read(Path file) {
        byte[] bytes = TextFile.bytes(file);
        if (String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).matches(".*\\.(shx|dbf|prj|cpg)")) {
            throw new InputException(file + " is only a part of a shapefile. Give the .shp file.");
        }
        String start = new String(bytes, 0, Math.min(8, bytes.length), StandardCharsets.ISO_8859_1);
        if (start.startsWith(Shapefile.MAGIC)) {
            return new Layer(file, Shapefile.read(file, bytes));
        }
        OTHERS.forEach((magic, format) -> {
            if (start.startsWith(magic)) {
                throw new InputException(file + " is " + format + ".");
            }
        });
        String text = start.contains("{") || !start.contains("\0") ? TextFile.decode(file, bytes) : "";
        if (!text.stripLeading().startsWith("{")) {
            throw new InputException(file + " is neither GeoJSON nor a shapefile. Export the layer as one of them.");
        }
        return new Layer(file, GeoJson.read(file, text));
    }

    /** The features that have a value in an attribute. If none is given, it is "name", or else the one that has the value. */
    public List<Feature> named(String name, @Nullable String attribute) {
        List<String> all = features.stream()
                .flatMap(feature -> feature.attributes().keySet().stream())
                .distinct()
                .toList();
        if (all.isEmpty()) {
            throw new InputException(file + " has no attributes, so name picks nothing. Leave out name, or, for a"
                    + " shapefile, put its .dbf file beside it.");
        }
        List<String> searched = attribute == null
                ? all
                : all.stream().filter(attribute::equalsIgnoreCase).toList();
        if (attribute != null && searched.isEmpty()) {
            throw new InputException(file + " has no attribute " + Numbers.quote(attribute) + ". Choose from: "
                    + String.join(", ", all) + ".");
        }
        double number = Numbers.parse(name).orElse(Double.NaN);
        Predicate<String> alike =
                value -> value.equalsIgnoreCase(name) || Numbers.parse(value).orElse(Double.NaN) == number;
        for (Predicate<String> test : List.<Predicate<String>>of(name::equals, alike)) {
            List<String> found = searched.stream()
                    .filter(column -> !having(column, test).isEmpty())
                    .toList();
            List<String> usual = found.stream().filter("name"::equalsIgnoreCase).toList();
            List<String> columns = usual.isEmpty() ? found : usual;
            if (columns.isEmpty()) {
                continue;
            }
            List<Feature> picked = having(columns.get(0), test);
            if (columns.stream().anyMatch(column -> !having(column, test).equals(picked))) {
                throw new InputException(file + " has " + Numbers.quote(name) + " in more than one attribute: "
                        + String.join(", ", columns) + ". Say which, as in attribute = " + columns.get(0) + ".");
            }
            return picked;
        }
        throw new InputException(file + " has no feature named " + Numbers.quote(name) + ". It has "
                + searched.stream().limit(MOST_LISTED).map(this::listed).collect(Collectors.joining("; ")) + ".");
    }

    private List<Feature> having(String attribute, Predicate<String> test) {
        return features.stream()
                .filter(feature -> test.test(feature.attributes().getOrDefault(attribute, "")))
                .toList();
    }

    private String listed(String attribute) {
        List<String> values = features.stream()
                .map(feature -> Numbers.quote(feature.attributes().getOrDefault(attribute, "")))
                .distinct()
                .toList();
        int more = values.size() - MOST_LISTED;
        return attribute + " = " + values.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
                + (more > 0 ? " and " + more + " more" : "");
    }
}
