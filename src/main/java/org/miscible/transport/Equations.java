package org.miscible.transport;

import org.miscible.bounds.Box;
import org.miscible.bounds.Smoother;
import org.miscible.bounds.VariationalInequality;
import org.miscible.linalg.ReducedPreconditioner;
import org.miscible.linalg.VectorSpace;

/**
 * The discrete equations K x = f of one step, in which a row is a solute rate. Outside, a field is always "nodal": one
 * value for each node of each cell. By default the unknowns x are those values; a continuous scheme has the vertices'.
 */
interface Equations {
    VectorSpace space();

    /** The storage term is rate · φR (c − history). The matrix may be left alone unless {@code newMatrix}. */
    void assemble(boolean newMatrix, double rate, double[][] history, double time);

    VariationalInequality within(Box box);

    /** Sets the unknowns from a nodal field that lies in their space. */
    default void pick(double[][] nodal, double[][] x) {
        space().copy(nodal, x);
    }

    /** Sets each unknown to the sum over its nodes. */
    default void sum(double[][] nodal, double[][] x) {
        space().copy(nodal, x);
    }

    /** Gives each node its unknown's value. */
    default void spread(double[][] x, double[][] nodal) {
        space().copy(x, nodal);
    }

    Smoother smoother();

    /** Cheap, and enough when storage or advection dominates. */
    ReducedPreconditioner incompleteFactors();

    /** For dispersion that reaches across many cells. */
    ReducedPreconditioner multigrid();
}
