package org.miscible.casefile.slips;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.casefile.syntax.Units;
import org.miscible.formats.text.Numbers;
import org.miscible.model.Timing;

/** Warns of times that are probably not what the user meant: dates, and numbers that lack their unit. */
public final class TimeSlips {
    private static final Pattern DATE = Pattern.compile(
            "(?<![\\w.])(?:[12]\\d{3}([-/])[01]?\\d\\1[0-3]?\\d|[0-3]?\\d([-/])[0-3]?\\d\\2[12]\\d{3})(?![\\w.])");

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
                .orElse("s");
        seconds = secondsOf(unit);
    }

    /** 1 for a word that is no unit of time, such as a parameter. */
    private static double secondsOf(String symbol) {
        return Units.findFactor(symbol, Dimension.TIME).orElse(1);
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
        Matcher date = DATE.matcher(entry.text());
        boolean path =
                entry.section() == Keys.MESH || Call.named("file", entry.text()).isPresent();
        if (!path && date.find()) {
            double value = values.constant(date.group(), Dimension.NUMBER, Range.ANY);
            values.problems.warning(
                    entry.place(),
                    date.group() + " looks like a date, but is worked out as the number " + Numbers.brief(value)
                            + ". Give the time since the start of the run, as in 60 d.");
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
