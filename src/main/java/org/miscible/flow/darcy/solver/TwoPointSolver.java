package org.miscible.flow.darcy.solver;

/** An approximate inverse of the two-point equations of the cells' pressures. */
interface TwoPointSolver {
    /**
     * On a grid the true complement is 2/3 of the lumped one for smooth pressures, and twice it for rough ones. The coarse levels
     * answer for the smooth ones, so their correction is enlarged.
     */
    double COARSE_WEIGHT = 1.8;

    /** Takes a subdomain's new conductances, by face. */
    void assemble(int s, double[] conductance);

    /** Follows what has been assembled since the last time. */
    void refresh();

    /** Takes a subdomain's load, by cell. */
    void load(int s, double[] b);

    /** Writes the result for those loads, by cell. */
    void solve(double[][] p);
}
