package org.miscible.linalg;

/** An approximate inverse of a matrix whose diagonal has been raised, or from which some unknowns have been eliminated. */
public interface ReducedPreconditioner extends Operator {
    /**
     * Follows the matrix's current values, with each diagonal entry divided by its freedom: 1 leaves an unknown as it
     * is, and 0 eliminates it.
     */
    void prepare(double[][] freedom);

    /**
     * Just after {@link #apply} has given x, sets the free rows of y to the matrix times x, if it can do that more cheaply than
     * the matrix can, and returns whether it did.
     *
     * @param error that the product may have: the 2-norm of the rows' errors over their diagonal entries
     */
    default boolean multiplyResult(double[][] x, double[][] y, double error) {
        return false;
    }
}
