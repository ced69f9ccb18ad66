package org.miscible.simulation.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.chemistry.Solutes;
import org.miscible.flow.FlowField;
import org.miscible.linalg.ConvergenceException;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.InputException;
import org.miscible.model.Step;
import org.miscible.model.Timing;
import org.miscible.state.Field;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.transport.Transport;

/**
 * Chooses steps and takes them. A step is tried again, shorter, if it does not converge, or is too long for the Courant number,
 * for buoyancy or for the tolerance in time.
 */
public final class Stepper {
    private static final String STEPS = "restart_steps";
    private static final int MOST_RETRIES = 4;

    /** Shortening a step can change its flow, and so its Courant number. This many rounds settle it. */
    private static final int MOST_ADAPTATIONS = 8;

    /** BDF2 is unstable for a step more than 1 + √2 times the last, and a guess would be as wild. */
    private static final double LARGEST_RATIO = 2.4;

    /** The first this many steps share half of the budget error that the initial mass allows. */
    private static final double EARLY_STEPS = 200;

    /** Of the time between snapshots, the first step that error control tries. */
    private static final double FIRST_STEP = 1e-4;

    /** Error control sees a formula of time only at the steps, so it takes at least this many. */
    private static final double STEPS_UNDER_FORMULAS = 200;

    /**
     * What is made starts from nothing, and no step resolves that. Its error is measured against this share of the largest species at first,
     * and against no less than the second share once errors count.
     */
    private static final double EARLY_TRACE = 1e-2;

    private static final double TRACE = 1e-6;

    /** A step stands unless buoyancy asks for less than this share of it. */
    private static final double BUOYANT_SLACK = 0.5;

    /**
     * A step of the history.
     *
     * @param amounts of {@link Solutes#all}, summed over its substeps
     */
    public record Taken(double end, double length, int substeps, List<Transport.Result> amounts) {}

    /** By species. */
    private final List<SoluteError> errors;

    /** Absent unless water is stored. */
    private final @Nullable HeadError headError;

    private final Timing timing;

    private final boolean takesSubsteps;
    private final Coupling coupling;
    private final FlowField flow;
    private final Solutes solutes;

    /** Of the last substep and of the one before; the latter is zero if a jump lies between. */
    private double lastLength;

    private double lengthBeforeLast;

    /** The longest that buoyancy and error control allow the next one. */
    private double proposed;

    private boolean hasLastAmounts = true;

    public Stepper(Timing timing, Domain domain, Coupling coupling) {
        this.timing = timing;
        this.coupling = coupling;
        flow = coupling.flow();
        solutes = coupling.solutes();
        takesSubsteps = coupling.model().takesSubsteps();
        BlockMeans blockMeans = BlockMeans.of(domain);
        errors = solutes.transports.stream()
                .map(transport -> new SoluteError(timing, domain, transport, flow.waterTable(), blockMeans))
                .toList();
        FlowField.Rise rise = flow.rise();
        headError = rise == null ? null : new HeadError(timing, domain, rise);
        double first = FIRST_STEP * Math.min(timing.step(), timing.every());
        proposed = timing.controlsError() ? first : Double.POSITIVE_INFINITY;
    }

    /** Takes the step after a record. The masses are by species: those of the start and of now. */
    public Taken advance(StepRecord last, double[] initialMasses, double[] masses, Consumer<String> warnings) {
        // These shares add up to one over any number of steps, so they need not know where the run ends.
        double[] shares = Arrays.stream(initialMasses)
                .map(mass ->
                        Math.abs(mass) * EARLY_STEPS / ((EARLY_STEPS + last.step()) * (EARLY_STEPS + last.step() + 1)))
                .toArray();
        double stop = timing.after(last.time());
        double time = last.time();
        IntStream.range(0, masses.length).forEach(k -> errors.get(k).begin(masses[k]));
        List<Transport.Result> amounts =
                new ArrayList<>(Collections.nCopies(solutes.all().size(), Transport.Result.NONE));
        int substeps = 0;
        do {
            boolean jump = lastLength == 0 || timing.changes().contains(time);
            Step step = solve(last, time, jump, shares, warnings);
            List<Transport.Result> parts = coupling.accept(step, substeps++ == 0);
            Differences.Lengths lengths = lengths(step, jump);
            addErrors(step, lengths, parts);
            if (headError != null) {
                proposed = Math.min(proposed, headError.add(step, lengths));
            }
            lengthBeforeLast = jump ? 0 : lastLength;
            IntStream.range(0, parts.size())
                    .forEach(k -> amounts.set(k, amounts.get(k).plus(parts.get(k))));
            lastLength = step.length();
            hasLastAmounts = true;
            time = step.end();
        } while (takesSubsteps && time < stop);
        return new Taken(time, timing.length(last.time(), time), substeps, amounts);
    }

    private void addErrors(Step step, Differences.Lengths lengths, List<Transport.Result> amounts) {
        List<TimeError.Errors> found = IntStream.range(0, errors.size())
                .mapToObj(k -> errors.get(k).add(step, lengths, amounts.get(k)))
                .toList();
        setFloors(step, 0);
        for (int k = 0; k < errors.size() && timing.controlsError(); k++) {
            proposed = Math.min(proposed, step.length() * errors.get(k).growth(step, found.get(k)));
        }
    }

    /** {@code met} is a size that some species has reached, besides the peaks that have been booked. */
    private void setFloors(Step step, double met) {
        double largest = errors.stream().mapToDouble(own -> own.error.peak).reduce(met, Math::max);
        double share = Math.max(TRACE, EARLY_TRACE * (1 - step.end() / (TimeError.SETTLING * timing.end())));
        errors.forEach(own -> own.error.floor = own.isMade() ? share * largest : 0);
    }

    /** By how much the species ask to shorten a solved step; 1 if it may stand. */
    private double cut(Step step, boolean jump) {
        List<Differences.Sizes> sizes =
                errors.stream().map(own -> own.ofTrial(lengths(step, jump))).toList();
        setFloors(
                step, sizes.stream().mapToDouble(Differences.Sizes::mean).max().orElseThrow());
        return IntStream.range(0, sizes.size())
                .mapToDouble(k -> errors.get(k).cut(step, lastLength, sizes.get(k)))
                .min()
                .orElseThrow();
    }

    private Step solve(StepRecord last, double time, boolean jump, double[] budgetShares, Consumer<String> warnings) {
        double longest =
                timing.controlsError() && timing.drifts() ? timing.end() / STEPS_UNDER_FORMULAS : timing.step();
        Step step = step(
                time, Math.min(Math.min(timing.step(), longest), Math.max(proposed, timing.shortestStep(time))), jump);
        flow.begin(
                jump || (last.step() < 2 && !takesSubsteps) ? 0 : Double.isFinite(timing.courant()) ? 1 : step.ratio());
        for (int retry = 0; ; ) {
            step = withFlow(time, step, jump);
            double cut = headError != null && timing.controlsError() && step.length() > 2 * timing.shortestStep(time)
                    ? headError.cut(step, lengths(step, jump))
                    : 1;
            if (cut < 1) {
                step = step(time, Math.max(timing.shortestStep(time), cut * step.length()), jump);
                continue;
            }
            double[][] solution;
            try {
                double length = step.length();
                solution = coupling.solveTransport(
                        step,
                        takesSubsteps
                                ? Arrays.stream(budgetShares)
                                        .map(share -> share * length / timing.step())
                                        .toArray()
                                : budgetShares);
            } catch (ConvergenceException e) {
                if (retry++ == MOST_RETRIES) {
                    throw new ConvergenceException(
                            e, " It was tried with steps down to " + seconds(step.length()) + ".");
                }
                warnings.accept("step " + (last.step() + 1) + " did not converge with a length of "
                        + seconds(step.length()) + ", and is retried with half of it.");
                step = step(time, step.length() / 2, jump);
                continue;
            }
            if (solutes.needsFirstOrder(step)) {
                hasLastAmounts = false;
                step = Step.backwardEuler(step.end(), step.length(), step.ratio());
                continue;
            }
            double allowed = judge(step, solution, jump, timing.shortestStep(time));
            if (allowed == step.length()) {
                return step;
            }
            step = step(time, allowed, jump);
        }
    }

    /** Finds the flow of a step, or of a shorter one that meets the Courant number. */
    private Step withFlow(double time, Step longest, boolean jump) {
        Step step = longest;
        coupling.solveFlow(step, isSecondOrder());
        for (int round = 0; Double.isFinite(timing.courant()) && round < MOST_ADAPTATIONS; round++) {
            double allowed = timing.courant()
                    / solutes.transports.stream()
                            .mapToDouble(transport -> transport.diagnostics().courantRate())
                            .max()
                            .orElseThrow();
            if (step.length() <= allowed * (1 + 1e-6)) {
                break;
            }
            step = step(time, round == 0 ? allowed : 0.99 * allowed, jump);
            coupling.solveFlow(step, isSecondOrder());
        }
        return step;
    }

    /** The length of a solved step if it may stand, and otherwise a shorter one to try. */
    private double judge(Step step, double[][] solution, boolean jump, double shortest) {
        proposed = flow.longestStep(solution, step.length());
        boolean canShrink = step.length() > 2 * shortest;
        if (proposed < BUOYANT_SLACK * step.length()) {
            if (!canShrink) {
                throw new InputException("buoyancy needs substeps of " + seconds(proposed) + ", too many for a step of "
                        + seconds(timing.step())
                        + ". Shorten time.step, or check the units of permeability and density.");
            }
            return Math.max(proposed, shortest);
        }
        double cut = timing.controlsError() ? cut(step, jump) : 1;
        return canShrink ? Math.max(shortest, cut * step.length()) : step.length();
    }

    private Differences.Lengths lengths(Step step, boolean jump) {
        return new Differences.Lengths(step.length(), lastLength, lengthBeforeLast, jump);
    }

    private boolean isSecondOrder() {
        return timing.scheme() == Timing.Scheme.BDF2 && hasLastAmounts;
    }

    private static String seconds(double length) {
        return String.format(Locale.ROOT, "%.4g s", length);
    }

    private Step step(double time, double longest, boolean jump) {
        double end = timing.after(time, longest);
        if (!(end > time)) {
            throw new InputException("at t = " + seconds(time) + " the step has shrunk to nothing. Raise time.courant,"
                    + " or leave out cells with next to no pore volume by mesh.active.");
        }
        double length = timing.length(time, end);
        double ratio = !jump && length <= LARGEST_RATIO * lastLength ? length / lastLength : 0;
        return isSecondOrder() ? Step.bdf2(end, length, ratio) : Step.backwardEuler(end, length, ratio);
    }

    /** See {@link StepRecord.Checks#timeError}. */
    public double timeError() {
        return errors.stream()
                .mapToDouble(own -> own.error.relative())
                .reduce(headError == null ? 0 : headError.relative(), Math::max);
    }

    public List<Field> fields() {
        List<Field> fields = new ArrayList<>(List.of(
                new Field.Scalars(STEPS, () -> new double[] {lastLength, proposed, lengthBeforeLast}, this::resume)));
        errors.forEach(own -> fields.addAll(own.fields()));
        if (headError != null) {
            fields.addAll(headError.fields());
        }
        return fields;
    }

    private void resume(double[] saved) {
        lastLength = saved[0];
        lengthBeforeLast = saved[2];
        boolean limited = timing.controlsError() || flow.limitsStep();
        // A restart may have turned error control on or off.
        proposed = !limited
                ? Double.POSITIVE_INFINITY
                : timing.controlsError() && Double.isInfinite(saved[1]) ? proposed : saved[1];
    }

    /** Without the last step's amounts, BDF2 takes one step of first order. */
    public void restored(StepRecord record, Set<String> missing) {
        if (missing.contains(STEPS)) {
            resume(new double[] {record.dt(), Double.POSITIVE_INFINITY, 0});
        }
        errors.forEach(SoluteError::restored);
        if (headError != null) {
            headError.restored();
        }
        hasLastAmounts = missing.stream().noneMatch(name -> State.baseName(name).startsWith(Transport.LAST_AMOUNTS));
    }
}
