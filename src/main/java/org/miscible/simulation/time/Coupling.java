package org.miscible.simulation.time;

import org.miscible.flow.FlowField;
import org.miscible.linalg.ConvergenceException;
import org.miscible.linalg.VectorSpace;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.Timing;
import org.miscible.transport.Transport;

/** Solves a given step, flow and then transport. */
public record Coupling(Model model, FlowField flow, Transport transport, Work work) {
    /** The transport tolerance shrinks with the flow once buoyancy is this many times as strong. */
    private static final double NEAR_REST = 1000;

    /** It is also at most this share of time.tolerance, so that its noise is not taken for an error in time. */
    private static final double BELOW_TIME_TOLERANCE = 1e-5;

    private static final int MOST_PICARD_ITERATIONS = 300;
    private static final double SMALLEST_DAMPING = 0.05;

    /** The change at which Picard's iteration ends, in transport tolerances: the solves themselves err by more. */
    private static final double PICARD_TOLERANCES = 100;

    public Transport.Result solveSteady() {
        double[][] first = solveSteady(transport.state.concentration);
        if (flow.dependsOnConcentration()) {
            iterate(first);
        }
        return accept(Step.STEADY, true);
    }

    /** The steady concentration in the flow of a fluid. */
    private double[][] solveSteady(double[][] fluid) {
        solveFlow(Step.STEADY, fluid);
        return solveTransport(Step.STEADY, 0);
    }

    /** Picard's iteration between flow and steady transport, damped when it stops contracting. */
    private void iterate(double[][] first) {
        VectorSpace space = transport.nodes();
        double[][] assumed = space.create();
        double[][] change = space.create();
        space.copy(transport.state.concentration, assumed);
        double tolerance = PICARD_TOLERANCES * model.transport().tolerance().relative();
        double damping = 1;
        double last = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MOST_PICARD_ITERATIONS; iteration++) {
            double[][] concentration = iteration == 0 ? first : solveSteady(assumed);
            space.copy(concentration, change);
            space.addScaled(-1, assumed, change);
            double size = space.maxNorm(change) / Math.max(space.maxNorm(concentration), Double.MIN_NORMAL);
            if (size <= tolerance) {
                return;
            }
            damping = size > 0.9 * last ? Math.max(SMALLEST_DAMPING, 0.6 * damping) : Math.min(1, 1.1 * damping);
            last = size;
            space.addScaled(damping, change, assumed);
        }
        String what = "coupling of flow and steady transport (Picard)";
        String remedy = "There may be no stable steady state: add a [time] section and march toward one.";
        throw new ConvergenceException(what, MOST_PICARD_ITERATIONS, last, tolerance, remedy);
    }

    void solveFlow(Step step, boolean secondOrder) {
        boolean predicts = flow.dependsOnConcentration() && (secondOrder || flow.limitsStep());
        solveFlow(step, predicts ? transport.prediction(step) : transport.state.concentration);
    }

    private void solveFlow(Step step, double[][] fluid) {
        work.addFlowIterations(work.flow.time(() -> flow.solve(step, fluid)));
    }

    /** Returns the nodal values. */
    double[][] solveTransport(Step step, double budgetShare) {
        try {
            return work.transport.time(() -> transport.solve(step, budgetShare, sharpening()));
        } finally {
            work.add(transport.effort());
        }
    }

    private double sharpening() {
        Timing timing = model.timing();
        double tolerance = model.transport().tolerance().relative();
        double share = timing == null ? 1 : BELOW_TIME_TOLERANCE * timing.tolerance() / tolerance;
        // In fluid that is nearly at rest, a small error in density drives more flow than there is.
        return Math.min(Math.min(1, share), NEAR_REST * flow.flowOverBuoyancy());
    }

    /** Makes the solved step the state. {@code first} is false for a later substep. */
    Transport.Result accept(Step step, boolean first) {
        flow.accept();
        return work.transport.time(() -> transport.accept(step, first));
    }
}
