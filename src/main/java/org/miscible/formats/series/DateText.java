package org.miscible.formats.series;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date as it is written, before it is known which of its three numbers is the day.
 *
 * @param form what the text itself says of their order
 * @param nanos since midnight; -1 if it has no time of day
 */
public record DateText(
        int first,
        int second,
        int third,
        Form form,
        long nanos,
        @Nullable ZoneOffset zone) {
    public enum Order {
        DMY,
        MDY,
        YMD
    }

    public enum Form {
        YEAR_FIRST,
        /** The month has a name, and is held in second place. */
        NAMED,
        /** 03.04.2020, which has the day first wherever it is the custom. */
        DOTTED,
        /** 03/04/2020 */
        YEAR_LAST,
        /** 03-04-20 */
        OPEN
    }

    private static final long SECOND = 1_000_000_000;
    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?";
    private static final String REST = "(?:(?:t|_|,? +)(.+))?";
    private static final Pattern NUMBERS =
            Pattern.compile(WEEKDAY + "(\\d{4}|\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d?)\\.?" + REST);
    private static final Pattern COMPACT = Pattern.compile("([12]\\d{3})(\\d\\d)(\\d\\d)" + REST);
    private static final Pattern DAY_FIRST = Pattern.compile(
            WEEKDAY + "(\\d\\d?)(?:st|nd|rd|th|\\.)?[-/ ]?(\\p{L}{3,})\\.?,?[-/ ]?(\\d{4}|\\d\\d)" + REST);
    private static final Pattern MONTH_FIRST = Pattern.compile(
            WEEKDAY + "(\\p{L}{3,})\\.?[-/ ](\\d\\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\\d{4}|\\d\\d)" + REST);
    private static final Pattern YEAR_AND_NAME = Pattern.compile("(\\d{4})[-/ ](\\p{L}{3,})[-/ ](\\d\\d?)" + REST);
    private static final Pattern MONTH = Pattern.compile("(\\d{4})[-/](\\d\\d)|(\\d\\d?|\\p{L}{3,})[-/ ](\\d{4})");
    private static final Pattern CLOCK = Pattern.compile(
            "(\\d\\d?)(?::([0-5]\\d)(?::([0-5]\\d)(?:[.,](\\d{1,9}))?)?|(?= ?[ap]\\.?m)) ?(?:([ap])\\.? ?m\\.?)? ?(.*)");
    private static final Pattern OFFSET = Pattern.compile("(?:utc|gmt)? ?([-+])(\\d\\d?)(?::?(\\d\\d))?");

    /** Hours east of Greenwich. */
    private static final Map<String, Integer> ZONES = zones(
            "z 0 utc 0 gmt 0 wet 0 west 1 bst 1 cet 1 cest 2 mez 1 mesz 2 eet 2 eest 3 aest 10 aedt 11 nzst 12 nzdt 13"
                    + " est -5 edt -4 cst -6 cdt -5 mst -7 mdt -6 pst -8 pdt -7");

    private static Map<String, Integer> zones(String pairs) {
        Map<String, Integer> zones = new HashMap<>();
        String[] words = pairs.split(" ", -1);
        for (int k = 0; k < words.length; k += 2) {
            zones.put(words[k], Integer.valueOf(words[k + 1]));
        }
        return zones;
    }

    /** Empty if the text has the form of no date. */
    public static Optional<DateText> parse(String written) {
        String text = written.strip().replace('\u202F', ' ').toLowerCase(Locale.ROOT);
        Matcher date = NUMBERS.matcher(text);
        if (date.matches()) {
            boolean shortYear = date.group(4).length() < 4;
            Form form = date.group(1).length() == 4
                    ? Form.YEAR_FIRST
                    : date.group(2).equals(".")
                            ? Form.DOTTED
                            : shortYear && date.group(2).equals("-") ? Form.OPEN : Form.YEAR_LAST;
            return of(number(date, 1), number(date, 3), number(date, 4), form, date.group(5));
        }
        if (date.usePattern(COMPACT).matches()) {
            return of(number(date, 1), number(date, 2), number(date, 3), Form.YEAR_FIRST, date.group(4));
        }
        if (date.usePattern(DAY_FIRST).matches()) {
            return of(number(date, 1), month(date.group(2)), number(date, 3), Form.NAMED, date.group(4));
        }
        if (date.usePattern(MONTH_FIRST).matches()) {
            return of(number(date, 2), month(date.group(1)), number(date, 3), Form.NAMED, date.group(4));
        }
        if (date.usePattern(YEAR_AND_NAME).matches()) {
            return of(number(date, 1), month(date.group(2)), number(date, 3), Form.YEAR_FIRST, date.group(4));
        }
        if (date.usePattern(MONTH).matches()) {
            boolean yearFirst = date.group(1) != null;
            return of(number(date, yearFirst ? 1 : 4), month(date.group(yearFirst ? 2 : 3)), 1, Form.YEAR_FIRST, null);
        }
        return Optional.empty();
    }

    private static Optional<DateText> of(int first, int second, int third, Form form, @Nullable String time) {
        if (second < 0) {
            return Optional.empty();
        }
        if (time == null) {
            return Optional.of(new DateText(first, second, third, form, -1, null));
        }
        Matcher clock = CLOCK.matcher(time);
        if (!clock.matches()) {
            return Optional.empty();
        }
        int hour = number(clock, 1);
        String half = clock.group(5);
        long seconds = 60L * (60 * (half == null ? hour : hour % 12 + (half.equals("p") ? 12 : 0)) + number(clock, 2))
                + number(clock, 3);
        long nanos = seconds * SECOND
                + (clock.group(4) == null ? 0 : Long.parseLong((clock.group(4) + "00000000").substring(0, 9)));
        ZoneOffset zone = zone(clock.group(6));
        // Loggers write the end of a day as 24:00.
        boolean sound = nanos <= 86400 * SECOND
                && (half == null || hour <= 12)
                && (zone != null || clock.group(6).isEmpty());
        return sound ? Optional.of(new DateText(first, second, third, form, nanos, zone)) : Optional.empty();
    }

    /** Null if the text, in lower case, names none. */
    static @Nullable ZoneOffset zone(String text) {
        if (text.isEmpty()) {
            return null;
        }
        Matcher offset = OFFSET.matcher(text);
        if (offset.matches() && number(offset, 2) <= 14 && number(offset, 3) < 60) {
            int sign = offset.group(1).equals("-") ? -1 : 1;
            return ZoneOffset.ofHoursMinutes(sign * number(offset, 2), sign * number(offset, 3));
        }
        Integer hours = ZONES.get(text);
        return hours == null ? null : ZoneOffset.ofHours(hours);
    }

    private static int number(Matcher matcher, int group) {
        return matcher.group(group) == null ? 0 : Integer.parseInt(matcher.group(group));
    }

    /** -1 for a word that is no month. */
    private static int month(String word) {
        if (Character.isDigit(word.charAt(0))) {
            return Integer.parseInt(word);
        }
        for (Month month : Month.values()) {
            if (month.name().regionMatches(true, 0, word, 0, word.length())) {
                return month.getValue();
            }
        }
        return ForeignMonths.NUMBERS.getOrDefault(word, -1);
    }

    /** Loaded only for a name that is not English. */
    private static final class ForeignMonths {
        static final Map<String, Integer> NUMBERS = new HashMap<>(Map.of("mrz", 3));

        static {
            for (String language : "de fr es it nl pt sv da".split(" ", -1)) {
                for (Month month : Month.values()) {
                    for (TextStyle style : new TextStyle[] {TextStyle.SHORT, TextStyle.FULL}) {
                        String name = month.getDisplayName(style, Locale.forLanguageTag(language));
                        NUMBERS.put(name.toLowerCase(Locale.ROOT).replace(".", ""), month.getValue());
                    }
                }
            }
        }
    }

    /** Whether the text leaves the order of its numbers open. */
    boolean needsOrder() {
        return form != Form.YEAR_FIRST && form != Form.NAMED;
    }

    /** Null if the calendar has no such day. A year of two digits is the one nearest to {@code nearYear}. */
    public @Nullable Moment moment(Order wanted, int nearYear) {
        Order order = needsOrder() ? wanted : form == Form.NAMED ? Order.DMY : Order.YMD;
        int year = order == Order.YMD ? first : third;
        int month = order == Order.MDY ? first : second;
        int day = order == Order.YMD ? third : order == Order.MDY ? second : first;
        if (year < 100) {
            year = nearYear - 50 + Math.floorMod(year - nearYear + 50, 100);
        }
        try {
            return new Moment(LocalDate.of(year, month, day).atStartOfDay().plusNanos(Math.max(0, nanos)), zone);
        } catch (DateTimeException e) {
            return null;
        }
    }
}
