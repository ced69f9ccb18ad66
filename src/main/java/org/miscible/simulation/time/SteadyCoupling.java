package org.miscible.simulation.time;

import java.util.function.UnaryOperator;
import org.miscible.linalg.ConvergenceException;
import org.miscible.linalg.VectorSpace;

/** Picard's iteration between flow and steady transport, damped when it stops contracting. */
final class SteadyCoupling {
    private static final int MOST_ITERATIONS = 300;
    private static final double SMALLEST_DAMPING = 0.05;

    /** The change at which the iteration ends, in transport tolerances: the solves themselves err by more. */
    private static final double TOLERANCES = 100;

    private SteadyCoupling() {}

    /** {@code solve} takes the concentration that the fluid is to have, and returns what it leads to. */
    static void iterate(VectorSpace space, double[][] initial, double tolerance, UnaryOperator<double[][]> solve) {

        double[][] assumed = space.create();
        double[][] change = space.create();
        space.copy(initial, assumed);
        double damping = 1;
        double last = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            double[][] concentration = solve.apply(assumed);
            space.copy(concentration, change);
            space.addScaled(-1, assumed, change);
            double size = space.maxNorm(change) / Math.max(space.maxNorm(concentration), Double.MIN_NORMAL);
            if (size <= TOLERANCES * tolerance) {
                return;
            }
            damping = size > 0.9 * last ? Math.max(SMALLEST_DAMPING, 0.6 * damping) : Math.min(1, 1.1 * damping);
            last = size;
            space.addScaled(damping, change, assumed);
        }
        throw new ConvergenceException(
                "coupling of flow and steady transport (Picard)",
                MOST_ITERATIONS,
                last,
                TOLERANCES * tolerance,
                "There may be no stable steady state: add a [time] section and march toward one.");
    }
}
