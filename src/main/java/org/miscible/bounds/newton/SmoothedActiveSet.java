package org.miscible.bounds.newton;

import org.miscible.bounds.BoundedSolver;
import org.miscible.bounds.Outcome;
import org.miscible.bounds.Smoother;
import org.miscible.bounds.VariationalInequality;

/**
 * Reduced-space iterations with projected smoothing in place of a line search. The plain method frees only the layer of
 * unknowns next to the free ones in each iteration, and so can crawl; sweeps move that edge many layers at little cost,
 * and make a rough linear solve good enough. If the residual stops falling, the plain method takes over.
 */
public final class SmoothedActiveSet implements BoundedSolver {
    private static final double FORCING = 0.2;

    /** Iterations without a new smallest residual before the plain method takes over. */
    private static final int PATIENCE = 12;

    private final NewtonSystem system;
    private final Smoother smoother;
    private final ReducedSpaceNewton plain;

    public SmoothedActiveSet(NewtonSystem system, Smoother smoother, ReducedSpaceNewton plain) {
        this.system = system;
        this.smoother = smoother;
        this.plain = plain;
    }

    @Override
    public Outcome solve(VariationalInequality problem, double[][] x, double[][] r, double tolerance, int limit) {
        double best = Double.POSITIVE_INFINITY;
        int iterations = 0;
        int outer = 0;
        for (int idle = 0; idle < PATIENCE && iterations < limit && !problem.isLinear(); outer++) {
            iterations += smoother.smooth(problem, x, r, tolerance, limit - iterations);
            double natural = problem.residual(x, r);
            if (!(natural > tolerance) || iterations == limit) {
                return new Outcome(iterations, outer, natural);
            }
            double merit = system.space
                    .subdomains()
                    .sum(s -> problem.reduce(s, x[s], r[s], system.freedom[s], system.load[s]));
            idle = merit < best ? 0 : idle + 1;
            best = Math.min(best, merit);
            iterations += system.solve(problem, Math.max(0.3 * tolerance / natural, FORCING), limit - iterations);
            problem.project(x, 1, system.direction, x);
        }
        Outcome rest = plain.solve(problem, x, r, tolerance, limit - iterations);
        return new Outcome(iterations + rest.iterations(), outer + rest.outerIterations(), rest.residual());
    }
}
