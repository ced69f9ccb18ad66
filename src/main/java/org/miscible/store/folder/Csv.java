package org.miscible.store.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.miscible.formats.text.Numbers;

/** Rows of the CSV files that Miscible writes. */
public final class Csv {
    private static final CSVFormat FORMAT = CSVFormat.RFC4180;

    private Csv() {}

    /** One line, with its end. Numbers keep their full precision. */
    public static String row(Collection<?> values) {
        return FORMAT.format(values.stream().map(Csv::cell).toArray()) + "\n";
    }

    /** The same for at least two numbers, which need no quotes. */
    public static String numbers(List<Number> values) {
        StringJoiner line = new StringJoiner(",", "", "\n");
        for (Number value : values) {
            line.add(value instanceof Double number ? exact(number) : value.toString());
        }
        return line.toString();
    }

    public static String table(List<? extends Collection<?>> rows) {
        return rows.stream().map(Csv::row).collect(Collectors.joining());
    }

    /** A header of the first row's names, and the values of each row. Empty if there is none. */
    public static String withHeader(List<? extends Map<String, ?>> rows) {
        String values = table(rows.stream().map(Map::values).toList());
        return rows.isEmpty() ? "" : row(rows.get(0).keySet()) + values;
    }

    /** Whether a table with this first column, and a last that fits a pattern, is as {@link #row} writes it, and not as another program saved it. */
    public static boolean isUntouched(Path file, String first, String last) throws IOException {
        String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        try (CSVParser parser = CSVParser.parse(text, FORMAT)) {
            List<List<String>> rows = parser.stream().map(CSVRecord::toList).toList();
            return text.startsWith(first + ",")
                    && rows.get(0).get(rows.get(0).size() - 1).matches(last)
                    && Set.copyOf(rows.get(0)).size() == rows.get(0).size()
                    && table(rows).equals(text)
                    && rows.stream().allMatch(row -> row.size() == rows.get(0).size())
                    && rows.stream().flatMap(row -> row.stream().skip(1)).allMatch(Csv::isOwn);
        } catch (UncheckedIOException e) {
            return false;
        }
    }

    private static boolean isOwn(String cell) {
        String plain = DecimalMark.POINT.plain(cell);
        return plain == null || plain.equals(cell);
    }

    /** Text that a spreadsheet would take for a formula gets an apostrophe before it. */
    private static String cell(Object value) {
        String text = value instanceof Double number ? exact(number) : value.toString();
        boolean formula = !text.isEmpty()
                && "=+-@\t\r".indexOf(text.charAt(0)) >= 0
                && Numbers.parse(text).isEmpty();
        return formula ? "'" + text : text;
    }

    /** Text that reads back as the same double, and is the same on every JDK. NaN is left blank. */
    public static String exact(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "" : Double.toString(value);
        }
        if (Math.abs(value) < 1e15 && value == Math.rint(value)) {
            return Long.toString((long) value);
        }
        // These digits fit in a long, and round half up to fewer as all of them would.
        BigDecimal head = new BigDecimal(value).round(new MathContext(18, RoundingMode.DOWN));
        BigDecimal rounded = head.round(new MathContext(15));
        for (int digits = 16; digits <= 17 && rounded.doubleValue() != value; digits++) {
            rounded = head.round(new MathContext(digits));
        }
        return rounded.stripTrailingZeros().toString().replace('E', 'e');
    }
}
