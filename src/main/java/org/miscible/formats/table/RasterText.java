package org.miscible.formats.table;

import java.util.ArrayList;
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
import org.miscible.model.InputException;

/** Rasters in text, as ESRI, GRASS and Surfer write them: a header that places the grid, then its rows. */
public final class RasterText {
    private static final int MOST_HEADER_LINES = 50;
    private static final double SURFER_BLANK = 1.70141e38;
    private static final Pattern ENTRY = Pattern.compile(
            "(?i)[\\s\"]*(ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|d[xy]|nodata(?:_value)?"
                    + "|(?:north|south|east|west|rows|cols|null|multiplier|type)(?=:))[\\s\",;:=]+([^\\s\";]*[^\\s\",;])[\\s\",;]*");

    /** The centre of the first cell in the file, and the step to the next, along x or y. */
    private record Run(long count, double first, double step) {
        double at(long index) {
            return first + (double) index * step;
        }
    }

    private final FieldRequest request;
    private final String text;
    private final Map<String, String> header = new HashMap<>();
    private int headerLines;

    private RasterText(FieldRequest request, String text) {
        this.request = request;
        this.text = text;
    }

    /** Empty if the text has no such header. */
    public static Optional<Listing> read(FieldRequest request, String text) {
        RasterText raster = new RasterText(request, text);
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
                    throw new InputException(request.file() + ":" + line + ": the raster's header has " + key
                            + " twice. Give one raster in a file.");
                }
                headerLines = line;
            }
        }
    }

    private double number(String key) {
        String word = header.getOrDefault(key, "");
        return Numbers.parse(word.replace(',', '.'))
                .orElseThrow(() -> new InputException(request.file() + ": the raster's header "
                        + (word.isEmpty() ? "lacks " + key : "has " + Numbers.quote(word) + " for " + key)
                        + ". Give it a number."));
    }

    private Listing esri() {
        Run x = esriRun("x", (long) number("ncols"));
        Run y = esriRun("y", (long) number("nrows"));
        // The format's default.
        header.putIfAbsent("nodata_value", "-9999");
        return listing(x, new Run(y.count, y.at(y.count - 1), -y.step), "nodata_value");
    }

    /** A header with no corner has the mesh's. */
    private Run esriRun(String axis, long count) {
        int a = axis.equals("x") ? 0 : 1;
        double step = number(header.containsKey("d" + axis) ? "d" + axis : "cellsize");
        if (header.containsKey(axis + "llcenter")) {
            return new Run(count, number(axis + "llcenter"), step);
        }
        double corner = header.containsKey(axis + "llcorner")
                ? number(axis + "llcorner")
                : request.mesh().extent(a, 0);
        return new Run(count, corner + step / 2, step);
    }

    private Listing grass() {
        double width = (number("east") - number("west")) / number("cols");
        double height = (number("north") - number("south")) / number("rows");
        header.putIfAbsent("null", "*");
        Listing listing = listing(
                new Run((long) number("cols"), number("west") + width / 2, width),
                new Run((long) number("rows"), number("north") - height / 2, -height),
                "null");
        double factor = header.containsKey("multiplier") ? number("multiplier") : 1;
        Arrays.setAll(listing.values(), k -> factor * listing.values()[k]);
        return listing;
    }

    /** The counts, then the first and last x, y and value. The southern row comes first. */
    private Listing surfer() {
        List<String> keys = List.of("nx", "ny", "xlo", "xhi", "ylo", "yhi");
        List<String> words = new ArrayList<>();
        text.lines()
                .skip(1)
                .limit(3)
                .forEach(line -> words.addAll(List.of(line.strip().split("\\s+", 2))));
        for (int k = 0; k < Math.min(keys.size(), words.size()); k++) {
            header.put(keys.get(k), words.get(k));
        }
        headerLines = 5;
        return listing(surferRun("x"), surferRun("y"), "", value -> value >= 0.999999 * SURFER_BLANK, "Surfer's blank");
    }

    private Run surferRun(String axis) {
        double count = number("n" + axis);
        double first = number(axis + "lo");
        return new Run((long) count, first, (number(axis + "hi") - first) / Math.max(1, count - 1));
    }

    /** Tools round the mark of a raster of floats, and not always as they round its values. */
    private Listing listing(Run x, Run y, String key) {
        String word = header.getOrDefault(key, "");
        double mark = Numbers.parse(word.replace(',', '.')).orElse(Double.NaN);
        double slack = Math.abs(mark) >= 1e20 ? 1e-5 * Math.abs(mark) : 0;
        DoublePredicate isMark =
                value -> Double.isNaN(mark) ? Double.isNaN(value) : value == mark || Math.abs(value - mark) <= slack;
        return listing(x, y, Double.isNaN(mark) ? word : "", isMark, "NODATA " + word);
    }

    /** {@code blank} is a word that stands for a missing value. */
    private Listing listing(Run x, Run y, String blank, DoublePredicate isMark, String mark) {
        if (x.count < 1 || y.count < 1) {
            throw request.otherGrid(request.file().toString(), x.count, y.count);
        }
        request.requireGrid(request.file().toString(), x.count, y.count);
        if (request.name() != null) {
            throw new InputException(request.file() + " holds one raster, which has no name. Leave out name.");
        }
        StringBuilder rows = new StringBuilder("\n".repeat(headerLines));
        Pattern word = Pattern.compile("(?<!\\S)" + Pattern.quote(blank) + "(?!\\S)");
        text.lines()
                .skip(headerLines)
                .forEach(line -> rows.append(
                                blank.isEmpty() ? line : word.matcher(line).replaceAll("nan"))
                        .append('\n'));
        Listing listing = new PlainField(request, new TextTable(request, rows.toString(), (int) x.count)).everyNumber();
        BitSet noData = new BitSet();
        for (int k = 0; k < listing.values().length; k++) {
            noData.set(k, isMark.test(listing.values()[k]));
        }
        return listing.with(new FieldData.Label("", "", mark, false), noData)
                .placedBy(List.of(List.of(
                        Axis.coordinate(0, n -> x.at(n % x.count)), Axis.coordinate(1, n -> y.at(n / x.count)))));
    }
}
