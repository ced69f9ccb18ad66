package org.miscible.linalg;

/** An approximate inverse of a matrix whose diagonal has been raised, or from which some unknowns have been eliminated. */
public interface ReducedPreconditioner extends Operator {
    /**
     * Follows the matrix's current values, with each diagonal entry divided by its freedom: 1 leaves an unknown as it
     * is, and 0 eliminates it.
     */
    void prepare(double[][] freedom);
}
