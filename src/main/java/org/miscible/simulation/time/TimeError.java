package org.miscible.simulation.time;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.miscible.model.Step;
import org.miscible.model.Timing;
import org.miscible.state.Field;

/**
 * Estimates the error that the time steps have caused.
 *
 * <p>A step of length h errs by h² c″ / 2 under backward Euler, and by h³ c‴ / 3 under BDF2. Transport carries and damps that
 * error just as it does the derivative itself. So the error of all steps together is the sum of their factors times the derivative
 * <em>now</em>. That is too much for a disturbance younger than the run, so two other upper limits hold it down: the same sum since
 * the last jump of a schedule, and the last estimate plus this step's own error.
 */
final class TimeError {
    /** No step resolves the first moments after a jump. Their error counts once this share of the run has passed. */
    static final double SETTLING = 0.05;

    /** No error is taken to fade faster than this power of its age. */
    static final double FADING_POWER = 3;

    /** A ripple is looked for until it has shrunk by this factor in each step. */
    private static final double RIPPLE_DECAY = 0.8;

    /**
     * One step's errors.
     *
     * @param own as the last difference gives it
     * @param lasting as far as it adds up with those of other steps
     * @param total of all steps, at its end
     */
    record Errors(double own, double lasting, double total) {}

    private final Timing timing;
    private final int order;
    private final boolean stiff;

    /** The sums of the factors of the second and the third difference: over all steps, then over those since the last jump. */
    private final double[] factors = new double[4];

    /** The mean time that the solute has been in the domain. */
    double age;

    private double stepsSinceJump;
    double timeOfJump;

    /** What is left of the error at the last jump. */
    private double inherited;

    /** The error if none faded, and if it faded as fast as it can. */
    private double unfaded;

    private double ceiling;
    private double present;
    private double largest;

    /** The largest size of a cell's mean so far. */
    double peak;

    /** Errors are measured against no less than this. It is set anew in each step. */
    double floor;

    /**
     * Where a bound is active, the repaired field depends a little on the step's length. A change of length therefore starts a
     * ripple of this size, which is no error that shorter steps would remove.
     */
    double ripple;

    /** With {@code stiff}, the error right after a jump dies within a step, and so does not count even at the next jump. */
    TimeError(Timing timing, boolean stiff) {
        this.stiff = stiff;
        this.timing = timing;
        order = timing.order();
    }

    /** The largest error so far, over the largest concentration. */
    double relative() {
        return peak > 0 ? Math.min(1, largest / scale()) : 0;
    }

    double scale() {
        return Math.max(peak, floor);
    }

    /** Lets the errors so far grow as the largest size of a cell's mean does. */
    void amplify(double mean) {
        double gain = peak > 0 ? Math.max(1, mean / peak) : 1;
        inherited *= gain;
        ceiling *= gain;
        unfaded *= gain;
    }

    /** The share of all the steps' errors that has faded. */
    double faded() {
        return unfaded > 0 ? 1 - Math.min(1, present / unfaded) : 0;
    }

    /** What multiplies a step's divided difference to give its error. */
    private static double factor(Step step, double lastLength) {
        return step.length() * step.length() * (step.order() == 1 ? 1 : step.length() + lastLength);
    }

    static double ofStep(Step step, double lastLength, Differences.Sizes sizes) {
        return factor(step, lastLength) * (step.order() == 1 ? sizes.second() : sizes.highest());
    }

    /**
     * Books a step.
     *
     * @param kept the share of the solute that has stayed in the domain, and its error with it
     */
    Errors add(Step step, Differences.Lengths lengths, Differences.Sizes sizes, double kept) {
        peak = Math.max(peak, sizes.mean());
        age = kept * age + step.length();
        ripple = Math.max(
                RIPPLE_DECAY * ripple, sizes.repair() * Math.abs(step.length() - lengths.last()) / step.length());
        double fading = Math.pow(1 - step.length() / age, FADING_POWER);
        if (lengths.jump()) {
            stepsSinceJump = 0;
            timeOfJump = step.end() - step.length();
            inherited = present;
            factors[2] = 0;
            factors[3] = 0;
        }
        stepsSinceJump++;
        inherited *= fading;
        double factor = factor(step, lengths.last());
        for (int k = 0; k < factors.length; k++) {
            factors[k] = kept * factors[k] + (k % 2 + 1 == step.order() ? factor : 0);
        }
        double own = ofStep(step, lengths.last(), sizes);
        boolean smooth = stepsSinceJump > order + 2;
        double lasting = smooth && step.order() == order ? factor * sizes.lasting() : own;
        double added = own > ripple ? lasting : 0;
        double second = order == 1 ? sizes.lasting() : sizes.second();
        double carried = Math.min(
                factors[0] * second + factors[1] * sizes.lasting(),
                inherited + factors[2] * second + factors[3] * sizes.lasting());
        present = Math.min(carried, ceiling + added);
        ceiling = smooth ? Math.max(present, fading * ceiling) : ceiling + added;
        unfaded += added;
        boolean settled = stepsSinceJump >= order + 2 && step.end() - timeOfJump >= SETTLING * timing.end();
        boolean last = timing.isOver(step.end()) || timing.changes().contains(step.end());
        if (settled || (last && (!stiff || smooth))) {
            largest = Math.max(largest, Math.max(present, Math.min(2, stepsSinceJump) * (own - ripple)));
        }
        return new Errors(own, step.order() == order ? factor * sizes.lasting() : 0, present);
    }

    Field field(String name) {
        return new Field.Scalars(name, this::save, this::restore);
    }

    private double[] save() {
        double[] rest = {age, stepsSinceJump, timeOfJump, inherited, unfaded, ceiling, present, largest, peak, ripple};
        return DoubleStream.concat(Arrays.stream(factors), Arrays.stream(rest)).toArray();
    }

    private void restore(double[] saved) {
        System.arraycopy(saved, 0, factors, 0, factors.length);
        age = saved[4];
        stepsSinceJump = saved[5];
        timeOfJump = saved[6];
        inherited = saved[7];
        unfaded = saved[8];
        ceiling = saved[9];
        present = saved[10];
        largest = saved[11];
        peak = saved[12];
        ripple = saved[13];
    }
}
