package org.miscible.simulation;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.DarcyFlow;
import org.miscible.flow.Stratification;
import org.miscible.model.Model;
import org.miscible.model.Timing;
import org.miscible.transport.Effort;
import org.miscible.transport.NodalVelocity;
import org.miscible.transport.Step;
import org.miscible.transport.Transport;
import org.miscible.transport.Velocity;

/** Solves a given step, flow and then transport, and counts the work. */
final class Coupling {
    /** The transport tolerance shrinks with the flow once buoyancy is this many times as strong. */
    private static final double NEAR_REST = 1000;

    /** It is also at most this share of time.tolerance, so that its noise is not taken for an error in time. */
    private static final double BELOW_TIME_TOLERANCE = 1e-5;

    private final Model model;
    private final @Nullable DarcyFlow flow;
    private final Velocity velocity;
    private final Transport transport;

    /** Of all solves, whether their steps stood or not. */
    long flowIterations;

    Effort effort = Effort.NONE;
    long flowNanos;
    long transportNanos;

    private boolean newVelocity;

    Coupling(Model model, @Nullable DarcyFlow flow, Velocity velocity, Transport transport) {
        this.model = model;
        this.flow = flow;
        this.velocity = velocity;
        this.transport = transport;
    }

    /** Absent unless buoyancy acts in a transient problem. */
    @Nullable
    Stratification stratification() {
        return flow == null ? null : flow.stratification();
    }

    void solveSteady() {
        Consumer<double[][]> once = fluid -> {
            findVelocity(0, fluid);
            solveTransport(Step.STEADY, 0);
        };
        if (flow != null && model.fluid().dependsOnConcentration()) {
            SteadyCoupling.iterate(transport, model.transport().tolerance().relative(), once);
        } else {
            once.accept(transport.concentration());
        }
    }

    /** Starts a new step, whose flow is guessed to change by this share of the last step's change. */
    void begin(double ratio) {
        if (flow != null) {
            flow.extrapolate(ratio);
        }
    }

    void findVelocity(Step step, boolean secondOrder) {
        Stratification layers = stratification();
        boolean predicts = flow != null && (secondOrder || layers != null);
        double[][] fluid = predicts ? transport.prediction(step) : transport.concentration();
        if (layers != null) {
            layers.anticipate(fluid, step.implicit(), step.ratio() > 0);
        }
        findVelocity(step.end(), fluid);
    }

    private void findVelocity(double time, double[][] fluid) {
        long start = System.nanoTime();
        if (flow != null) {
            flowIterations += flow.solve(fluid, time);
            newVelocity = true;
        } else if (velocity instanceof NodalVelocity prescribed) {
            newVelocity |= prescribed.sample(time);
        }
        flowNanos += System.nanoTime() - start;
    }

    void solveTransport(Step step, double budgetShare) {
        long start = System.nanoTime();
        boolean changed = newVelocity;
        newVelocity = false;
        try {
            transport.solve(step, changed, budgetShare, sharpening());
        } finally {
            effort = effort.plus(transport.effort());
            transportNanos += System.nanoTime() - start;
        }
    }

    private double sharpening() {
        Timing timing = model.timing();
        double share = timing == null
                ? 1
                : BELOW_TIME_TOLERANCE
                        * timing.tolerance()
                        / model.transport().tolerance().relative();
        // In fluid that is nearly at rest, a small error in density drives more flow than there is.
        return Math.min(Math.min(1, share), flow == null ? 1 : NEAR_REST * flow.flowOverBuoyancy());
    }

    /** Makes the solved step the state. {@code first} is false for a later substep. */
    Transport.Result accept(Step step, boolean first) {
        long start = System.nanoTime();
        Transport.Result amounts = transport.accept(step, first);
        Stratification layers = stratification();
        if (layers != null) {
            layers.accept();
        }
        transportNanos += System.nanoTime() - start;
        return amounts;
    }
}
