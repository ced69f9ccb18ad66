package org.miscible.casefile.sections;

import java.time.LocalDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Timeline;
import org.miscible.casefile.keys.Values;
import org.miscible.formats.modflow.ModflowModel;
import org.miscible.formats.series.Moment;
import org.miscible.formats.text.Numbers;
import org.miscible.model.Timing;
import org.miscible.model.exchange.SavedFlows;

/** Reads [time], and the times of [output]. */
final class TimeReader {
    private static final double MOST_STEPS = 1e9;
    private static final double TIME_TOLERANCE = 1e-3;

    private TimeReader() {}

    static boolean isSteady(Values values) {
        return values.instances(Keys.TIME).isEmpty() && !values.mentions(Keys.STEP) && !values.mentions(Keys.MODFLOW);
    }

    /** Comes last, when every schedule has been read. */
    static @Nullable Timing read(Values values, @Nullable ModflowModel saved) {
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
        double end = values.mentions(Keys.MODFLOW) ? follow(values, saved) : values.timeline.end();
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

    /** Makes steps land on those of a saved flow, and returns the end. The flow is null after an error. */
    private static double follow(Values values, @Nullable ModflowModel saved) {
        if (saved == null) {
            return values.mentions(Keys.END) ? values.timeline.end() : 1;
        }
        List<SavedFlows.Span> spans = saved.spans();
        spans.stream().skip(1).forEach(span -> values.timeline.changes.add(span.start()));
        if (!values.mentions(Keys.END) && saved.duration() > 0) {
            return values.timeline.endAt(saved.duration());
        }
        double end = values.timeline.end();
        if (end > spans.get(spans.size() - 1).end() * (1 + 1e-9)) {
            values.error(
                    Keys.END,
                    "lies after the end of the MODFLOW model, " + values.timeline.show(saved.duration())
                            + ". Only a steady last step can be held for longer. Lower it, or add stress periods to the model.");
        }
        return end;
    }
}
