package org.miscible.bounds.newton;

import org.miscible.bounds.Smoother;
import org.miscible.bounds.VariationalInequality;

/**
 * The reduced-space active-set method (Benson and Munson, 2006), as Chang and Nakshatrala use it. Each iteration holds
 * the unknowns that press against a bound and solves for the others. Without bounds it is plain GMRES.
 */
public final class ReducedSpaceNewton extends ProjectedNewton {
    public ReducedSpaceNewton(NewtonSystem system, Smoother smoother) {
        super(system, smoother);
    }

    /** The merit is the 2-norm of the natural residual. */
    @Override
    double linearise(VariationalInequality problem, int s, double[] x, double[] r) {
        return problem.reduce(s, x, r, system.freedom[s], system.load[s]);
    }
}
