package org.miscible.bounds.newton;

import org.miscible.bounds.BoundedSolver;
import org.miscible.bounds.Outcome;
import org.miscible.bounds.VariationalInequality;
import org.miscible.linalg.VectorSpace;

/**
 * TRON (Lin and Moré, 1999), for a symmetric matrix: minimises ½ xᵀKx − fᵀx over the box. Each iteration takes a Cauchy
 * step along the projected gradient, then conjugate gradients on the unknowns that are still free, then a projected
 * search. The objective is its own quadratic model, so every step is accepted and the region only grows.
 */
public final class TrustRegion implements BoundedSolver {
    private static final double SUFFICIENT_DECREASE = 0.01;
    private static final double FORCING = 1e-2;
    private static final int MOST_TRIALS = 30;
    private static final int PATIENCE = 200;

    private final NewtonSystem system;
    private final VectorSpace space;
    private final double[][] step;
    private final double[][] product;
    private final double[][] search;
    private double radius;

    public TrustRegion(NewtonSystem system) {
        this.system = system;
        space = system.space;
        step = space.create();
        product = space.create();
        search = space.create();
    }

    @Override
    public Outcome solve(VariationalInequality problem, double[][] x, double[][] r, double tolerance, int limit) {
        double natural = problem.residual(x, r);
        double best = Double.POSITIVE_INFINITY;
        radius = Math.max(space.norm(x), natural);
        int iterations = 0;
        int outer = 0;
        for (int idle = 0; natural > tolerance && iterations < limit && idle < PATIENCE; outer++) {
            idle = natural < best ? 0 : idle + 1;
            best = Math.min(best, natural);
            space.subdomains().forEach(s -> problem.reduce(s, x[s], r[s], system.freedom[s], search[s]));
            descend(problem, x, r, search);
            space.subdomains().forEach(s -> holdBounded(problem, s, x[s], r[s]));
            iterations += conjugateGradients(problem, Math.max(0.3 * tolerance / natural, FORCING), limit - iterations);
            descend(problem, x, r, system.direction);
            natural = problem.residual(x, r);
        }
        return new Outcome(iterations, outer, natural);
    }

    private void holdBounded(VariationalInequality problem, int s, double[] x, double[] r) {
        for (int i = 0; i < space.length(s); i++) {
            boolean free =
                    !problem.box().touches(x[i]) && !problem.inverseDiagonal(s).isConstrained(i);
            system.freedom[s][i] = free ? 1 : 0;
            system.load[s][i] = free ? -r[i] : 0;
        }
    }

    /** Moves x and its gradient r along the projected path, as far as the objective falls enough within the region. */
    private void descend(VariationalInequality problem, double[][] x, double[][] r, double[][] direction) {
        for (int trial = 0; trial < MOST_TRIALS; trial++) {
            problem.project(x, Math.scalb(1.0, -trial), direction, step);
            space.addScaled(-1, x, step);
            double length = space.norm(step);
            problem.matrix().apply(step, product);
            double slope = space.dot(r, step);
            if (length <= 1.001 * radius
                    && slope + 0.5 * space.dot(step, product) <= SUFFICIENT_DECREASE * slope
                    && slope <= 0) {
                problem.project(x, Math.scalb(1.0, -trial), direction, x);
                space.addScaled(1, product, r);
                radius = Math.max(radius, 4 * length);
                return;
            }
        }
    }

    /**
     * Steihaug's method (1983): stops at the edge of the region, or where the curvature is not positive. Each direction is
     * made conjugate to the last (Notay, 2000), so the preconditioner need not be symmetric or fixed.
     */
    private int conjugateGradients(VariationalInequality problem, double reduction, int limit) {
        double[][] residual = system.load;
        double[][] direction = system.direction;
        system.preconditioner().prepare(system.freedom);
        space.clear(direction);
        space.clear(search);
        double target = reduction * space.norm(residual);
        double curvature = 1;
        int iterations = 0;
        while (iterations < limit && space.norm(residual) > target) {
            iterations++;
            system.preconditioner().apply(residual, step);
            space.combine(1, step, iterations == 1 ? 0 : -space.dot(step, product) / curvature, search);
            double rho = space.dot(residual, search);
            problem.matrix().apply(search, product);
            space.multiply(system.freedom, product);
            curvature = space.dot(search, product);
            double along = space.dot(direction, search);
            double square = space.dot(search, search);
            double room = Math.max(0, radius * radius - space.dot(direction, direction));
            double toEdge = (Math.sqrt(along * along + square * room) - along) / square;
            boolean inside = curvature > 0 && rho / curvature < toEdge;
            space.addScaled(inside ? rho / curvature : toEdge, search, direction);
            if (!inside) {
                break;
            }
            space.addScaled(-rho / curvature, product, residual);
        }
        return Math.max(1, iterations);
    }
}
