package org.miscible.linalg;

import java.util.Arrays;

/**
 * For one subdomain's unknowns, the factors that turn residuals into Jacobi steps. A constrained unknown keeps its value
 * whatever its residual: it has a strong Dirichlet value, or no equation.
 */
public final class InverseDiagonal {
    /** Zero for a constrained unknown, so that loops over residuals need no branch. */
    private double[] factors;

    public InverseDiagonal(int unknowns) {
        factors = new double[unknowns];
    }

    /** Makes room for more unknowns than there were at first. */
    public void reserve(int unknowns) {
        if (factors.length < unknowns) {
            factors = Arrays.copyOf(factors, unknowns);
        }
    }

    /** Frees an unknown, unless its diagonal entry is zero. */
    public void setFromEntry(int i, double entry) {
        factors[i] = entry == 0 ? 0 : 1 / entry;
    }

    public void constrain(int i) {
        factors[i] = 0;
    }

    public boolean isConstrained(int i) {
        return factors[i] == 0;
    }

    public double at(int i) {
        return factors[i];
    }

    /** All of {@link #at}, to multiply a vector by. */
    public double[] factors() {
        return factors;
    }
}
