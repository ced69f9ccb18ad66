package org.miscible.transport.assembly;

/** Sets one cell's blocks, all but the terms of the domain's boundary. No two cells write to the same block. */
interface RowAssembler {
    /** {@code reaction} multiplies the mass matrix, in 1/s. */
    void assemble(int cell, double reaction);
}
