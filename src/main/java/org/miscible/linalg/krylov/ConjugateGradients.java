package org.miscible.linalg.krylov;

import org.miscible.linalg.Operator;
import org.miscible.linalg.VectorSpace;
import org.miscible.parallel.Subdomains;

/** Preconditioned conjugate gradients (Hestenes and Stiefel, 1952), for operators that are symmetric and definite. */
public final class ConjugateGradients {
    /** One subdomain's part of the inner product in which the operators are symmetric. */
    public interface InnerProduct {
        double of(int s, double[] x, double[] y);
    }

    private final VectorSpace space;
    private final InnerProduct inner;
    private final double[][] search;
    private final double[][] work;

    public ConjugateGradients(VectorSpace space, InnerProduct inner) {
        this.space = space;
        this.inner = inner;
        search = space.create();
        work = space.create();
    }

    /**
     * Improves x, whose residual is r, until the 2-norm of r is at most {@code target}, or for {@code limit} iterations,
     * and returns their count. The caller judges the result.
     */
    public int improve(Operator a, Operator preconditioner, double[][] x, double[][] r, double target, int limit) {
        Subdomains subdomains = space.subdomains();
        double last = 0;
        int iterations = 0;
        while (iterations++ < limit) {
            preconditioner.apply(r, work);
            double rho = subdomains.sum(s -> inner.of(s, r[s], work[s]));
            if (iterations == 1) {
                space.copy(work, search);
            } else {
                space.combine(1, work, rho / last, search);
            }
            last = rho;
            a.apply(search, work);
            double length = rho / subdomains.sum(s -> inner.of(s, search[s], work[s]));
            double square = subdomains.sum(s -> {
                VectorSpace.addScaled(length, search[s], x[s], space.length(s));
                VectorSpace.addScaled(-length, work[s], r[s], space.length(s));
                return VectorSpace.dot(r[s], r[s], space.length(s));
            });
            if (!(Math.sqrt(square) > target)) {
                break;
            }
        }
        return Math.min(iterations, limit);
    }
}
