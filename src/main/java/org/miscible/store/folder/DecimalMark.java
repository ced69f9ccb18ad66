package org.miscible.store.folder;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The two ways in which spreadsheets write numbers: 86,400.5 and 86.400,5. Spaces and apostrophes may group digits too. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    /** As {@link Csv#exact} writes them. */
    private static final Pattern OWN = Pattern.compile("0|-?(?:0\\.\\d{0,30}[1-9]|[1-9]\\d{0,14}(?:\\.\\d{0,30}[1-9])?"
            + "|[1-9](?:\\.\\d{0,30}[1-9])?e(?:-(?:[7-9]|[1-9]\\d\\d?)|\\+[1-9]\\d\\d?))");

    private static final int LONGEST = 400;

    private final Pattern number;

    DecimalMark(char mark, char grouping) {
        String gap = "[" + grouping + " '\u2019\u2009\u202F]";
        // Groups of two are Indian.
        String whole = "[1-9]\\d{0,2}(?:" + gap + "\\d{2,3})*" + gap + "\\d{3}|\\d*";
        number = Pattern.compile("([+-]?)(" + whole + ")(?:[" + mark + "](\\d*))?([eE][+-]?\\d{1,3})?");
    }

    /** With the digits that the cell shows; null if it holds no number of this kind. */
    public @Nullable BigDecimal parse(String cell) {
        Matcher parts = number.matcher(cell);
        if (cell.length() > LONGEST || !parts.matches()) {
            return null;
        }
        String whole = parts.group(2).replaceAll("\\D", "");
        String fraction = Objects.requireNonNullElse(parts.group(3), "");
        String text = parts.group(1) + whole + "." + fraction + Objects.requireNonNullElse(parts.group(4), "");
        return whole.isEmpty() && fraction.isEmpty() ? null : new BigDecimal(text);
    }

    /** A cell as Miscible would write it; null if it is neither blank nor a number of this kind. */
    public @Nullable String plain(String cell) {
        if (this == POINT && OWN.matcher(cell).matches()) {
            return cell;
        }
        BigDecimal value = parse(cell);
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "", "nan", "na", "#n/a" -> "";
            case "inf", "infinity" -> "Infinity";
            case "-inf", "-infinity" -> "-Infinity";
            default -> value == null ? null : Csv.exact(value.doubleValue());
        };
    }
}
