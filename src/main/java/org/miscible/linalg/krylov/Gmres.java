package org.miscible.linalg.krylov;

import java.util.ArrayList;
import java.util.List;
import org.miscible.linalg.Operator;
import org.miscible.linalg.VectorSpace;
import org.miscible.parallel.Subdomains;

/**
 * Restarted flexible GMRES (Saad, 1993). It is preconditioned on the right, so it minimises the true residual, and the
 * preconditioner may change between iterations. Classical Gram-Schmidt needs only one reduction for all its products.
 */
public final class Gmres {
    private final VectorSpace space;
    private final int restart;
    private final List<double[][]> basis = new ArrayList<>();
    private final List<double[][]> preconditioned = new ArrayList<>();
    private final double[][] hessenberg;
    private final double[][] products;
    private final double[] cosine;
    private final double[] sine;
    private final double[] rotated;

    /** The residual is the 2-norm that the recurrence gives. */
    public record Result(int iterations, double residual) {}

    public Gmres(VectorSpace space, int restart) {
        this.space = space;
        this.restart = restart;
        hessenberg = new double[restart][restart + 1];
        products = new double[space.subdomains().count()][restart + 1];
        cosine = new double[restart];
        sine = new double[restart];
        rotated = new double[restart + 1];
    }

    /**
     * Sets x to an approximate solution of A x = b, starting from zero. Stops at a residual of {@code target} or
     * after {@code limit} iterations: the caller judges the result.
     */
    public Result solve(Operator a, Operator preconditioner, double[][] b, double[][] x, double target, int limit) {
        space.clear(x);
        double[][] r = vector(basis, 0);
        space.copy(b, r);
        int iterations = 0;
        double residual = space.norm(r);
        while (residual > target && iterations < limit) {
            space.combine(0, r, 1 / residual, r);
            rotated[0] = residual;
            int k = 0;
            while (k < restart && iterations < limit && residual > target) {
                preconditioner.apply(basis.get(k), vector(preconditioned, k));
                a.apply(preconditioned.get(k), vector(basis, k + 1));
                orthogonalise(k);
                residual = rotate(k);
                k++;
                iterations++;
            }
            update(k, x);
            if (residual > target && iterations < limit) {
                a.apply(x, r);
                space.combine(1, b, -1, r);
                residual = space.norm(r);
            }
        }
        return new Result(iterations, residual);
    }

    /** Basis vectors are made when first needed: most solves use few. */
    private double[][] vector(List<double[][]> list, int k) {
        if (k == list.size()) {
            list.add(space.create());
        }
        return list.get(k);
    }

    private void orthogonalise(int k) {
        double[][] w = basis.get(k + 1);
        double[] h = hessenberg[k];
        Subdomains subdomains = space.subdomains();
        subdomains.forEach(s -> {
            for (int j = 0; j <= k; j++) {
                products[s][j] = VectorSpace.dot(basis.get(j)[s], w[s], space.length(s));
            }
        });
        subdomains.sum(products, k + 1, h);
        h[k + 1] = Math.sqrt(subdomains.sum(s -> {
            for (int j = 0; j <= k; j++) {
                VectorSpace.addScaled(-h[j], basis.get(j)[s], w[s], space.length(s));
            }
            return VectorSpace.dot(w[s], w[s], space.length(s));
        }));
        if (h[k + 1] > 0) {
            space.combine(0, w, 1 / h[k + 1], w);
        }
    }

    /** Brings column k to triangular form by Givens rotations, and returns the residual. */
    private double rotate(int k) {
        double[] h = hessenberg[k];
        for (int j = 0; j < k; j++) {
            double upper = cosine[j] * h[j] + sine[j] * h[j + 1];
            h[j + 1] = cosine[j] * h[j + 1] - sine[j] * h[j];
            h[j] = upper;
        }
        double length = Math.sqrt(h[k] * h[k] + h[k + 1] * h[k + 1]);
        cosine[k] = h[k] / length;
        sine[k] = h[k + 1] / length;
        h[k] = length;
        rotated[k + 1] = -sine[k] * rotated[k];
        rotated[k] *= cosine[k];
        return Math.abs(rotated[k + 1]);
    }

    private void update(int k, double[][] x) {
        for (int j = k - 1; j >= 0; j--) {
            rotated[j] /= hessenberg[j][j];
            for (int i = 0; i < j; i++) {
                rotated[i] -= hessenberg[j][i] * rotated[j];
            }
        }
        space.subdomains().forEach(s -> {
            for (int j = 0; j < k; j++) {
                VectorSpace.addScaled(rotated[j], preconditioned.get(j)[s], x[s], space.length(s));
            }
        });
    }
}
