package org.miscible.transport;

/** Sets one cell's blocks, all but the terms of the domain's boundary. No two cells write to the same block. */
interface RowAssembler {
    /** {@code reaction} multiplies the mass matrix, in 1/s. */
    void assemble(int cell, double reaction);

    /** Adds to the load what a stabilised test function adds, for the cell just assembled and a nodal density. */
    default void stabiliseLoad(int cell, double[] density, double injectedSolute, double[] load) {}
}
