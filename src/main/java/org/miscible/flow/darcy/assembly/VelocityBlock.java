package org.miscible.flow.darcy.assembly;

/** One subdomain's RT0 mass matrix M, weighted by μ/k, and its ILU(0) factors. */
public interface VelocityBlock {
    void clear();

    /** Adds to the entry (f, g) and, off the diagonal, to (g, f). */
    void add(int f, int g, double value);

    double diagonal(int f);

    /** Writes 1 / M_ff for each face. */
    void invertDiagonal(double[] inverse);

    void factorise();
}
