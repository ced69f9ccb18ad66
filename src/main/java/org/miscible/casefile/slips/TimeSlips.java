package org.miscible.casefile.slips;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Timeline;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.model.Timing;

/** Warns of times that are probably not what the user meant: dates, and numbers that lack their unit. */
public final class TimeSlips {
    /** A path may hold a date. */
    private static final Pattern READS_FILE = Pattern.compile("(?i)\\b(file|series|raster|points|shape)\\s*\\(");

    private static final Pattern UNIT = Pattern.compile("(?s).*[^\\p{L}_](\\p{L}+)");

    /** Steps or snapshots in whole seconds are suspect if there are more than this many. */
    private static final double MANY = 1e5;

    private final Values values;
    private final Timing timing;

    /** The unit that the step or the end is given in, and its seconds. */
    private final String unit;

    private final double seconds;

    private TimeSlips(Values values, Timing timing) {
        this.values = values;
        this.timing = timing;
        unit = Stream.of(Keys.STEP, Keys.END)
                .flatMap(key -> values.given(key).stream())
                .map(entry -> UNIT.matcher(entry.text()))
                .filter(Matcher::matches)
                .map(matcher -> matcher.group(1))
                .filter(symbol -> secondsOf(symbol) > 1)
                .findFirst()
                .orElse(timing.start() == null ? "s" : "d");
        seconds = secondsOf(unit);
    }

    /** 1 for a word that is no unit of time, such as a parameter. */
    private double secondsOf(String symbol) {
        try {
            return values.constant("1 " + symbol, Dimension.TIME, Range.POSITIVE);
        } catch (InputException e) {
            return 1;
        }
    }

    public static void check(Values values, List<Entry> entries, Timing timing) {
        TimeSlips slips = new TimeSlips(values, timing);
        for (Entry entry : entries) {
            slips.checkDate(entry);
            Call.named("schedule", entry.text()).ifPresent(schedule -> slips.checkSchedule(entry, schedule));
        }
        slips.checkBare(Keys.END, timing.end() <= timing.step() && values.has(Keys.STEP));
        slips.checkBare(Keys.STEP, timing.end() > MANY * timing.step());
        slips.checkBare(Keys.EVERY, timing.every() < 0.01 * timing.step() && timing.end() > 1000 * timing.every());
    }

    private void checkDate(Entry entry) {
        if (entry.section() == Keys.MESH || READS_FILE.matcher(entry.text()).find()) {
            return;
        }
        Matcher date = Timeline.LIKE_A_DATE.matcher(values.timeline.withoutKnownDates(entry));
        if (date.find()) {
            String slip = date.group() + " looks like a date, but is worked out as the number "
                    + Numbers.brief(values.constant(date.group(), Dimension.NUMBER, Range.ANY)) + ". ";
            if (timing.start() == null) {
                values.problems.warning(
                        entry.place(),
                        slip + "Add time.start, or give the time since the start of the run, as in 60 d.");
            } else {
                values.problems.error(
                        entry.place(),
                        slip
                                + "A date is written as 2020-01-31, and may stand in time.end, as a time in a schedule, and"
                                + " in a formula of t.");
            }
        }
    }

    private void checkSchedule(Entry entry, Call schedule) {
        for (String item : schedule.items()) {
            String text = item.split(":", -1)[0].strip();
            double time = Numbers.parse(text).orElse(0);
            if (time > 0 && (time * seconds <= timing.end() || (time < timing.step() && values.has(Keys.STEP)))) {
                warn(entry, text);
                return;
            }
        }
    }

    private void checkBare(Key key, boolean suspect) {
        values.given(key)
                .filter(entry -> suspect && Numbers.parse(entry.text()).isPresent())
                .ifPresent(entry -> warn(entry, entry.text()));
    }

    private void warn(Entry entry, String number) {
        if (seconds > 1) {
            values.problems.warning(
                    entry.place(),
                    "the time " + number + " has no unit, so it means " + number + " seconds, while [time] counts in "
                            + unit + ". Write " + number + " " + unit + ", or " + number + " s.");
        }
    }
}
