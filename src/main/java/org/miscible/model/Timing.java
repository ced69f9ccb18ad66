package org.miscible.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/**
 * When steps end, in seconds. They land on the end, on snapshots and on changes of schedules; fixed steps also land on
 * multiples of {@code step}, so that errors of rounding do not add up.
 *
 * @param step the longest step
 * @param courant the Courant number that limits a step; infinite for none
 * @param tolerance of the error in time, over the largest concentration; infinite for none
 * @param every the time between snapshots
 * @param changes the times at which a schedule changes
 * @param corners the times at which a linear series bends. Steps land on them, but nothing jumps there
 * @param drifts whether any formula uses the time
 * @param start the date at time 0, if the case gives one
 */
public record Timing(
        double step,
        double end,
        Scheme scheme,
        double courant,
        double tolerance,
        double every,
        NavigableSet<Double> changes,
        NavigableSet<Double> corners,
        boolean drifts,
        @Nullable LocalDateTime start) {
    /** Times closer than this share of a step are the same time. */
    private static final double SLACK = 1e-9;

    /** Enough for any clock, and few enough that three steps of 0.1 s make 0.3 s. */
    private static final MathContext DIGITS = new MathContext(15);

    private static final double MOST_COUNTED = 1e6;

    public enum Scheme {
        BACKWARD_EULER,
        BDF2
    }

    public boolean adapts() {
        return Double.isFinite(courant) || controlsError();
    }

    public int order() {
        return scheme == Scheme.BDF2 ? 2 : 1;
    }

    public boolean controlsError() {
        return Double.isFinite(tolerance);
    }

    /** Below this, a step at a time is lost in rounding. */
    public double shortestStep(double time) {
        return 100 * slack(time);
    }

    private double slack(double time) {
        return Math.max(SLACK * Math.min(step, Math.min(end, every)), 1e-14 * time);
    }

    public boolean isOver(double time) {
        return end - time <= slack(time);
    }

    /** The latest end of the step that starts at a time. */
    public double after(double time) {
        return after(time, step);
    }

    /** The end of a step that is no longer than a length. Two steps share what is left rather than leave a sliver; under error control, all steps do. */
    public double after(double time, double longest) {
        double stop = nextMultiple(time, every);
        if (!adapts()) {
            stop = Math.min(stop, nextMultiple(time, step));
        }
        stop = end < stop - slack(stop) ? end : stop;
        Double corner = corners.higher(time + slack(time));
        stop = corner != null && corner < stop - slack(stop) ? corner : stop;
        Double change = changes.higher(time);
        stop = change != null && change <= stop + slack(stop) ? change : stop;
        if (stop - time <= longest + slack(stop)) {
            return stop;
        }
        double left = stop - time;
        double parts = Math.ceil((left - slack(stop)) / longest - 1e-6);
        return time + (controlsError() ? left / parts : Math.min(longest, left / 2));
    }

    private double nextMultiple(double time, double period) {
        double next = (Math.floor((time + slack(time)) / period) + 1) * period;
        return BigDecimal.valueOf(next).round(DIGITS).doubleValue();
    }

    /** Exactly {@code step} if it differs only by rounding. */
    public double length(double from, double to) {
        return Math.abs(to - from - step) <= slack(to) ? step : to - from;
    }

    public boolean isSnapshot(double time) {
        return Math.abs(time - Math.rint(time / every) * every) <= 2 * slack(time);
    }

    /** The count of all steps, if none is shortened but to land on a time. Beyond a million, that of whole steps. */
    public long countSteps() {
        if (end / Math.min(step, every) > MOST_COUNTED) {
            return Math.max(stepsFrom(0), (long) (end / every));
        }
        long count = 0;
        for (double time = 0; !isOver(time); time = after(time)) {
            count++;
        }
        return count;
    }

    /** The count of whole steps to the end. Schedules, snapshots and the Courant number may add more. */
    public long stepsFrom(double time) {
        return isOver(time) ? 0 : Math.max(1, (long) Math.ceil((end - time) / step - 1e-6));
    }
}
