package org.miscible.formats.table;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.miscible.formats.field.Axis;
import org.miscible.formats.field.FieldData;
import org.miscible.formats.field.FieldOptions;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.field.Listing;
import org.miscible.formats.gis.Raster;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.Mesh;

/** Rasters in text, as ESRI, GRASS and Surfer write them: a header that places the grid, then its rows. */
public final class AsciiGrid {
    private static final int MOST_HEADER_LINES = 50;
    private static final double SURFER_BLANK = 1.70141e38;
    private static final Pattern ENTRY = Pattern.compile(
            "(?i)[\\s\"]*(ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|d[xy]|nodata(?:_value)?"
                    + "|(?:north|south|east|west|rows|cols|null|multiplier|type)(?=:))[\\s\",;:=]+([^\\s\";]*[^\\s\",;])[\\s\",;]*");

    /** The centre of the first cell in the file, and the step to the next, along x or y. */
    private record Centres(long count, double first, double step) {
        double at(long index) {
            return first + (double) index * step;
        }

        Raster.Axis axis() {
            return new Raster.Axis((int) Math.max(0, Math.min(count, Integer.MAX_VALUE)), first - step / 2, step);
        }
    }

    /** What a header says. {@code blank} is a word that stands for a missing value, and {@code mark} names such values. */
    private record Layout(Centres x, Centres y, String blank, DoublePredicate isMark, String mark, double factor) {}

    private final FieldRequest request;
    private final String text;
    private final Map<String, String> header = new HashMap<>();
    private int headerLines;

    private AsciiGrid(FieldRequest request, String text) {
        this.request = request;
        this.text = text;
    }

    /** Empty if the text has no such header. */
    public static Optional<Listing> read(FieldRequest request, String text) {
        AsciiGrid grid = new AsciiGrid(request, text);
        return grid.layout().map(grid::listing);
    }

    /** The same as a raster, which need not fit the mesh. */
    public static Optional<Raster> raster(Path file, String text, Mesh mesh) {
        FieldOptions options = new FieldOptions(
                null, false, FieldOptions.Order.UNSTATED, FieldOptions.Coordinates.USE, "", FieldOptions.Ntg.UNSTATED);
        AsciiGrid grid =
                new AsciiGrid(new FieldRequest(file, mesh, false, "", cell -> true, false, options, note -> {}), text);
        return grid.layout().map(grid::raster);
    }

    private Optional<Layout> layout() {
        if (text.lines().findFirst().orElse("").strip().equals("DSAA")) {
            return Optional.of(surfer());
        }
        readHeader();
        if (isEsri()) {
            return Optional.of(esri());
        }
        return header.containsKey("north") && header.containsKey("rows") ? Optional.of(grass()) : Optional.empty();
    }

    private boolean isEsri() {
        return header.containsKey("ncols") || header.containsKey("nrows");
    }

    private void readHeader() {
        Iterator<String> lines = text.lines().limit(MOST_HEADER_LINES).iterator();
        for (int line = 1; lines.hasNext(); line++) {
            String content = lines.next();
            Matcher entry = ENTRY.matcher(content.length() > 1000 ? content.substring(0, 1000) : content);
            if (entry.matches()) {
                String key = entry.group(1).toLowerCase(Locale.ROOT).replace("centre", "center");
                String earlier = header.put(key.equals("nodata") ? "nodata_value" : key, entry.group(2));
                if (earlier != null && header.containsKey("ncols")) {
                    throw request.error(line, "the raster's header has " + key + " twice. Give one raster in a file.");
                }
                headerLines = line;
            }
        }
    }

    private double number(String key) {
        String word = header.getOrDefault(key, "");
        return Numbers.parse(word.replace(',', '.'))
                .orElseThrow(() -> request.error(": the raster's header "
                        + (word.isEmpty() ? "lacks " + key : "has " + Numbers.quote(word) + " for " + key)
                        + ". Give it a number."));
    }

    private Layout esri() {
        Centres x = esriCentres("x", (long) number("ncols"));
        Centres y = esriCentres("y", (long) number("nrows"));
        // The format's default.
        header.putIfAbsent("nodata_value", "-9999");
        return layout(x, new Centres(y.count, y.at(y.count - 1), -y.step), "nodata_value", 1);
    }

    /** A header with no corner has the mesh's. */
    private Centres esriCentres(String axis, long count) {
        int a = axis.equals("x") ? 0 : 1;
        double step = number(header.containsKey("d" + axis) ? "d" + axis : "cellsize");
        if (header.containsKey(axis + "llcenter")) {
            return new Centres(count, number(axis + "llcenter"), step);
        }
        double corner = header.containsKey(axis + "llcorner")
                ? number(axis + "llcorner")
                : request.mesh().extent(a, 0);
        return new Centres(count, corner + step / 2, step);
    }

    private Layout grass() {
        double width = (number("east") - number("west")) / number("cols");
        double height = (number("north") - number("south")) / number("rows");
        header.putIfAbsent("null", "*");
        return layout(
                new Centres((long) number("cols"), number("west") + width / 2, width),
                new Centres((long) number("rows"), number("north") - height / 2, -height),
                "null",
                header.containsKey("multiplier") ? number("multiplier") : 1);
    }

    /** The counts, then the first and last x, y and value. The southern row comes first. */
    private Layout surfer() {
        List<String> keys = List.of("nx", "ny", "xlo", "xhi", "ylo", "yhi");
        List<String> words = text.lines()
                .skip(1)
                .limit(3)
                .flatMap(line -> Arrays.stream(line.strip().split("\\s+", 2)))
                .toList();
        for (int k = 0; k < Math.min(keys.size(), words.size()); k++) {
            header.put(keys.get(k), words.get(k));
        }
        headerLines = 5;
        return new Layout(
                surferCentres("x"),
                surferCentres("y"),
                "",
                value -> value >= 0.999999 * SURFER_BLANK,
                "Surfer's blank",
                1);
    }

    private Centres surferCentres(String axis) {
        double count = number("n" + axis);
        double first = number(axis + "lo");
        return new Centres((long) count, first, (number(axis + "hi") - first) / Math.max(1, count - 1));
    }

    /** Tools round the mark of a raster of floats, and not always as they round its values. */
    private Layout layout(Centres x, Centres y, String key, double factor) {
        String word = header.getOrDefault(key, "");
        double mark = Numbers.parse(word.replace(',', '.')).orElse(Double.NaN);
        double slack = Math.abs(mark) >= 1e20 ? 1e-5 * Math.abs(mark) : 0;
        DoublePredicate isMark =
                value -> Double.isNaN(mark) ? Double.isNaN(value) : value == mark || Math.abs(value - mark) <= slack;
        return new Layout(x, y, Double.isNaN(mark) ? word : "", isMark, "NODATA " + word, factor);
    }

    private TextTable table(Layout layout) {
        StringBuilder rows = new StringBuilder("\n".repeat(headerLines));
        Pattern word = Pattern.compile("(?<!\\S)" + Pattern.quote(layout.blank) + "(?!\\S)");
        text.lines()
                .skip(headerLines)
                .map(line -> layout.blank.isEmpty() ? line : word.matcher(line).replaceAll("nan"))
                .forEach(line -> rows.append(line).append('\n'));
        return new TextTable(request, rows.toString(), (int) layout.x.count);
    }

    private Raster raster(Layout layout) {
        for (String axis : List.of("x", "y")) {
            if (isEsri() && !header.containsKey(axis + "llcenter")) {
                number(axis + "llcorner");
            }
        }
        Raster.Axis x = layout.x.axis();
        Raster.Axis y = layout.y.axis();
        if (!x.isSound() || !y.isSound() || (isEsri() && (x.step() < 0 || y.step() > 0))) {
            throw request.error(": the raster's header must give counts and a cell size above 0. Correct it.");
        }
        TextTable table = table(layout);
        DoubleStream.Builder numbers = DoubleStream.builder();
        table.rows.forEach(row -> table.split(row, false).forEach(cell -> numbers.add(table.number(cell, row.line()))));
        double[] pixels = numbers.build().toArray();
        if (pixels.length != (long) x.count() * y.count()) {
            throw request.error(" has " + pixels.length + " values, but its header gives " + layout.x.count + " x "
                    + layout.y.count + " pixels. Export it again.");
        }
        return new Raster(x, y, (column, row) -> pixels[row * x.count() + column], layout.isMark, layout.factor, 0, "");
    }

    private Listing listing(Layout layout) {
        Centres x = layout.x;
        Centres y = layout.y;
        if (x.count < 1 || y.count < 1) {
            throw request.otherGrid(request.file().toString(), x.count, y.count);
        }
        request.requireGrid(request.file().toString(), x.count, y.count);
        if (request.name() != null) {
            throw request.error(" holds one raster, which has no name. Leave out name.");
        }
        Listing listing = PlainField.everyNumber(request, table(layout), width -> {});
        BitSet noData = new BitSet();
        for (int k = 0; k < listing.values().length; k++) {
            noData.set(k, layout.isMark.test(listing.values()[k]));
            listing.values()[k] *= layout.factor;
        }
        List<Axis> axes =
                List.of(Axis.coordinate(0, n -> x.at(n % x.count)), Axis.coordinate(1, n -> y.at(n / x.count)));
        FieldData.Label label = new FieldData.Label("", "", layout.mark, false);
        return new Listing(listing.values(), listing.place(), noData, label, Listing.Sequence.PLAIN, List.of(axes));
    }
}
