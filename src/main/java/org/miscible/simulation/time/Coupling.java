package org.miscible.simulation.time;

import java.util.List;
import org.miscible.chemistry.Solutes;
import org.miscible.flow.FlowField;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.Timing;
import org.miscible.transport.Transport;

/** Solves a given step, flow and then transport. */
public record Coupling(Model model, FlowField flow, Solutes solutes, Work work) {
    /** The transport tolerance shrinks with the flow once buoyancy is this many times as strong. */
    private static final double NEAR_REST = 1000;

    /** It is also at most this share of time.tolerance, so that its noise is not taken for an error in time. */
    private static final double BELOW_TIME_TOLERANCE = 1e-5;

    /** Returns the amounts of {@link Solutes#all}. */
    public List<Transport.Result> solveSteady() {
        if (flow.dependsOnConcentration()) {
            SteadyCoupling.iterate(
                    solutes.transports.get(0).nodes(),
                    fluid(),
                    model.transport().tolerance().relative(),
                    this::solveSteady);
        } else {
            solveSteady(fluid());
        }
        return accept(Step.STEADY, true);
    }

    /** The concentration of the state that sets viscosity and density. */
    public double[][] fluid() {
        return solutes.ofFluid(transport -> transport.state.concentration);
    }

    /** The steady concentration in the flow of a fluid. */
    private double[][] solveSteady(double[][] fluid) {
        solveFlow(Step.STEADY, fluid);
        return solveTransport(Step.STEADY, new double[solutes.transports.size()]);
    }

    void solveFlow(Step step, boolean secondOrder) {
        boolean predicts = flow.dependsOnConcentration() && (secondOrder || flow.limitsStep());
        solveFlow(step, predicts ? solutes.ofFluid(transport -> transport.prediction(step)) : fluid());
    }

    private void solveFlow(Step step, double[][] fluid) {
        work.addFlowIterations(work.flow.time(() -> flow.solve(step, fluid)));
    }

    /** Returns the nodal values that set viscosity and density. */
    double[][] solveTransport(Step step, double[] budgetShares) {
        try {
            return work.transport.time(() -> {
                solutes.solve(step, budgetShares, sharpening());
                return solutes.ofFluid(Transport::unrepaired);
            });
        } finally {
            work.add(solutes.effort());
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
    List<Transport.Result> accept(Step step, boolean first) {
        flow.accept();
        return work.transport.time(() -> solutes.accept(step, first));
    }
}
