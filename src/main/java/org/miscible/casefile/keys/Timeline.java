package org.miscible.casefile.keys;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.casefile.syntax.StoredMark;
import org.miscible.formats.series.DateText;
import org.miscible.formats.series.Moment;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** The dates of a case, and the times that its steps must land on. Times are in seconds since the start. */
public final class Timeline {
    /** A date in any order of its numbers, which a formula would subtract or divide. */
    public static final Pattern LIKE_A_DATE = Pattern.compile(
            "(?<![\\w.])(?:[12]\\d{3}([-/])[01]?\\d\\1[0-3]?\\d|[0-3]?\\d([-/])[0-3]?\\d\\2[12]\\d{3})(?![\\w&&[^T]]|\\.)");

    static final String ISO = "(?<![\\w.])\\d{4}-\\d\\d?-\\d\\d?"
            + "(?:(?:[Tt]| +)\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?(?: ?(?:Z|UTC)|[-+]\\d\\d(?::?\\d\\d)?)?)?(?![\\w.])";
    static final String ADD_START = "Add the date on which the run starts under [time], as in start = ";

    private static final Pattern DATE = Pattern.compile(ISO);
    private static final String FORM = "Write a date as YEAR-MONTH-DAY, as in 2020-01-31 or 2020-01-31 13:05";

    /** The times at which any schedule or series jumps. */
    public final NavigableSet<Double> changes = new TreeSet<>();

    /** The times at which any linear series bends. */
    public final NavigableSet<Double> corners = new TreeSet<>();

    private final Values values;
    private final Path file;
    private final List<DoubleConsumer> checks = new ArrayList<>();
    private double end = Double.NaN;
    private @Nullable Moment start;

    Timeline(Values values, Path file) {
        this.values = values;
        this.file = file;
    }

    /** Null if the case gives none. */
    public @Nullable Moment start() {
        if (start == null && values.mentions(Keys.START)) {
            start = values.read(Keys.START, new Moment(LocalDateTime.MIN, null), entry -> {
                Moment date = date(entry.text());
                values.note(entry, date.iso(), null);
                return date;
            });
        }
        return start;
    }

    /** Whether the start is given but wrong, so that no date can be placed, and no more need be said. */
    public boolean isLost() {
        Moment date = start();
        return date != null && date.local().equals(LocalDateTime.MIN);
    }

    private static Moment date(String text) {
        Optional<DateText> date = DATE.matcher(text).matches() ? DateText.parse(text) : Optional.empty();
        if (date.isEmpty()) {
            throw new InputException(
                    Numbers.quote(text) + " cannot be read as a date. " + FORM + ", and nothing else.");
        }
        return date.map(known -> known.moment(DateText.Order.YMD, 0))
                .orElseThrow(
                        () -> new InputException(Numbers.quote(text) + " is no day of the calendar. " + FORM + "."));
    }

    /** Whether a time is meant as a date. A run that was stored before there were dates took it as a formula, and still does. */
    boolean isDate(Entry entry, String text) {
        boolean dated = LIKE_A_DATE.matcher(text).find()
                || text.strip().matches("\\d{4}-\\d\\d-\\d\\d.*|\\d\\d?([./])\\d\\d?\\1\\d\\d(\\d\\d)?");
        return dated && (start() != null || !entry.origin().startsWith(file + ":") || !StoredMark.isOn(file));
    }

    /** The time of a date. */
    public double secondsTo(String text) {
        Moment date = date(text.strip());
        Moment origin = start();
        if (origin == null) {
            throw new InputException("the date " + text.strip() + " needs time.start. " + ADD_START + "2020-01-31.");
        }
        if (date.zone() != null && origin.zone() == null && !isLost()) {
            throw new InputException(
                    Numbers.quote(text) + " names a time zone, but time.start does not. Give both one, or neither.");
        }
        return date.secondsSince(origin);
    }

    /** A formula of t, with its dates as times. */
    String withoutDates(String formula) {
        if (start() == null || !formula.matches("(?is).*\\bt\\b.*")) {
            return formula;
        }
        return DATE.matcher(formula).replaceAll(found -> "(" + secondsTo(found.group()) + ")");
    }

    /** An entry's text without the dates that are read as dates. */
    public String withoutKnownDates(Entry entry) {
        Key.Kind kind = entry.section().keys().stream()
                .filter(key -> key.name().equals(entry.name()))
                .map(Key::kind)
                .findFirst()
                .orElse(Key.Kind.FIELD);
        if (kind == Key.Kind.PATH || kind == Key.Kind.TEXT) {
            return "";
        }
        if (start() == null) {
            return entry.text();
        }
        if (kind == Key.Kind.DATE || values.given(Keys.END).equals(Optional.of(entry))) {
            return "";
        }
        boolean formula = kind == Key.Kind.SCHEDULE || kind == Key.Kind.FORMULA || kind == Key.Kind.FORMULAS;
        List<String> parts =
                Call.named("schedule", entry.text()).map(Call::items).orElse(Call.split(entry.text()));
        return !formula
                ? entry.text()
                : parts.stream()
                        .map(part -> withoutDates(part.replaceFirst("^" + ISO + "\\s*:", "")))
                        .collect(Collectors.joining(", "));
    }

    /** Reads time.end. */
    public double end() {
        end = values.read(Keys.END, Double.NaN, entry -> {
            boolean dated = isDate(entry, entry.text());
            double time =
                    dated ? secondsTo(entry.text()) : values.constant(entry.text(), Dimension.TIME, Range.POSITIVE);
            if (time <= 0) {
                throw new InputException(
                        "must lie after time.start, " + show(0) + ". A date alone means 00:00 on that day.");
            }
            values.note(entry, Dimension.TIME.show(time), null);
            return isLost() ? Double.NaN : time;
        });
        return Double.isNaN(end) ? 1 : end;
    }

    /** In place of that, for a case that has no time.end. */
    public double endAt(double time) {
        end = values.number(Keys.END, time);
        return end;
    }

    /** Keeps a check until the end of the run is known. */
    public void whenEndIsKnown(DoubleConsumer check) {
        checks.add(check);
    }

    /** Makes those checks, once all has been read. */
    public void check() {
        if (!Double.isNaN(end)) {
            checks.forEach(check -> check.accept(end));
        }
    }

    /** A time for a message: its date, if the case has dates. */
    public String show(double seconds) {
        Moment origin = start();
        if (origin != null && !isLost() && Math.abs(seconds) < 1e11) {
            return new Moment(origin.local().plusSeconds(Math.round(seconds)), origin.zone()).iso();
        }
        return Math.abs(seconds) < 86400 ? Dimension.TIME.show(seconds) : Numbers.brief(seconds / 86400) + " d";
    }
}
