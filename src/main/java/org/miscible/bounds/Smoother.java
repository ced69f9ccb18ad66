package org.miscible.bounds;

/** Any cheap method that moves x toward the solution, within the box. It may overwrite r. */
@FunctionalInterface
public interface Smoother {
    /** Returns the count of its sweeps, which is at most {@code limit}. */
    int smooth(VariationalInequality problem, double[][] x, double[][] r, double tolerance, int limit);
}
