package org.miscible.casefile.keys;

import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.casefile.syntax.Setting;
import org.miscible.formats.series.DateText;
import org.miscible.formats.series.Moment;
import org.miscible.formats.series.NumberColumn;
import org.miscible.formats.series.SeriesTable;
import org.miscible.formats.series.TimeColumn;
import org.miscible.formats.text.Numbers;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;
import org.miscible.store.folder.StoredInput;

/** The rows of {@code series(...)}, in SI units and seconds since the start. Reading them notes the key, with its file. */
public final class Series {
    private static final List<String> OPTIONS = List.of(
            "time",
            "value",
            "time_unit",
            "unit",
            "between",
            "weight",
            "date_order",
            "decimal",
            "factor",
            "offset",
            "before",
            "nodata");

    /** What loggers write for a missing value, such as -9999 or -999.25. */
    private static final String MARK = "-9{3,}([.,](0*|9+0*|250*))?";

    private final Values values;
    private final Entry entry;
    private final Map<String, String> options;
    private final Path file;
    private final SeriesTable table;
    private final NumberColumn.Decimal decimal;
    private final int column;
    private final NumberColumn numbers;
    private final double[] times;
    private final int[] rows;

    /** Unless it is {@code timed}, as in a steady case, every time is 0. */
    public Series(Values values, Key key, Entry entry, Call call, boolean timed) {
        this.values = values;
        this.entry = entry;
        String path = call.items().get(0);
        if (path.isEmpty() || OPTIONS.stream().anyMatch(option -> path.matches(option + "\\s*=.*"))) {
            throw new InputException(
                    "series(...) needs a file first, as in series(rates.csv, time = date, value = rate).");
        }
        options = call.options(1, OPTIONS);
        file = entry.file(path);
        byte[] bytes = TextFile.bytes(file);
        table = new SeriesTable(
                file, bytes, option("time"), option("value"), note -> values.problems.warning(entry.place(), note));
        decimal = has("decimal")
                ? Values.constantOf(NumberColumn.Decimal.class, word("decimal", "point", "comma"))
                : NumberColumn.Decimal.UNKNOWN;
        TimeColumn clock = new TimeColumn(table, has("time_unit"));
        column = has("value") ? table.column(option("value")) : table.onlyColumn(clock);
        numbers = new NumberColumn(table, column, decimal);
        dropMarks();
        SeriesUnits units = new SeriesUnits(values, this);
        times = timed ? times(clock, units) : new double[table.size()];
        convert(key.dimension(), units);
        rows = IntStream.range(0, table.size())
                .filter(row -> isNonDetect(row) || !Double.isNaN(value(row)))
                .boxed()
                .sorted(Comparator.comparingDouble(this::time))
                .mapToInt(Integer::intValue)
                .toArray();
        if (rows.length == 0) {
            throw fault("has no value in the column "
                    + Numbers.quote(table.label(column).name()) + ". Choose another.");
        }
        StoredInput stored = new StoredInput("series", "csv", out -> out.write(bytes));
        values.note(entry, summary(key.dimension(), timed), new Setting.Input(stored, form()));
    }

    /** The call, for a run's folder. */
    private String form() {
        return OPTIONS.stream()
                .filter(this::has)
                .map(name -> ", " + name + " = "
                        + (option(name).matches("[\\w./ -]+") ? option(name) : '"' + option(name) + '"'))
                .collect(Collectors.joining("", "series(%s", ")"));
    }

    private String summary(Dimension dimension, boolean timed) {
        double[] found = Arrays.stream(rows)
                .filter(row -> !isNonDetect(row))
                .mapToDouble(this::value)
                .sorted()
                .toArray();
        Timeline timeline = values.timeline;
        return rows.length
                + (rows.length == 1 ? " row" : " rows")
                + (timed
                        ? " from " + timeline.show(time(rows[0])) + " to " + timeline.show(time(rows[rows.length - 1]))
                        : "")
                + (found.length > 0
                        ? ", " + Numbers.brief(found[0]) + " to " + dimension.show(found[found.length - 1])
                        : "")
                + (found.length < rows.length ? ", " + (rows.length - found.length) + " not detected" : "");
    }

    private void dropMarks() {
        double[] read = numbers.values;
        if (has("nodata") && !option("nodata").equalsIgnoreCase("none")) {
            double mark = values.constant(option("nodata"), Dimension.NUMBER, Range.FINITE);
            Arrays.setAll(read, row -> read[row] == mark ? Double.NaN : read[row]);
        } else if (!has("nodata")) {
            int row = IntStream.range(0, read.length)
                    .filter(k -> read[k] <= -999 && text(k).matches(MARK))
                    .findFirst()
                    .orElse(-1);
            // Among values of its own size and sign, it is one of them.
            if (row >= 0 && Arrays.stream(read).noneMatch(value -> value != read[row] && value < read[row] / 2)) {
                throw error(
                        row,
                        Numbers.quote(text(row)) + " looks like the mark of a missing value. Add nodata = "
                                + Numbers.brief(read[row], 12) + " to series(...), or nodata = none if it is a value.");
            }
        }
    }

    private void convert(Dimension dimension, SeriesUnits units) {
        double unit = units.ofValues(table.label(column), dimension);
        double factor = has("factor") ? values.constant(option("factor"), Dimension.NUMBER, Range.FINITE) : 1;
        double offset = has("offset") ? values.constant(option("offset"), dimension, Range.FINITE) : 0;
        Arrays.setAll(numbers.values, row -> numbers.values[row] * factor * unit + offset);
    }

    private double[] times(TimeColumn clock, SeriesUnits units) {
        return switch (clock.kind) {
            case STOPWATCH -> clock.stopwatch();
            case DATES -> dates(clock);
            case NUMBERS -> {
                double[] counts = clock.numbers(decimal);
                double unit = units.ofTimes(clock.label(), counts);
                yield Arrays.stream(counts).map(count -> count * unit + 0.0).toArray();
            }
        };
    }

    private double[] dates(TimeColumn clock) {
        DateText.Order order = has("date_order")
                ? Values.constantOf(DateText.Order.class, word("date_order", "dmy", "mdy", "ymd"))
                : null;
        Moment start = values.timeline.start();
        List<Moment> dates =
                clock.dates(order, start == null ? 2020 : start.local().getYear());
        if (start == null) {
            Moment first =
                    dates.stream().min(Comparator.comparing(Moment::local)).orElseThrow();
            throw fault("has dates, which need time.start. " + Timeline.ADD_START
                    + first.local().toLocalDate() + ".");
        }
        Moment origin = start.zone() == null ? inZoneOf(dates, start) : start;
        return dates.stream().mapToDouble(date -> date.secondsSince(origin)).toArray();
    }

    /** A start without a time zone is taken to be in that of the nearest date. */
    private Moment inZoneOf(List<Moment> dates, Moment start) {
        ZoneOffset zone = dates.stream()
                .filter(date -> date.zone() != null)
                .min(Comparator.comparingDouble(date -> Math.abs(date.secondsSince(start))))
                .map(Moment::zone)
                .orElse(null);
        Moment origin = new Moment(start.local(), zone);
        if (zone != null && !zone.equals(ZoneOffset.UTC)) {
            warn("is in the time zone " + zone + ", and time.start, which names none, is taken to be so too. To say so,"
                    + " write start = " + origin.iso() + ".");
        }
        return origin;
    }

    /** For measurements, neither matters. */
    void warnOfGapsAndDisorder() {
        int[] blank = IntStream.range(0, times.length)
                .filter(row -> Double.isNaN(value(row)))
                .toArray();
        if (blank.length > 0) {
            warn("has no value in line " + line(blank[0])
                    + (blank.length > 1 ? " and " + (blank.length - 1) + " more" : "")
                    + ". Such a row is left out, and is not taken for 0.");
        }
        double direction = Math.signum(times[times.length - 1] - times[0]);
        IntStream.range(1, times.length)
                .filter(row -> direction * (times[row] - times[row - 1]) < 0)
                .findFirst()
                .ifPresent(row -> warn("is not in the order of time at line " + line(row)
                        + ". Its rows are sorted. Check the times there."));
    }

    /** Those that have a value or a non-detect, in the order of time. */
    public int[] rows() {
        return rows.clone();
    }

    public double time(int row) {
        return times[row];
    }

    /** Of a non-detect, its limit, or NaN if it gives none. */
    public double value(int row) {
        return numbers.values[row];
    }

    public boolean isNonDetect(int row) {
        return numbers.nonDetects.get(row);
    }

    /** Of {@link #rows}: one number for all, or those of a column. */
    public double[] weights() {
        String given = has("weight") ? option("weight") : "1";
        if (Numbers.parse(given).isPresent() || !table.has(given)) {
            double weight = values.constant(given, Dimension.NUMBER, Range.NOT_NEGATIVE);
            return Arrays.stream(rows).mapToDouble(row -> weight).toArray();
        }
        double[] weights = new NumberColumn(table, table.column(given), decimal).values;
        for (int row : rows) {
            if (!(weights[row] >= 0)) {
                throw error(row, "this row needs a weight of 0 or more.");
            }
        }
        return Arrays.stream(rows).mapToDouble(row -> weights[row]).toArray();
    }

    public boolean has(String option) {
        return !option(option).isEmpty();
    }

    /** Empty if it is not given. */
    String option(String name) {
        return Objects.requireNonNullElse(options.get(name), "").strip();
    }

    /** The first choice is the default. */
    String word(String name, String... choices) {
        String word = has(name) ? option(name).toLowerCase(Locale.ROOT) : choices[0];
        if (!List.of(choices).contains(word)) {
            throw new InputException(Numbers.quote(word) + " is not allowed for " + name + ". Choose from: "
                    + String.join(", ", choices) + ".");
        }
        return word;
    }

    String text(int row) {
        return table.cell(row, column);
    }

    int line(int row) {
        return table.line(row);
    }

    String place(int row) {
        return table.place(row);
    }

    InputException error(int row, String message) {
        return table.error(row, message);
    }

    /** These three take a sentence whose subject is the file. */
    InputException fault(String predicate) {
        return new InputException(file + " " + predicate);
    }

    void refuse(String predicate) {
        values.problems.error(entry.place(), file + " " + predicate);
    }

    public void warn(String predicate) {
        values.problems.warning(entry.place(), file + " " + predicate);
    }
}
