package org.miscible.formats.series;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.miscible.formats.field.Names;
import org.miscible.formats.series.Records.Row;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/**
 * How a series' table is laid out. Loggers write much above it, so it is found by the names that the user has given.
 *
 * @param names of line 0 and empty, if the file has none
 * @param units the row below the names, or an empty one
 * @param firstRow the position of the first row of values among the file's rows
 * @param time the column of times
 */
record Header(char separator, Row names, Row units, int firstRow, int time) {
    private static final List<Character> SEPARATORS = List.of('\t', ';', ',', '|', ' ');
    private static final int MOST_ROWS_ABOVE = 500;
    private static final int MOST_ROWS_BETWEEN = 4;
    private static final Row NONE = new Row(0, List.of());
    private static final Pattern UNIT =
            Pattern.compile("[(\\[].*|[^ (\\[]+/.+|[-%shdm]|min|days|cm|ft|[kM]?Pa|bar|psi|PV");
    private static final Pattern TIME = Pattern.compile("(?i)t|days?|(date|time|datum|zeit|fecha|elapsed).*");

    /** Either name may be empty. */
    static Header find(String file, String text, String time, String value) {
        List<Header> guesses = new ArrayList<>();
        for (char separator : SEPARATORS) {
            List<Row> rows = Records.split(text, separator, MOST_ROWS_ABOVE).rows();
            Optional<Header> guess = byShape(separator, rows);
            Optional<Header> found = time.isEmpty() && value.isEmpty() ? guess : byNames(separator, rows, time, value);
            if (found.isPresent()) {
                return found.get();
            }
            guess.ifPresent(guesses::add);
        }
        Header guess = guesses.stream()
                .max(Comparator.comparing(header -> header.names.line() > 0 && header.separator != ' '))
                .orElseThrow(() -> new InputException(file + " has no rows with a time and a value. Save it as CSV,"
                        + " with the names of the columns in one line and the values below."));
        if (guess.names.line() == 0) {
            throw new InputException(file + " has no line with the names of its columns. Add one, or leave out time and"
                    + " value if it has just those two columns.");
        }
        for (String name : List.of(time, value)) {
            if (!name.isEmpty()) {
                guess.column(file, name);
            }
        }
        throw new InputException(file + ":" + guess.names.line() + ": time and value must name two columns, the first"
                + " with dates or numbers. " + guess.choices());
    }

    private static Optional<Header> byNames(char separator, List<Row> rows, String time, String value) {
        for (int k = 0; k < rows.size(); k++) {
            Row names = uncommented(rows.get(k));
            int[] times = time.isEmpty() ? new int[] {likelyTime(names)} : matching(names, time);
            int[] values = value.isEmpty() ? new int[] {-1} : matching(names, value);
            if (names.cells().size() < 2 || times.length == 0 || values.length == 0 || times[0] == values[0]) {
                continue;
            }
            for (int first = k + 1; first < Math.min(rows.size(), k + 2 + MOST_ROWS_BETWEEN); first++) {
                if (TimeColumn.isTime(rows.get(first).cell(times[0]))) {
                    return Optional.of(
                            new Header(separator, names, first > k + 1 ? rows.get(k + 1) : NONE, first, times[0]));
                }
                if (rows.get(first).cells().equals(rows.get(k).cells())) {
                    break;
                }
            }
        }
        return Optional.empty();
    }

    /** The names stand above the first row that has a time and something more. */
    private static Optional<Header> byShape(char separator, List<Row> rows) {
        for (int k = 0; k < rows.size(); k++) {
            Row above = k > 0 && rows.get(k - 1).cells().size() > 1 ? uncommented(rows.get(k - 1)) : NONE;
            boolean units = k > 1
                    && rows.get(k - 2).cells().size() == above.cells().size()
                    && above.cells().stream().skip(1).anyMatch(UNIT.asMatchPredicate())
                    && !rows.get(k - 2).cell(1).isEmpty();
            Row names = units ? uncommented(rows.get(k - 2)) : above;
            int time = likelyTime(names);
            if (rows.get(k).cells().size() > 1 && TimeColumn.isTime(rows.get(k).cell(time))) {
                return Optional.of(new Header(separator, names, units ? above : NONE, k, time));
            }
        }
        return Optional.empty();
    }

    private static int likelyTime(Row names) {
        return IntStream.range(0, names.cells().size())
                .filter(k -> TIME.matcher(Names.stem(names.cell(k))).matches())
                .findFirst()
                .orElse(0);
    }

    private static Row uncommented(Row row) {
        List<String> cells = new ArrayList<>(row.cells());
        cells.set(0, cells.get(0).replaceFirst("^#\\s*(?=.)", ""));
        return new Row(row.line(), cells);
    }

    private static int[] matching(Row names, String wanted) {
        // Names also matches the end of a path, which here would take the d of m3/d for a name.
        return IntStream.of(Names.matching(names.cells(), wanted))
                .filter(k -> !names.cell(k).endsWith("/" + wanted))
                .toArray();
    }

    boolean has(String name) {
        return matching(names, name).length > 0;
    }

    int column(String file, String name) {
        int[] found = matching(names, name);
        if (found.length != 1) {
            String fault = found.length == 0
                    ? "there is no column " + Numbers.quote(name) + ". "
                    : "several columns are called " + Numbers.quote(name) + ". Give the whole name, or rename one. ";
            throw new InputException(file + ":" + names.line() + ": " + fault + choices());
        }
        return found[0];
    }

    String choices() {
        List<String> shown = names.cells().stream()
                .filter(name -> !name.isEmpty())
                .limit(30)
                .map(Numbers::quote)
                .toList();
        return shown.isEmpty()
                ? "Add a line that names the columns."
                : "The columns are " + String.join(", ", shown) + ".";
    }
}
