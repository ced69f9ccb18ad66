package org.miscible.simulation.time;

import java.util.Objects;
import org.miscible.model.Step;
import org.miscible.model.Timing;

/** Sizes steps so that the {@link TimeError} of the whole run, and not just that of each step, stays within time.tolerance. */
record ErrorControl(Timing timing, TimeError error) {
    /** The error that one step may have, in tolerances: at most, at least, and before it is rejected. */
    private static final double LARGEST_SHARE = 0.1;

    private static final double SMALLEST_SHARE = 1e-4;
    private static final double REJECTED_SHARE = 3;

    /** Of the tolerance, the share that is spread evenly over the run, and the share for errors that fade. */
    private static final double EVEN_SHARE = 0.3;

    private static final double FADING_SHARE = 0.7;

    /** Before they count, errors that are fading may be up to this many times larger. */
    private static final double MOST_LENIENCE = 10;

    private static final double LARGEST_GROWTH = 2;
    private static final double LARGEST_CUT = 0.1;

    /** A step is kept unless it could be this many times as long, since every change of length starts a ripple. */
    private static final double WORTHWHILE_GROWTH = 1.25;

    /** By how much a step that has been solved should be shortened; 1 if it may stand. */
    double cut(Step step, double lastLength, Differences.Sizes sizes) {
        double allowed = timing.tolerance() * Math.max(error.scale(), sizes.mean());
        double own = TimeError.ofStep(step, lastLength, sizes);
        return own <= REJECTED_SHARE * allowed + error.ripple
                ? 1
                : Math.max(LARGEST_CUT, Math.pow(allowed / own, 1.0 / step.order()));
    }

    /** The length of the next step over that of one which has just been booked. */
    double growth(Step step, TimeError.Errors errors) {
        double allowed = timing.tolerance() * error.scale();
        double since = step.end() - error.timeOfJump;
        double lenience = lenience(since);
        double growth = ratio(LARGEST_SHARE * lenience * allowed, errors.own(), step.order() + 1);
        if (errors.lasting() > 0) {
            double unspent = FADING_SHARE * lenience - errors.total() / allowed;
            double perSecond = Math.max(
                    EVEN_SHARE / Math.min(timing.end(), 10 * error.age),
                    TimeError.FADING_POWER * unspent / (lenience > 1 ? Math.min(error.age, since) : error.age));
            double byShare = ratio(perSecond * step.length() * allowed, errors.lasting(), step.order());
            double atLeast = ratio(SMALLEST_SHARE * allowed, errors.lasting(), step.order() + 1);
            growth = Math.min(growth, Math.max(byShare, atLeast));
        }
        if (growth < 1 && errors.own() > error.ripple) {
            return Math.max(LARGEST_CUT, 0.9 * growth);
        }
        return 0.9 * growth < WORTHWHILE_GROWTH ? 1 : Math.min(LARGEST_GROWTH, 0.9 * growth);
    }

    /** The factor on the step that turns an error of some order into the allowed one. */
    private static double ratio(double allowed, double error, int order) {
        return error > 0 ? Math.pow(allowed / error, 1.0 / order) : Double.POSITIVE_INFINITY;
    }

    private double lenience(double sinceJump) {
        double next =
                Objects.requireNonNullElse(timing.changes().higher(error.timeOfJump + sinceJump / 2), timing.end());
        double counted = Math.min(TimeError.SETTLING * timing.end(), (next - error.timeOfJump) / 4);
        return Math.min(MOST_LENIENCE, 1 + error.faded() * Math.max(0, counted / sinceJump - 1));
    }
}
