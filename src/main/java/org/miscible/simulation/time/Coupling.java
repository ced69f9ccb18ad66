package org.miscible.simulation.time;

import java.util.function.UnaryOperator;
import org.miscible.flow.FlowField;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.Timing;
import org.miscible.transport.Transport;

/** Solves a given step, flow and then transport. */
public final class Coupling {
    /** The transport tolerance shrinks with the flow once buoyancy is this many times as strong. */
    private static final double NEAR_REST = 1000;

    /** It is also at most this share of time.tolerance, so that its noise is not taken for an error in time. */
    private static final double BELOW_TIME_TOLERANCE = 1e-5;

    private final Model model;
    private final FlowField flow;
    private final Transport transport;
    private final Work work;

    public Coupling(Model model, FlowField flow, Transport transport, Work work) {
        this.model = model;
        this.flow = flow;
        this.transport = transport;
        this.work = work;
    }

    public Transport.Result solveSteady() {
        UnaryOperator<double[][]> once = fluid -> {
            solveFlow(Step.STEADY, fluid);
            return solveTransport(Step.STEADY, 0);
        };
        double[][] solved = once.apply(transport.state.concentration);
        if (flow.dependsOnConcentration()) {
            SteadyCoupling.iterate(
                    transport, solved, model.transport().tolerance().relative(), once);
        }
        return accept(Step.STEADY, true);
    }

    void solveFlow(Step step, boolean secondOrder) {
        boolean predicts = flow.dependsOnConcentration() && (secondOrder || flow.limitsStep());
        solveFlow(step, predicts ? transport.prediction(step) : transport.state.concentration);
    }

    private void solveFlow(Step step, double[][] fluid) {
        work.addFlowIterations(work.onFlow(() -> flow.solve(step, fluid)));
    }

    /** Returns the nodal values. */
    double[][] solveTransport(Step step, double budgetShare) {
        try {
            return work.onTransport(() -> transport.solve(step, budgetShare, sharpening()));
        } finally {
            work.add(transport.effort());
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
        return Math.min(Math.min(1, share), NEAR_REST * flow.flowOverBuoyancy());
    }

    /** Makes the solved step the state. {@code first} is false for a later substep. */
    Transport.Result accept(Step step, boolean first) {
        flow.accept();
        return work.onTransport(() -> transport.accept(step, first));
    }
}
