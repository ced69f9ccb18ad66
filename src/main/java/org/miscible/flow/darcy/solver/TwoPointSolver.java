package org.miscible.flow.darcy.solver;

/** An approximate inverse of the two-point equations of the cells' pressures. */
interface TwoPointSolver {
    /** Takes a subdomain's new conductances, by face. */
    void assemble(int s, double[] conductance);

    /** Follows what has been assembled since the last time. */
    void refresh();

    /** Takes a subdomain's load, by cell. */
    void load(int s, double[] b);

    /** Writes the result for those loads, by cell. */
    void solve(double[][] p);
}
