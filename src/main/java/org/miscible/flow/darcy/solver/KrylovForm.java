package org.miscible.flow.darcy.solver;

import org.miscible.linalg.VectorSpace;

/** The flow equations as a Krylov method sees them. Every row is in m³/s, and the unknowns start with the pressure slots. */
public interface KrylovForm {
    VectorSpace space();

    /** Sets r = b, and each patch's fluxes to those of x = 0. */
    void load(double[][] r);

    /** Sets r = b − A x, and each patch's fluxes to those of x. */
    void residual(double[][] x, double[][] r);

    /** Improves x, whose residual r it uses up, toward a 2-norm of {@code target}. Returns the iterations. */
    int improve(double[][] x, double[][] r, double target, int limit);
}
