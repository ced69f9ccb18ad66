package org.miscible.bounds.newton;

import org.miscible.bounds.BoundedSolver;
import org.miscible.bounds.Outcome;
import org.miscible.bounds.Smoother;
import org.miscible.bounds.VariationalInequality;
import org.miscible.linalg.VectorSpace;

/**
 * What the reduced-space and the semismooth method share: linearise, solve inexactly, and search along the projected
 * path for a smaller merit. Where the search fails, the smoother gets the iteration moving again.
 */
public abstract class ProjectedNewton implements BoundedSolver {
    /** The residual reduction asked of each linear solve while the active set may still change. */
    private static final double FORCING = 1e-3;

    private static final int HALVINGS = 5;

    /** Iterations without a new smallest merit after which round-off or cycling has won. */
    private static final int PATIENCE = 50;

    final NewtonSystem system;
    final VectorSpace space;

    private final Smoother smoother;
    private final double[][] start;

    ProjectedNewton(NewtonSystem system, Smoother smoother) {
        this.system = system;
        this.smoother = smoother;
        space = system.space;
        start = space.create();
    }

    /** Sets the system's freedom and load in one subdomain, and returns its part of the merit's square. */
    abstract double linearise(VariationalInequality problem, int s, double[] x, double[] r);

    /** Completes the direction after the linear solve. */
    void complete() {}

    @Override
    public Outcome solve(VariationalInequality problem, double[][] x, double[][] r, double tolerance, int limit) {
        double natural = problem.residual(x, r);
        double merit = merit(problem, x, r);
        double best = Double.POSITIVE_INFINITY;
        int iterations = 0;
        int outer = 0;
        for (int idle = 0; natural > tolerance && iterations < limit && idle < PATIENCE; outer++) {
            idle = merit < best ? 0 : idle + 1;
            best = Math.min(best, merit);
            // GMRES sees a 2-norm, the tolerance bounds a maximum: ask for the same reduction, and some to spare.
            double needed = 0.3 * tolerance / natural;
            iterations +=
                    system.solve(problem, problem.isLinear() ? needed : Math.max(needed, FORCING), limit - iterations);
            complete();
            space.copy(x, start);
            double before = merit;
            for (int halving = 0; halving <= HALVINGS && !(merit < before); halving++) {
                double length = Math.scalb(1.0, -halving);
                problem.project(start, length, system.direction, x);
                natural = problem.residual(x, r);
                merit = merit(problem, x, r);
                before *= 1 - 1e-4 * length;
            }
            if (!(merit < before)) {
                problem.project(start, 1, system.direction, x);
                iterations += smoother.smooth(problem, x, r, tolerance, limit - iterations);
                natural = problem.residual(x, r);
                merit = merit(problem, x, r);
            }
        }
        return new Outcome(iterations, outer, natural);
    }

    private double merit(VariationalInequality problem, double[][] x, double[][] r) {
        return Math.sqrt(space.subdomains().sum(s -> linearise(problem, s, x[s], r[s])));
    }
}
