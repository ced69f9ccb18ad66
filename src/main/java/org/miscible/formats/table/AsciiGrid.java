package org.miscible.formats.table;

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
import org.miscible.formats.field.Axis;
import org.miscible.formats.field.FieldData;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.field.Listing;
import org.miscible.formats.text.Numbers;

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
    }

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
        AsciiGrid raster = new AsciiGrid(request, text);
        if (text.lines().findFirst().orElse("").strip().equals("DSAA")) {
            return Optional.of(raster.surfer());
        }
        raster.readHeader();
        if (raster.header.containsKey("ncols") || raster.header.containsKey("nrows")) {
            return Optional.of(raster.esri());
        }
        return raster.header.containsKey("north") && raster.header.containsKey("rows")
                ? Optional.of(raster.grass())
                : Optional.empty();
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

    private Listing esri() {
        Centres x = esriCentres("x", (long) number("ncols"));
        Centres y = esriCentres("y", (long) number("nrows"));
        // The format's default.
        header.putIfAbsent("nodata_value", "-9999");
        return listing(x, new Centres(y.count, y.at(y.count - 1), -y.step), "nodata_value");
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

    private Listing grass() {
        double width = (number("east") - number("west")) / number("cols");
        double height = (number("north") - number("south")) / number("rows");
        header.putIfAbsent("null", "*");
        Listing listing = listing(
                new Centres((long) number("cols"), number("west") + width / 2, width),
                new Centres((long) number("rows"), number("north") - height / 2, -height),
                "null");
        double factor = header.containsKey("multiplier") ? number("multiplier") : 1;
        Arrays.setAll(listing.values(), k -> factor * listing.values()[k]);
        return listing;
    }

    /** The counts, then the first and last x, y and value. The southern row comes first. */
    private Listing surfer() {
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
        return listing(
                surferCentres("x"),
                surferCentres("y"),
                "",
                value -> value >= 0.999999 * SURFER_BLANK,
                "Surfer's blank");
    }

    private Centres surferCentres(String axis) {
        double count = number("n" + axis);
        double first = number(axis + "lo");
        return new Centres((long) count, first, (number(axis + "hi") - first) / Math.max(1, count - 1));
    }

    /** Tools round the mark of a raster of floats, and not always as they round its values. */
    private Listing listing(Centres x, Centres y, String key) {
        String word = header.getOrDefault(key, "");
        double mark = Numbers.parse(word.replace(',', '.')).orElse(Double.NaN);
        double slack = Math.abs(mark) >= 1e20 ? 1e-5 * Math.abs(mark) : 0;
        DoublePredicate isMark =
                value -> Double.isNaN(mark) ? Double.isNaN(value) : value == mark || Math.abs(value - mark) <= slack;
        return listing(x, y, Double.isNaN(mark) ? word : "", isMark, "NODATA " + word);
    }

    /** {@code blank} is a word that stands for a missing value. */
    private Listing listing(Centres x, Centres y, String blank, DoublePredicate isMark, String mark) {
        if (x.count < 1 || y.count < 1) {
            throw request.otherGrid(request.file().toString(), x.count, y.count);
        }
        request.requireGrid(request.file().toString(), x.count, y.count);
        if (request.name() != null) {
            throw request.error(" holds one raster, which has no name. Leave out name.");
        }
        StringBuilder rows = new StringBuilder("\n".repeat(headerLines));
        Pattern word = Pattern.compile("(?<!\\S)" + Pattern.quote(blank) + "(?!\\S)");
        text.lines()
                .skip(headerLines)
                .map(line -> blank.isEmpty() ? line : word.matcher(line).replaceAll("nan"))
                .forEach(line -> rows.append(line).append('\n'));
        TextTable table = new TextTable(request, rows.toString(), (int) x.count);
        Listing listing = PlainField.everyNumber(request, table, width -> {});
        BitSet noData = new BitSet();
        for (int k = 0; k < listing.values().length; k++) {
            noData.set(k, isMark.test(listing.values()[k]));
        }
        List<Axis> axes =
                List.of(Axis.coordinate(0, n -> x.at(n % x.count)), Axis.coordinate(1, n -> y.at(n / x.count)));
        FieldData.Label label = new FieldData.Label("", "", mark, false);
        return new Listing(listing.values(), listing.place(), noData, label, Listing.Sequence.PLAIN, List.of(axes));
    }
}
