package org.miscible.formats.series;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.miscible.formats.text.Numbers;

/** The numbers of one column, whichever marks they have for decimals and thousands. */
public final class NumberColumn {
    public enum Decimal {
        POINT,
        COMMA,
        UNKNOWN
    }

    private static final Set<String> MISSING = Set.of(
            "", "na", "n/a", "n.a.", "#n/a", "#nv", "nan", "null", "none", "missing", "-", "--", "---", "–", "—", ".",
            "?", "ns", "nm", "dry");
    private static final Pattern SHEET_ERROR = Pattern.compile("#[a-z/0]+[!?]");
    private static final String BELOW = "(?:n\\.?d\\.?|bdl|bql|n\\.n\\.|not detected|non-?detect)";
    private static final Pattern NO_LIMIT = Pattern.compile(BELOW + "|[<≤] ?[a-z.]+");
    private static final Pattern LIMIT =
            Pattern.compile("(?:<=?|≤) ?(.+?)(?: ?uj?)?|(.+?) ?uj?|" + BELOW + " ?[(\\[]? ?<? ?([^)\\]]+)[)\\]]?");
    private static final Pattern FLAGS = Pattern.compile("(?i).*(qual|flag|remark|prefix|operator|detect).*|q");
    private static final Pattern NUMBER = Pattern.compile("[-+]?[.,]?\\d[\\d.,' ’\u202F]*+([eE][-+]?\\d+)?");
    private static final Pattern EITHER = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern GROUPED =
            Pattern.compile("([-+]?[1-9]\\d{0,2}([.,' ’\u202F])\\d{3}(?:\\2\\d{3})*+)(?:(?!\\2)[.,](\\d*))?");

    /** NaN where a value is missing. A non-detect has its limit, or NaN if it gives none. */
    public final double[] values;

    public final BitSet nonDetects = new BitSet();

    private final SeriesTable table;
    private final Decimal decimal;

    /** For the point and the comma, whether it marks the decimals of 1.234 or 1,234. */
    private final Map<Decimal, Boolean> marksDecimals = new EnumMap<>(Decimal.class);

    public NumberColumn(SeriesTable table, int column, Decimal decimal) {
        this.table = table;
        this.decimal = decimal;
        values = new double[table.size()];
        boolean flags = FLAGS.matcher(table.label(column + 1).name()).matches();
        for (int row = 0; row < values.length; row++) {
            values[row] = read(row, column);
            // Laboratories also mark a non-detect in a column of its own.
            String after = flags ? table.cell(row, column + 1) : "";
            if ((table.cell(row, column - 1).equals("<") && !Double.isNaN(values[row]))
                    || (!after.isEmpty() && after.matches("UJ?|ND"))
                    || (after.equals("<") && !isNumber(table.cell(row, column + 2)))) {
                nonDetects.set(row);
            }
        }
    }

    static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    private double read(int row, int column) {
        String cell = table.cell(row, column);
        String text = cell;
        if (!isNumber(text)) {
            text = cell.toLowerCase(Locale.ROOT);
            if (MISSING.contains(text) || SHEET_ERROR.matcher(text).matches()) {
                return Double.NaN;
            }
            if (NO_LIMIT.matcher(text).matches()) {
                nonDetects.set(row);
                return Double.NaN;
            }
            Matcher limit = LIMIT.matcher(text);
            nonDetects.set(row, limit.matches());
            // J marks a value that a laboratory has estimated.
            text = nonDetects.get(row) ? limit.replaceFirst("$1$2$3").strip() : text.replaceFirst(" ?j$", "");
        }
        double value = Numbers.parse(plain(text, row, column)).orElse(Double.NaN);
        if (!Double.isFinite(value)) {
            throw table.error(
                    row,
                    Numbers.quote(cell) + " is not a number. Correct it, or leave the cell empty if there is none.");
        }
        return value;
    }

    /** With a decimal point, and no marks between thousands. */
    private String plain(String text, int row, int column) {
        if (EITHER.matcher(text).matches()) {
            Decimal mark = text.indexOf(',') >= 0 ? Decimal.COMMA : Decimal.POINT;
            boolean decimals = decimal == Decimal.UNKNOWN
                    ? marksDecimals.computeIfAbsent(mark, open -> settle(open, text, row, column))
                    : mark == decimal;
            return decimals ? text.replace(',', '.') : text.replaceAll("[.,]", "");
        }
        Matcher grouped = GROUPED.matcher(text);
        return grouped.matches()
                ? grouped.group(1).replace(grouped.group(2), "")
                        + (grouped.group(3) == null ? "" : "." + grouped.group(3))
                : text.replace(',', '.');
    }

    /** By the other numbers of the column, or of the table, or else by what goes with its separator and its dates. */
    private boolean settle(Decimal mark, String text, int row, int column) {
        Set<Decimal> shown = marks(column, column + 1);
        shown = shown.isEmpty() ? marks(0, table.rows.get(row).cells().size()) : shown;
        boolean comma = mark == Decimal.COMMA;
        char separator = table.header.separator();
        boolean continental = separator == ';'
                || (separator != ',' && table.cell(row, table.header.time()).matches("\\d+\\.\\d+\\.\\d+.*"));
        if (shown.equals(Set.of(mark)) || (shown.isEmpty() && comma == continental)) {
            return true;
        }
        // The other mark alone may be a slip of someone who has added a row.
        boolean grouped = IntStream.range(0, table.size())
                .mapToObj(k -> table.cell(k, column))
                .anyMatch(cell -> cell.contains(".") && cell.contains(","));
        if (shown.size() == 1 && (grouped || (comma && separator == ','))) {
            return false;
        }
        throw table.error(
                row,
                "the " + (comma ? "comma" : "point") + " in " + Numbers.quote(text) + " may mark decimals or thousands."
                        + " Add decimal = point or decimal = comma to series(...), for the mark of decimals.");
    }

    /** The decimal marks of the numbers in some columns that can be read in one way only. */
    private Set<Decimal> marks(int from, int to) {
        Set<Decimal> marks = EnumSet.noneOf(Decimal.class);
        for (int row = 0; row < table.size(); row++) {
            for (int column = from; column < to; column++) {
                String cell = table.cell(row, column);
                cell = cell.startsWith("<") ? cell.substring(1).strip() : cell;
                int last = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
                if (last >= 0
                        && cell.indexOf(cell.charAt(last)) == last
                        && isNumber(cell)
                        && !EITHER.matcher(cell).matches()) {
                    marks.add(cell.charAt(last) == ',' ? Decimal.COMMA : Decimal.POINT);
                }
            }
        }
        return marks;
    }
}
