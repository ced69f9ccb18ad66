package org.miscible.formats.series;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.series.DateText.Form;
import org.miscible.formats.series.DateText.Order;
import org.miscible.formats.text.Numbers;

/** The times of a table: dates, perhaps with the time of day in the next column; numbers; or a stopwatch's readings. */
public final class TimeColumn {
    public enum Kind {
        DATES,
        NUMBERS,
        STOPWATCH
    }

    private static final Pattern CLOCK = Pattern.compile("\\d+:\\d\\d.*");
    private static final Pattern STOPWATCH = Pattern.compile("(\\d{1,6}):([0-5]\\d):([0-5]\\d(?:[.,]\\d+)?)");
    private static final Pattern TIME_OF_DAY = Pattern.compile("(?i).*(time|clock|hour|zeit|heure|ora|tijd|tid).*|");
    private static final Pattern ZONE = Pattern.compile("\\b(?:utc|gmt)(?: ?[-+]\\d\\d?(?::?\\d\\d)?)?");

    public final Kind kind;

    private final SeriesTable table;
    private final int column;

    /** The column with the time of day, if the dates lack it; or else -1. */
    private final int clock;

    /** {@code counted} says that the user has given a unit of time, so that 20200131 is no date. */
    public TimeColumn(SeriesTable table, boolean counted) {
        this.table = table;
        int named = table.header.time();
        column = isClock(named) && isDay(named - 1) ? named - 1 : named;
        boolean paired = isDay(column)
                && isClock(column + 1)
                && (column != named
                        || TIME_OF_DAY.matcher(table.label(column + 1).name()).matches());
        clock = paired ? column + 1 : -1;
        String first = table.cell(0, column);
        boolean number = counted && Numbers.parse(first).isPresent();
        DateText date = number ? null : DateText.parse(first).orElse(null);
        boolean digits = date != null && first.matches("\\d+") && date.moment(Order.YMD, 0) == null;
        kind = date != null && !digits ? Kind.DATES : isClock(column) ? Kind.STOPWATCH : Kind.NUMBERS;
    }

    static boolean isTime(String cell) {
        return NumberColumn.isNumber(cell)
                || CLOCK.matcher(cell).matches()
                || DateText.parse(cell).isPresent();
    }

    private boolean isClock(int at) {
        return CLOCK.matcher(table.cell(0, at)).matches();
    }

    private boolean isDay(int at) {
        return DateText.parse(table.cell(0, at))
                .filter(date -> date.nanos() < 0)
                .isPresent();
    }

    boolean uses(int other) {
        return other == column || other == clock;
    }

    public SeriesTable.Label label() {
        return table.label(column);
    }

    /** As the file has it. */
    public String text(int row) {
        return clock < 0 ? table.cell(row, column) : (table.cell(row, column) + " " + table.cell(row, clock)).strip();
    }

    public double[] numbers(NumberColumn.Decimal decimal) {
        NumberColumn numbers = new NumberColumn(table, column, decimal);
        for (int row = 0; row < table.size(); row++) {
            if (Double.isNaN(numbers.values[row]) || !NumberColumn.isNumber(text(row))) {
                throw table.error(row, "this row has no time. Give it one, or start the line with #.");
            }
        }
        return numbers.values;
    }

    /** In seconds. Times of day look the same, so these must start at zero, or be called elapsed. */
    public double[] stopwatch() {
        double[] seconds = new double[table.size()];
        for (int row = 0; row < seconds.length; row++) {
            Matcher time = STOPWATCH.matcher(text(row));
            if (!time.matches()) {
                throw table.error(
                        row,
                        Numbers.quote(text(row)) + " has no date. Add one, or give the time since the start as a number"
                                + " or as HOURS:MINUTES:SECONDS.");
            }
            seconds[row] = 3600.0 * Integer.parseInt(time.group(1))
                    + 60 * Integer.parseInt(time.group(2))
                    + Double.parseDouble(time.group(3).replace(',', '.'));
        }
        boolean elapsed = label().name().toLowerCase(Locale.ROOT).contains("elapsed");
        if (!elapsed && Math.min(seconds[0], seconds[seconds.length - 1]) > 0) {
            throw table.error(
                    0,
                    Numbers.quote(text(0)) + " may be a time of day, or the time since the start. Add the date, or call"
                            + " the column 'elapsed'.");
        }
        return seconds;
    }

    /** Without an order, the file must settle it. Years of two digits lie around {@code nearYear}. */
    public List<Moment> dates(@Nullable Order given, int nearYear) {
        List<DateText> texts = new ArrayList<>();
        for (int row = 0; row < table.size(); row++) {
            DateText text = DateText.parse(text(row)).orElse(null);
            if (text == null) {
                String fault =
                        text(row).isEmpty() ? "this row has no date" : Numbers.quote(text(row)) + " is not a date";
                throw table.error(
                        row, fault + ". Write one as 2020-01-31 or 2020-01-31 13:05, or start the line with #.");
            }
            texts.add(text);
        }
        Order order = given != null ? given : settle(texts, nearYear);
        Matcher named = ZONE.matcher((label() + " " + table.label(clock)).toLowerCase(Locale.ROOT));
        ZoneOffset zone = named.find() ? DateText.zone(named.group()) : null;
        List<Moment> moments = new ArrayList<>();
        for (int row = 0; row < texts.size(); row++) {
            Moment moment = texts.get(row).moment(order, nearYear);
            if (moment == null) {
                String how = texts.get(row).needsOrder() ? " with date_order = " + word(order) : "";
                throw table.error(row, Numbers.quote(text(row)) + " is no day of the calendar" + how + ". Correct it.");
            }
            moments.add(moment.zone() == null ? new Moment(moment.local(), zone) : moment);
        }
        return moments;
    }

    private Order settle(List<DateText> texts, int nearYear) {
        int[] open = IntStream.range(0, texts.size())
                .filter(row -> texts.get(row).needsOrder())
                .toArray();
        List<Order> orders = new ArrayList<>(List.of(Order.DMY, Order.MDY));
        if (IntStream.of(open).allMatch(row -> texts.get(row).form() == Form.OPEN)) {
            orders.add(Order.YMD);
        }
        int decisive = -1;
        for (int row : open) {
            DateText text = texts.get(row);
            List<Order> left = orders.stream()
                    .filter(order -> text.moment(order, nearYear) != null)
                    .toList();
            if (left.isEmpty()) {
                String how = decisive < 0
                        ? ""
                        : " if it is read as " + Numbers.quote(text(decisive)) + " in line " + table.line(decisive)
                                + " must be";
                throw table.error(row, Numbers.quote(text(row)) + " is no day of the calendar" + how + ". Correct it.");
            }
            decisive = orders.retainAll(left) ? row : decisive;
        }
        Order order = orders.get(0);
        Order rival = orders.get(orders.size() - 1);
        for (int k = 0; k < open.length && order != rival; k++) {
            DateText text = texts.get(open[k]);
            Moment one = Objects.requireNonNull(text.moment(order, nearYear));
            Moment other = Objects.requireNonNull(text.moment(rival, nearYear));
            if (text.form() != Form.DOTTED && !one.equals(other)) {
                throw table.error(
                        open[k],
                        "the date " + Numbers.quote(text(open[k]))
                                + " is ambiguous, and no other in the file settles it."
                                + " Add date_order = " + word(order) + " to series(...) if it is "
                                + one.local().toLocalDate() + ", or date_order = " + word(rival) + " if it is "
                                + other.local().toLocalDate() + ".");
            }
        }
        return order;
    }

    private static String word(Order order) {
        return order.name().toLowerCase(Locale.ROOT);
    }
}
