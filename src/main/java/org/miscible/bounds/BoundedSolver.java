package org.miscible.bounds;

/** An iterative solver of a {@link VariationalInequality}. */
public interface BoundedSolver {
    /**
     * Improves x, which must lie within the box, until its natural residual meets the tolerance or {@code limit} Krylov
     * iterations are spent, and leaves its residual in r.
     */
    Outcome solve(VariationalInequality problem, double[][] x, double[][] r, double tolerance, int limit);
}
