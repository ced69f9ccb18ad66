package org.miscible.formats.gis;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.miscible.formats.field.ColumnRole;
import org.miscible.formats.field.FieldData;
import org.miscible.formats.field.Names;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** A table of points, such as boreholes, as spreadsheets save it: any titles, a header, and a row for each point. */
public final class PointTable {
    private static final int MOST_TITLES = 100;
    private static final List<String> WANTED = List.of("x", "y", "value");
    private static final Pattern BLANK = Pattern.compile("(?i)|-+|[–—?]|#?n/?a|nan|null|none");
    private static final Pattern SUMMARY =
            Pattern.compile("(?i)((grand |sub)?totals?|sum|mean|average|median|min(imum)?|max(imum)?):?");
    private static final Pattern DEGREES = Pattern.compile("(?i)lon|long|longitude|lat|latitude");
    private static final Pattern WORD = Pattern.compile("\"[^\"]*+\"|[^\\s\"]++(?:\\s++[(\\[][^)\\]]*+[)\\]])?");

    /** One mark before three digits may part thousands or decimals. */
    private static final Pattern DOUBTFUL = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

    private static final Pattern GROUPED =
            Pattern.compile("[-+]?[1-9]\\d{0,2}+([., '’\u202F])\\d{3}(?:\\1\\d{3})*+(?:(?!\\1)[.,]\\d*)?");

    /** The value is NaN if the row leaves it blank. */
    public record Point(int line, double x, double y, double value) {}

    private record Row(int line, List<String> cells) {
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    private final Path file;
    private final Map<String, String> options;
    private final Consumer<String> warnings;
    private final List<Point> points = new ArrayList<>();
    private List<String> names = List.of();
    private char separator;
    private int headerLine;

    /** A point or a comma; or ? if the file has both. */
    private char decimal;

    /** Whether the other mark is known to part thousands. */
    private boolean thousands;

    private FieldData.Label label = FieldData.Label.of("");

    /** The options may name the columns x, y and value, and give the decimal mark as point or comma. */
    public PointTable(Path file, String text, Map<String, String> options, Consumer<String> warnings) {
        this.file = file;
        this.options = options;
        this.warnings = warnings;
        List<String> lines = text.lines().toList();
        findHeader(lines);
        read(rows(lines), new int[] {column("x"), column("y"), column("value")});
    }

    public List<Point> points() {
        return points;
    }

    public FieldData.Label label() {
        return label;
    }

    /** It is the line, split in the way, that names most of the columns; the last of those before any row. */
    private void findHeader(List<String> lines) {
        long best = -1;
        for (int k = 0; k < Math.min(lines.size(), MOST_TITLES); k++) {
            for (char mark : ";\t,| ".toCharArray()) {
                String line = lines.get(k).replaceFirst("^#\\s*", "");
                List<String> cells = line.indexOf(mark) < 0 ? List.of() : split(line, mark);
                long named = WANTED.stream()
                        .filter(wanted -> candidates(cells, wanted).length > 0)
                        .count();
                // A title in words may name columns too.
                long score = cells.size() < 3 ? -1 : 2 * named + (mark == ' ' ? 0 : 1);
                if (score > best || (score == best && named == 3 && headerLine <= k && isBeforeRows(lines, k))) {
                    best = score;
                    names = cells;
                    separator = mark;
                    headerLine = k + 1;
                }
            }
        }
        if (names.isEmpty()) {
            throw new InputException(file + " has no header that names three columns. Start it with a line such as x,y,"
                    + options.getOrDefault("value", "value") + ".");
        }
    }

    private boolean isBeforeRows(List<String> lines, int line) {
        return lines.subList(headerLine, line).stream()
                .noneMatch(text -> split(text, separator).stream().anyMatch(cell -> cell.matches("[-+]?[\\d.,]+")));
    }

    private static CSVFormat format(char separator) {
        return CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(separator != '\t')
                .setTrim(true)
                .get();
    }

    /** Empty if a quotation mark is out of place. */
    private static List<String> split(String line, char separator) {
        if (separator == ' ') {
            return WORD.matcher(line)
                    .results()
                    .map(word -> word.group().replace("\"", ""))
                    .toList();
        }
        try (CSVParser parser = CSVParser.parse(line, format(separator))) {
            return parser.stream().flatMap(CSVRecord::stream).toList();
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }

    private int[] candidates(List<String> cells, String wanted) {
        String given = options.get(wanted);
        if (given != null) {
            return Names.matching(cells, given);
        }
        if (wanted.equals("value")) {
            return IntStream.range(0, cells.size())
                    .filter(k -> cells.size() == 3
                            && IntStream.concat(
                                            IntStream.of(candidates(cells, "x")), IntStream.of(candidates(cells, "y")))
                                    .noneMatch(other -> other == k))
                    .toArray();
        }
        ColumnRole role = wanted.equals("x") ? ColumnRole.X : ColumnRole.Y;
        int[] all = IntStream.range(0, cells.size())
                .filter(k -> ColumnRole.of(cells.get(k)).orElse(null) == role)
                .toArray();
        int[] projected = IntStream.of(all)
                .filter(k -> !DEGREES.matcher(Names.stem(cells.get(k))).matches())
                .toArray();
        return projected.length > 0 ? projected : all;
    }

    private int column(String wanted) {
        int[] found = candidates(names, wanted);
        if (found.length == 1) {
            return found[0];
        }
        String given = options.get(wanted);
        String fault = found.length > 1 || (given == null && wanted.equals("value"))
                ? "more than one column may be " + (given == null ? wanted : Numbers.quote(given))
                : "no column is named " + (given == null ? wanted : Numbers.quote(given));
        throw error(
                headerLine,
                fault + ". Choose one of "
                        + names.stream().limit(30).map(Numbers::quote).toList() + " with " + wanted
                        + " = COLUMN in points(...).");
    }

    /** Those below the header that hold anything. A cell may hold line breaks. */
    private List<Row> rows(List<String> lines) {
        List<Row> rows = new ArrayList<>();
        List<String> below = lines.subList(headerLine, lines.size()).stream()
                .map(line -> line.matches("\\s*#(?!\\d|N/A|[A-Z/0]+[!?]).*") ? "" : line)
                .toList();
        int line = headerLine + 1;
        if (separator == ' ') {
            for (String text : below) {
                rows.add(new Row(line++, split(text, ' ')));
            }
        } else {
            try (CSVParser parser = CSVParser.parse(String.join("\n", below), format(separator))) {
                for (CSVRecord record : parser) {
                    rows.add(new Row(line, record.toList()));
                    line = headerLine + 1 + (int) parser.getCurrentLineNumber();
                }
            } catch (IOException | UncheckedIOException e) {
                throw error(line, "a quotation mark is out of place. Remove or close it.");
            }
        }
        rows.removeIf(row -> row.cells.equals(names) || row.cells.stream().allMatch(String::isEmpty));
        return rows;
    }

    private void read(List<Row> rows, int[] columns) {
        if (Arrays.stream(columns).distinct().count() < 3) {
            throw error(headerLine, "x, y and value must be three different columns. Name them in points(...).");
        }
        String[] units = Arrays.stream(columns)
                .mapToObj(column -> Names.unit(names.get(column)))
                .toArray(String[]::new);
        if (!rows.isEmpty() && isOfUnits(rows.get(0), columns)) {
            Row row = rows.remove(0);
            Arrays.setAll(
                    units, k -> units[k].isEmpty() ? row.cell(columns[k]).replaceAll("^[(\\[]|[)\\]]$", "") : units[k]);
        }
        label = new FieldData.Label(names.get(columns[2]), units[2], "", false);
        if (units[0].matches("(?i)ft|feet|[kcm]m")
                || DEGREES.matcher(Names.stem(names.get(columns[0]))).matches()) {
            warnings.accept(file + ": " + Numbers.quote(names.get(columns[0])) + " does not seem to be in metres, but"
                    + " coordinates are taken as they are. Convert them, or rename the column.");
        }
        settleMarks(rows.stream()
                .flatMap(row -> Arrays.stream(columns).mapToObj(row::cell))
                .toList());
        for (Row row : rows) {
            if (SUMMARY.matcher(row.cell(0)).matches()) {
                warnings.accept(
                        file + ":" + row.line + ": " + Numbers.quote(row.cell(0)) + " is no point, and is left out.");
                continue;
            }
            boolean placed = !isBlank(row.cell(columns[0])) || !isBlank(row.cell(columns[1]));
            if (!placed) {
                if (!isBlank(row.cell(columns[2]))) {
                    warnings.accept(file + ":" + row.line + ": the row has no coordinates, and is left out.");
                }
                continue;
            }
            boolean longer = row.cells.stream().skip(names.size()).anyMatch(cell -> !cell.isEmpty());
            if (longer || (separator == ' ' && row.cells.size() < names.size())) {
                throw error(
                        row.line,
                        "the row has " + row.cells.size() + " values under " + names.size()
                                + " names, so its columns cannot be told. Correct it.");
            }
            double value = isBlank(row.cell(columns[2])) ? Double.NaN : number(row, columns[2]);
            Point point = new Point(row.line, number(row, columns[0]), number(row, columns[1]), value);
            if (!Extent.isCoordinate(point.x) || !Extent.isCoordinate(point.y)) {
                throw error(row.line, Extent.point(point.x, point.y) + " is no point on a map. Correct it.");
            }
            points.add(point);
        }
    }

    private static boolean isBlank(String cell) {
        return BLANK.matcher(cell).matches();
    }

    private static boolean isOfUnits(Row row, int[] columns) {
        return Arrays.stream(columns).noneMatch(column -> row.cell(column).matches("(?!1/)[-+<>.,]?\\d.*"));
    }

    private void settleMarks(List<String> cells) {
        String given = options.get("decimal");
        if (given != null) {
            decimal = given.equalsIgnoreCase("comma") ? ',' : '.';
            thousands = true;
            return;
        }
        List<Character> shown = cells.stream()
                .filter(cell ->
                        cell.matches(".*[.,].*") && !DOUBTFUL.matcher(cell).matches())
                .map(PointTable::decimalMark)
                .distinct()
                .toList();
        decimal = shown.isEmpty() ? (separator == ';' ? ',' : '.') : shown.size() == 1 ? shown.get(0) : '?';
        thousands = shown.size() == 1 && cells.stream().anyMatch(cell -> cell.matches(".*[.,].*[.,].*"));
    }

    /** The last mark of a number, unless that comes twice, and so parts thousands. */
    private static char decimalMark(String cell) {
        int last = Math.max(cell.lastIndexOf(','), cell.lastIndexOf('.'));
        return (cell.charAt(last) == ',') == (cell.indexOf(cell.charAt(last)) == last) ? ',' : '.';
    }

    private double number(Row row, int column) {
        String cell = row.cell(column);
        String what =
                (cell.isEmpty() ? "the blank" : Numbers.quote(cell)) + " in column " + Numbers.quote(names.get(column));
        String plain = cell;
        Matcher grouped = GROUPED.matcher(cell);
        if (DOUBTFUL.matcher(cell).matches()) {
            if (cell.indexOf(decimal) < 0 && !thousands) {
                throw error(
                        row.line,
                        "the mark in " + what + " may part thousands or decimals. Add decimal = point or"
                                + " decimal = comma to points(...).");
            }
            plain = cell.indexOf(decimal) < 0 ? cell.replaceAll("[.,]", "") : cell;
        } else if (grouped.matches()) {
            plain = cell.replace(grouped.group(1), "");
        }
        return Numbers.parse(plain.replace(',', '.'))
                .orElseThrow(() -> error(
                        row.line,
                        cell.matches("(?i)[<>].*|n\\.?d\\.?|bdl")
                                ? what
                                        + " is a limit, not a measurement. Write the value to use for it, or leave it blank."
                                : what + " is not a number. Correct it, or start the line with #."));
    }

    private InputException error(int line, String words) {
        return new InputException(file + ":" + line + ": " + words);
    }
}
