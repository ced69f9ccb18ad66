package org.miscible.casefile.keys;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Formula;
import org.miscible.casefile.syntax.FormulaParser;
import org.miscible.casefile.syntax.Guarded;
import org.miscible.casefile.syntax.Range;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.model.field.PiecewiseLinear;
import org.miscible.model.field.PointFunction;
import org.miscible.model.field.Schedule;

/** Reads the value of a key that changes at given times: {@code schedule(...)} or {@code series(...)}. */
record Schedules(Values values, Key key, Entry entry, Range range) {
    /** A time of day has colons of its own. */
    private static final Pattern ITEM = Pattern.compile("(?s)(" + Timeline.ISO + "|[^:]*)\\s*:(.*)");

    PointFunction schedule(Call call, String variables) {
        Timeline timeline = values.timeline;
        double[] starts = new double[call.items().size()];
        List<PointFunction> pieces = new ArrayList<>();
        for (int k = 0; k < starts.length; k++) {
            Matcher item = ITEM.matcher(call.items().get(k));
            String value = item.matches() ? timeline.withoutDates(item.group(2)) : ":";
            if (value.contains(":")) {
                throw new InputException("write " + Numbers.quote(call.items().get(k))
                        + " as TIME: VALUE, as in schedule(0 d: 1, 30 d: 0) or schedule(2020-01-31: 1).");
            }
            String time = item.group(1);
            boolean dated = timeline.isDate(entry, time);
            starts[k] = dated ? timeline.secondsTo(time) : values.constant(time, Dimension.TIME, Range.NOT_NEGATIVE);
            if (timeline.isLost()) {
                return PointFunction.Constant.ZERO;
            }
            if (k == 0 && dated && starts[k] > 0) {
                throw new InputException("the schedule begins on " + time.strip() + ", after time.start. Put the value"
                        + " until then first, as in " + timeline.show(0) + ": 0.");
            }
            if (k == 0 ? starts[k] > 0 : starts[k] <= starts[k - 1]) {
                throw new InputException(
                        "a schedule's times must start at 0 and rise, but " + Numbers.quote(time) + " does not.");
            }
            Formula piece = FormulaParser.quantity(value, key.dimension(), values.parameters.with(variables));
            pieces.add(Guarded.of(piece, entry.place(), key.dimension(), range));
        }
        int first = inForceAtStart(starts);
        return landedOn(Arrays.copyOfRange(starts, first, starts.length), pieces.subList(first, starts.length));
    }

    /** The last of some rising times that is not after 0, or else the first. */
    private static int inForceAtStart(double[] times) {
        int first = 0;
        while (first + 1 < times.length && times[first + 1] <= 0) {
            first++;
        }
        return first;
    }

    private Schedule landedOn(double[] starts, List<PointFunction> pieces) {
        starts[0] = 0;
        Arrays.stream(starts).forEach(values.timeline.changes::add);
        return new Schedule(starts, List.copyOf(pieces));
    }

    PointFunction series(Call call) {
        if (values.timeline.isLost()) {
            return PointFunction.Constant.ZERO;
        }
        Series series = new Series(values, key, entry, call, true);
        if (series.has("weight")) {
            throw new InputException("weight belongs to measurements, under observed or observed_head. Remove it.");
        }
        boolean linear = series.word("between", "steps", "linear").equals("linear");
        if (linear && range.equals(Range.SWITCH)) {
            throw new InputException("is 0 or 1, and nothing between. Remove between = linear.");
        }
        int[] rows = usableRows(series);
        double[] allTimes = Arrays.stream(rows).mapToDouble(series::time).toArray();
        int first = inForceAtStart(allTimes);
        double[] times = Arrays.copyOfRange(allTimes, first, rows.length);
        double[] levels = Arrays.stream(rows, first, rows.length)
                .mapToDouble(row -> checked(series, row))
                .toArray();
        double before = before(series, rows[first], levels[0]);
        checkEnd(series, allTimes, linear, levels[levels.length - 1]);

        List<Double> starts = new ArrayList<>(List.of(0.0));
        List<PointFunction> pieces = new ArrayList<>(List.of(new PointFunction.Constant(before)));
        if (linear) {
            PiecewiseLinear line = new PiecewiseLinear(times, levels);
            Arrays.stream(line.corners()).forEach(values.timeline.corners::add);
            if (before == levels[0]) {
                return line;
            }
            starts.add(times[0]);
            pieces.add(line);
        }
        for (int k = 0; k < times.length && !linear; k++) {
            if (levels[k] != (k == 0 ? before : levels[k - 1])) {
                starts.add(times[k]);
                pieces.add(new PointFunction.Constant(levels[k]));
            }
        }
        return landedOn(starts.stream().mapToDouble(Double::doubleValue).toArray(), pieces);
    }

    /** Those with a value, one for each time, in the order of time. */
    private int[] usableRows(Series series) {
        int[] rows = series.rows();
        int count = 0;
        for (int row : rows) {
            if (series.isNonDetect(row)) {
                throw series.error(
                        row,
                        Numbers.quote(series.text(row)) + " is a non-detect, which says only that the value is small."
                                + " Write the value that the model is to use, such as 0.");
            }
            if (count == 0 || series.time(row) > series.time(rows[count - 1])) {
                rows[count++] = row;
            } else if (series.value(row) != series.value(rows[count - 1])) {
                throw series.error(
                        row,
                        "this row has the same time as line " + series.line(rows[count - 1])
                                + ", but another value. Remove one of the two, or correct its time.");
            }
        }
        series.warnOfGapsAndDisorder();
        return Arrays.copyOf(rows, count);
    }

    private double checked(Series series, int row) {
        if (!range.allows(series.value(row))) {
            throw range.violation(series.value(row), key.dimension(), " in " + series.place(row));
        }
        return series.value(row);
    }

    /** The value at the start. A well may have been idle before its record begins, but a river was not dry: the user must say. */
    private double before(Series series, int row, double first) {
        String given = series.option("before");
        double before = given.isEmpty() || given.equalsIgnoreCase("first")
                ? first
                : values.constant(given, key.dimension(), range);
        if (series.time(row) > 0 && given.isEmpty()) {
            throw series.error(
                    row,
                    "the first value is at " + values.timeline.show(series.time(row))
                            + ", after the start of the run at "
                            + values.timeline.show(0) + ". Add an earlier row, or give the value until then in"
                            + " series(...), as before = 0 or before = first.");
        }
        return series.time(row) > 0 ? before : first;
    }

    /** The last of some steps may well last as long as the longest before it, or for ever if it turns something off. */
    private void checkEnd(Series series, double[] times, boolean linear, double lastValue) {
        double longest = 0;
        for (int k = 1; k < times.length; k++) {
            longest = Math.max(longest, times[k] - times[k - 1]);
        }
        double last = times[times.length - 1];
        double covered = linear ? last : last + 1.1 * longest;
        Timeline timeline = values.timeline;
        timeline.whenEndIsKnown(end -> {
            if (covered < end * (1 - 1e-9) && (lastValue != 0 || last <= 0)) {
                series.warn("ends at " + timeline.show(last) + ", but the run goes on to " + timeline.show(end)
                        + ". Its last value, " + key.dimension().show(lastValue) + ", holds until then. Add a row for"
                        + " the end if that is meant.");
            }
        });
    }
}
