package org.miscible.simulation.time;

import org.miscible.flow.FlowField;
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

    public Transport.Result solveSteady() {
        double[][] first = solveSteady(transport.state.concentration);
        if (flow.dependsOnConcentration()) {
            SteadyCoupling.iterate(
                    transport, first, model.transport().tolerance().relative(), this::solveSteady);
        }
        return accept(Step.STEADY, true);
    }

    /** The steady concentration in the flow of a fluid. */
    private double[][] solveSteady(double[][] fluid) {
        solveFlow(Step.STEADY, fluid);
        return solveTransport(Step.STEADY, 0);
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
