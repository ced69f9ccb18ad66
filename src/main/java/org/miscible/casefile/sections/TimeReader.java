package org.miscible.casefile.sections;

import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Timeline;
import org.miscible.casefile.keys.Values;
import org.miscible.formats.series.Moment;
import org.miscible.formats.text.Numbers;
import org.miscible.model.Timing;

/** Reads [time], and the times of [output]. */
final class TimeReader {
    private static final double MOST_STEPS = 1e9;
    private static final double TIME_TOLERANCE = 1e-3;

    private TimeReader() {}

    static boolean isSteady(Values values) {
        return values.instances(Keys.TIME).isEmpty() && !values.mentions(Keys.STEP);
    }

    /** Comes last, when every schedule has been read. */
    static @Nullable Timing read(Values values) {
        if (isSteady(values)) {
            if (values.has(Keys.EVERY)) {
                values.error(Keys.EVERY, "a steady problem has no snapshots in time. Remove it, or add [time].");
            }
            return null;
        }
        int errors = values.problems.count();
        Moment start = values.timeline.start();
        boolean stepped = values.mentions(Keys.STEP);
        boolean controlled = !stepped || values.mentions(Keys.TIME_TOLERANCE);
        double end = values.timeline.end();
        double step = stepped ? values.number(Keys.STEP) : end;
        String word = values.word(Keys.TIME_SCHEME, controlled ? "bdf2" : "backward-euler");
        Timing.Scheme scheme = Values.constantOf(Timing.Scheme.class, word);
        double courant = values.has(Keys.COURANT) ? values.number(Keys.COURANT) : Double.POSITIVE_INFINITY;
        double tolerance = controlled ? values.number(Keys.TIME_TOLERANCE, TIME_TOLERANCE) : Double.POSITIVE_INFINITY;
        double twentieth = stepped ? step * Math.max(1, Math.min(MOST_STEPS, Math.rint(end / step / 20))) : end / 20;
        double every = values.number(Keys.EVERY, twentieth);
        if (errors == values.problems.count() && end / Math.min(step, every) > MOST_STEPS) {
            String message =
                    "gives more than the limit of " + Numbers.brief(MOST_STEPS) + " steps. Is its unit missing?";
            values.error(step <= every ? Keys.STEP : Keys.EVERY, message);
        }
        Timeline timeline = values.timeline;
        boolean drifts = values.parameters.isUsed("t");
        LocalDateTime date = start == null ? null : start.local();
        return new Timing(
                step, end, scheme, courant, tolerance, every, timeline.changes, timeline.corners, drifts, date);
    }
}
