package org.miscible.simulation.time;

import java.util.List;
import java.util.Objects;
import org.miscible.flow.FlowField;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Step;
import org.miscible.model.Timing;
import org.miscible.state.Field;

/** The error in time of the head, where water is stored. It is measured against the largest change of head. */
final class HeadError {
    private final Timing timing;
    private final FlowField.Rise rise;
    private final Differences differences;
    private final TimeError error;
    private final ErrorControl control;

    HeadError(Timing timing, Domain domain, FlowField.Rise rise) {
        this.timing = timing;
        this.rise = rise;
        differences = new Differences(
                timing.order(),
                timing.controlsError(),
                domain,
                new Differences.Source(
                        "restart_head_differences", rise::findLatest, rise::findPrevious, (s, c) -> false));
        error = new TimeError(timing, true);
        control = new ErrorControl(timing, error);
    }

    /**
     * A well's cell answers a jump within moments, and the error of stepping over those fades as the step over the time since.
     * So the head asks for no step below the tolerance's share of the time until it is next looked at.
     */
    private double shortest(Step step) {
        double start = step.end() - step.length();
        double jump = Objects.requireNonNullElse(timing.changes().floor(start + step.length() / 2), 0.0);
        double next = Objects.requireNonNullElse(timing.changes().higher(jump), timing.end());
        return timing.tolerance() * Math.min(jump == 0 ? 0.1 * timing.every() : timing.every(), next - jump);
    }

    /** See {@link ErrorControl#cut}. */
    double cut(Step step, Differences.Lengths lengths) {
        error.peak = Math.max(error.peak, rise.negligible());
        double cut = control.cut(step, lengths.last(), differences.ofTrial(rise::findLatest, lengths));
        return step.length() <= 2 * shortest(step) ? 1 : Math.max(cut, shortest(step) / step.length());
    }

    /** Books a step, and returns the longest that the next may be. */
    double add(Step step, Differences.Lengths lengths) {
        error.peak = Math.max(error.peak, rise.negligible());
        Differences.Sizes sizes = differences.accept(lengths);
        // Diffusion forgets an error about as fast as the head changes: at the rate ω / 2 for a tide.
        double forgetting = 0.5 * Math.sqrt(2 * sizes.second() / Math.max(error.peak, sizes.mean()));
        TimeError.Errors errors = error.add(step, lengths, sizes, Math.exp(-forgetting * step.length()));
        return timing.controlsError()
                ? Math.max(shortest(step), step.length() * control.growth(step, errors))
                : Double.POSITIVE_INFINITY;
    }

    double relative() {
        return error.relative();
    }

    List<Field> fields() {
        return List.of(error.field("restart_head_error"), differences.field());
    }

    void restored() {
        differences.follow();
    }
}
