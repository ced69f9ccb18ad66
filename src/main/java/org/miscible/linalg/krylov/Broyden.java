package org.miscible.linalg.krylov;

import java.util.ArrayList;
import java.util.List;
import org.miscible.linalg.VectorSpace;

/** Broyden's second method (1965) for a fixed point x = g(x) of a few unknowns. Its first step is x ← g(x). */
public final class Broyden {
    /** The inverse Jacobian of x − g(x) is I + Σ u vᵀ. */
    private record Update(double[] u, double[] v) {}

    private final List<Update> updates = new ArrayList<>();
    private double[] lastX = new double[0];
    private double[] lastMiss = new double[0];

    /** The next x to try, given the miss x − g(x) of this one. */
    public double[] next(double[] x, double[] miss) {
        int n = x.length;
        if (lastX.length == n) {
            double[] change = miss.clone();
            VectorSpace.addScaled(-1, lastMiss, change, n);
            double square = VectorSpace.dot(change, change, n);
            if (square > 0) {
                double[] u = x.clone();
                VectorSpace.addScaled(-1, lastX, u, n);
                VectorSpace.combine(-1 / square, inverse(change), 1 / square, u, n);
                updates.add(new Update(u, change));
            }
        }
        lastX = x;
        lastMiss = miss;
        double[] next = x.clone();
        VectorSpace.addScaled(-1, inverse(miss), next, n);
        return next;
    }

    private double[] inverse(double[] y) {
        double[] product = y.clone();
        for (Update update : updates) {
            VectorSpace.addScaled(VectorSpace.dot(update.v, y, y.length), update.u, product, y.length);
        }
        return product;
    }
}
