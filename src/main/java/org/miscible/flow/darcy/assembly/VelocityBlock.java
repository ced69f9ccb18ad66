package org.miscible.flow.darcy.assembly;

import org.jspecify.annotations.Nullable;
import org.miscible.linalg.VectorSpace;

/** One subdomain's RT0 mass matrix M, weighted by μ/k, and its ILU(0) factors. */
public interface VelocityBlock {
    void clear();

    /** Adds to the entry (f, g) and, off the diagonal, to (g, f). */
    void add(int f, int g, double value);

    double diagonal(int f);

    void factorise();

    /** Replaces u by (LU)⁻¹ u. */
    void solve(double[] u);

    /** y = M u. */
    void multiply(double[] u, double[] y);

    /** Sets u = (LU)⁻¹ (Bᵀp + g), and y = B u. */
    default void drive(Faces faces, double[] p, double @Nullable [] g, double[] u, double[] y) {
        faces.pressureDrop(p, u);
        if (g != null) {
            VectorSpace.addScaled(1, g, u, u.length);
        }
        solve(u);
        faces.divergence(u, y);
    }
}
