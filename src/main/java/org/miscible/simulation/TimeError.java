package org.miscible.simulation;

import java.util.Arrays;
import org.miscible.mesh.Domain;
import org.miscible.model.Timing;
import org.miscible.transport.Step;
import org.miscible.transport.Transport;

/**
 * Estimates the error that the time steps have caused, and from it the next step.
 *
 * <p>A step of length h errs by h² c″ / 2 under backward Euler, and by h³ c‴ / 3 under BDF2. Transport carries and damps that
 * error just as it does the derivative itself. So the error of all steps together is the sum of their factors times the derivative
 * <em>now</em>, which divided differences of the cells' means give.
 */
final class TimeError {
    /** The count of values in {@link #save}. */
    static final int NUMBERS = 11;

    /** No step resolves the first moments after a jump. Their error counts once this share of the run has passed. */
    private static final double SETTLING = 0.05;

    /** The most and the least that one step may err by, in tolerances. */
    private static final double LARGEST_SHARE = 0.1;

    private static final double SMALLEST_SHARE = 1e-4;

    /** Of the tolerance, the share that is spread evenly over the run. The rest goes to errors that fade. */
    private static final double EVEN_SHARE = 0.3;

    private static final double LARGEST_GROWTH = 2;
    private static final double LARGEST_CUT = 0.1;

    private final Timing timing;
    private final Domain domain;
    private final Transport transport;
    private final int order;

    /** For each cell: the last second difference, and the last two of the highest order. Under backward Euler the first is both. */
    private final double[][] differences;

    private final double[][] next;
    private final double[][] now;
    private final double[][] before;

    /** The sums of the factors of the second and the third difference: over all steps, then over those since the last jump. */
    private final double[] factors = new double[4];

    private double lengthBeforeLast;
    private double stepsSinceJump;
    private double timeOfJump;

    /** The error at the last jump, as far as the solute that had it is still there. */
    private double inherited;

    private double present;
    private double largest;

    /** The largest size of a cell's mean so far. */
    private double peak;

    /**
     * The largest sizes in any cell.
     *
     * @param lasting of the highest difference, as far as it has kept its sign for three steps. A bound that takes hold or
     *     lets go bends the curve once, and is no error that adds up
     */
    private record Sizes(double mean, double second, double highest, double lasting) {}

    TimeError(Timing timing, Domain domain, Transport transport) {
        this.timing = timing;
        this.domain = domain;
        this.transport = transport;
        order = timing.scheme() == Timing.Scheme.BDF2 ? 2 : 1;
        differences = domain.cells().newOwnedVector(order + 1);
        next = domain.cells().newOwnedVector(1);
        now = domain.cells().newOwnedVector(1);
        before = domain.cells().newOwnedVector(1);
        findMeans();
    }

    private void findMeans() {
        domain.subdomains().forEach(s -> {
            transport.readings().findMeans(s, transport.concentration()[s], now[s]);
            transport.readings().findMeans(s, transport.previous()[s], before[s]);
        });
    }

    /** The largest error so far, over the largest concentration. */
    double relative() {
        return peak > 0 ? Math.min(1, largest / peak) : 0;
    }

    /**
     * By how much a step that has been solved but not accepted should be shortened; 1 if it may stand.
     *
     * @param lastLength of the step before
     * @param jump whether the step is the first of the run or follows a change of a schedule
     */
    double cut(Step step, double lastLength, boolean jump) {
        Sizes sizes = measure(transport.candidate(), step.length(), lastLength, jump, false);
        double allowed = timing.tolerance() * Math.max(peak, sizes.mean);
        double error = ownError(step, lastLength, sizes);
        return error <= allowed ? 1 : Math.max(LARGEST_CUT, Math.pow(LARGEST_SHARE * allowed / error, 1.0 / order(step)));
    }

    /**
     * Books the step that transport has just accepted, and returns the longest that should follow it.
     *
     * @param kept the share of the solute that has stayed in the domain
     */
    double accept(Step step, double lastLength, boolean jump, double kept) {
        Sizes sizes = measure(transport.concentration(), step.length(), lastLength, jump, true);
        peak = Math.max(peak, sizes.mean);
        if (jump) {
            inherited = present;
            Arrays.fill(factors, 2, 4, 0);
            stepsSinceJump = 0;
            timeOfJump = step.end() - step.length();
        }
        inherited *= kept;
        // What a changing input excites is no older than the solute that it came with.
        Arrays.setAll(factors, k -> timing.drifts() ? kept * factors[k] : factors[k]);
        factors[order(step) - 1] += factor(step, lastLength);
        factors[order(step) + 1] += factor(step, lastLength);
        stepsSinceJump++;
        lengthBeforeLast = jump ? 0 : lastLength;
        double second = order == 1 ? sizes.lasting : sizes.second;
        present = Math.min(
                factors[0] * second + factors[1] * sizes.lasting,
                inherited + factors[2] * second + factors[3] * sizes.lasting);
        double own = ownError(step, lastLength, sizes);
        boolean settled = stepsSinceJump >= order + 2 && step.end() - timeOfJump >= SETTLING * timing.end();
        if (settled || timing.isOver(step.end()) || timing.changes().contains(step.end())) {
            largest = Math.max(largest, Math.max(present, Math.min(2, stepsSinceJump) * own));
        }
        return timing.controlsError() ? step.length() * growth(step, own, factor(step, lastLength) * sizes.lasting) : Double.POSITIVE_INFINITY;
    }

    private double growth(Step step, double own, double lasting) {
        double allowed = timing.tolerance() * peak;
        double growth = own > 0 ? Math.pow(LARGEST_SHARE * allowed / own, 1.0 / (order(step) + 1)) : Double.POSITIVE_INFINITY;
        if (lasting > 0 && order(step) == order) {
            double unspent = 0.9 - EVEN_SHARE - present / allowed;
            double share = step.length() * Math.max(EVEN_SHARE / timing.end(), unspent / step.end());
            growth = Math.min(growth, Math.max(
                    Math.pow(share * allowed / lasting, 1.0 / order),
                    Math.pow(SMALLEST_SHARE * allowed / lasting, 1.0 / (order + 1))));
        }
        return Math.max(LARGEST_CUT, Math.min(LARGEST_GROWTH, 0.9 * growth));
    }

    private static int order(Step step) {
        return step.memory() == 0 ? 1 : 2;
    }

    /** What multiplies a step's divided difference to give its error. */
    private static double factor(Step step, double lastLength) {
        return step.length() * step.length() * (order(step) == 1 ? 1 : step.length() + lastLength);
    }

    private static double ownError(Step step, double lastLength, Sizes sizes) {
        return factor(step, lastLength) * (order(step) == 1 ? sizes.second : sizes.highest);
    }

    private Sizes measure(double[][] field, double length, double lastLength, boolean jump, boolean keep) {
        double[][] parts = domain.subdomains().arrays(s -> {
            transport.readings().findMeans(s, field[s], next[s]);
            return measure(s, length, lastLength, jump, keep);
        });
        double[] sizes = new double[4];
        Arrays.setAll(sizes, k -> domain.subdomains().max(s -> parts[s][k]));
        return new Sizes(sizes[0], sizes[1], sizes[2], sizes[3]);
    }

    /** After a jump, half of what the old trend misses counts as the error. */
    private double[] measure(int s, double length, double lastLength, boolean jump, boolean keep) {
        double perLength = 1 / length;
        double perLastLength = lastLength > 0 ? 1 / lastLength : 0;
        double perTwo = 1 / (length + (jump ? length : lastLength));
        double perThree = 1 / (length + lastLength + lengthBeforeLast);
        double[] stored = differences[s];
        double[] sizes = new double[4];
        for (int c = 0, at = 0; c < next[s].length; c++, at += order + 1) {
            double second = ((next[s][c] - now[s][c]) * perLength - (now[s][c] - before[s][c]) * perLastLength) * perTwo;
            double highest = order == 1 ? second : (second - stored[at]) * perThree;
            double last = stored[at + order - 1];
            double earlier = stored[at + order];
            sizes[0] = Math.max(sizes[0], Math.max(Math.abs(now[s][c]), Math.abs(next[s][c])));
            sizes[1] = Math.max(sizes[1], Math.abs(second));
            sizes[2] = Math.max(sizes[2], Math.abs(highest));
            if (Math.abs(highest) > sizes[3] && highest * last > 0 && highest * earlier > 0) {
                sizes[3] = Math.max(sizes[3], Math.min(Math.abs(highest), Math.min(Math.abs(last), Math.abs(earlier))));
            }
            if (keep) {
                stored[at] = jump ? 0 : second;
                stored[at + order] = last;
                stored[at + order - 1] = highest;
                before[s][c] = now[s][c];
                now[s][c] = next[s][c];
            }
        }
        return sizes;
    }

    /** {@link #valuesOfCell} for each cell, which a restart needs. */
    double[][] differences() {
        return differences;
    }

    int valuesOfCell() {
        return order + 1;
    }

    /** All else that a restart needs. */
    double[] save() {
        return new double[] {
            factors[0], factors[1], factors[2], factors[3], lengthBeforeLast, stepsSinceJump, timeOfJump, inherited, present, largest, peak
        };
    }

    /** Goes on from saved numbers, and from the concentrations that transport has been given. */
    void restore(double[] saved) {
        System.arraycopy(saved, 0, factors, 0, factors.length);
        lengthBeforeLast = saved[4];
        stepsSinceJump = saved[5];
        timeOfJump = saved[6];
        inherited = saved[7];
        present = saved[8];
        largest = saved[9];
        peak = saved[10];
        findMeans();
    }
}
