package org.miscible.transport.assembly;

import java.util.Arrays;
import org.miscible.fem.ReferenceCell;
import org.miscible.linalg.Matrix3;
import org.miscible.linalg.VectorSpace;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.PointFluxes;

/**
 * The volume terms of a cell, by quadrature: ∫ ∇w·(D∇c − v c) + (reaction − q) w c, with q the fluid source that carries
 * the local concentration. These are all that continuous elements need.
 */
final class VolumeAssembler implements RowAssembler {
    enum Stabilisation {
        NONE,
        /** Brooks and Hughes (1982): adds ∫ τ v·∇w times the equation's residual, with τ = h / (2|v|). */
        SUPG,
        /** Only as much diffusion along the flow as the cell's Péclet number lacks: for preconditioners. */
        STREAMLINE
    }

    /** Stands on the cell that was assembled last. */
    final PointFluxes point;

    private final Stabilisation stabilisation;
    private final double[] blocks;
    private final int stride;
    private final double[] local;
    private final double[] injected;

    private final int n;

    /** v·∇Nᵢ, and the residual of each basis function, at one point. */
    private final double[] along;

    private final double[] residual;
    private final double[] nudgedFlux;

    /** The block of cell c starts at c · stride. */
    VolumeAssembler(CellTerms cells, Stabilisation stabilisation, double[] blocks, int stride) {
        point = new PointFluxes(cells);
        this.stabilisation = stabilisation;
        this.blocks = blocks;
        this.stride = stride;
        local = cells.local;
        injected = cells.injected;

        n = point.normalFlux.length;
        along = new double[n];
        residual = new double[n];
        nudgedFlux = new double[n];
    }

    @Override
    public void assemble(int cell, double reaction) {
        int at = cell * stride;
        Arrays.fill(blocks, at, at + n * n, 0);
        point.moveTo(cell);
        ReferenceCell reference = point.map.reference();
        for (int q = 0; q < reference.shape().nodes(); q++) {
            point.evaluate(q);
            double weight = point.map.weight(q);
            double[] basis = reference.values(q);
            double[] v = point.velocity;
            point.along(q, v[0], v[1], v.length == 3 ? v[2] : 0, along, 0);
            double uptake = weight * reaction - reference.share(q) * local[cell];
            for (int i = 0; i < n; i++) {
                residual[i] = uptake * basis[i] - weight * along[i];
            }
            point.kernels.addOuter(blocks, at, 1, residual, 0, basis, 0);
            for (int a = 0; a < v.length; a++) {
                point.kernels.addOuter(blocks, at, weight, point.map.gradients(q), a * n, point.flux, a * n);
            }
            if (stabilisation != Stabilisation.NONE) {
                stabilise(cell, q, reaction);
            }
        }
    }

    private void stabilise(int cell, int q, double reaction) {
        double crossings = crossingRate(q);
        if (crossings == 0) {
            return;
        }
        double[] v = point.velocity;
        double tau = 0.5 / crossings;
        double weight = point.map.weight(q);
        if (stabilisation == Stabilisation.STREAMLINE) {
            double square = VectorSpace.dot(v, v, v.length);
            double present = Matrix3.form(point.tensor, v, 0, v, 0, v.length) / square / square;
            point.kernels.addOuter(blocks, cell * stride, weight * Math.max(0, tau - present), along, 0, along, 0);
            return;
        }
        double[] basis = point.map.reference().values(q);
        double uptake = reaction + injected[cell] / point.map.volume();
        Arrays.fill(residual, 0);
        subtractDivergence(q);
        for (int j = 0; j < n; j++) {
            residual[j] += along[j] + uptake * basis[j];
        }
        point.kernels.addOuter(blocks, cell * stride, weight * tau, along, 0, residual, 0);
    }

    /** |v| / h, with h the cell's length along the flow; in a cube, its edge. */
    private double crossingRate(int q) {
        if (point.map.reference().shape().isSimplex()) {
            return Math.sqrt(0.5 * VectorSpace.dot(along, along, n));
        }
        double[] inverse = point.map.inverseJacobian(q);
        double square = 0;
        for (int b = 0; b < point.velocity.length; b++) {
            double rate = 0;
            for (int a = 0; a < point.velocity.length; a++) {
                rate += inverse[3 * b + a] * point.velocity[a];
            }
            square += rate * rate;
        }
        return Math.sqrt(square);
    }

    /** Takes div(D∇Nⱼ) from the residuals, by differences along the reference axes. */
    private void subtractDivergence(int q) {
        double[] inverse = point.map.inverseJacobian(q);
        int dimension = point.velocity.length;
        for (int b = 0; b < dimension; b++) {
            for (int a = 0; a < dimension; a++) {
                double factor = inverse[3 * b + a] / ReferenceCell.NUDGE;
                for (int j = 0; j < n && factor != 0; j++) {
                    residual[j] += factor * point.flux[a * n + j];
                }
            }
            point.fluxAlong(point.map.reference().nudged(q, b), inverse, 3 * b, nudgedFlux);
            VectorSpace.addScaled(-1 / ReferenceCell.NUDGE, nudgedFlux, residual, n);
        }
    }

    /** Adds to a cell's load what SUPG's test functions add, for a nodal density and a rate for the whole cell. */
    void stabiliseLoad(int cell, double[] density, double injectedSolute, double[] load) {
        if (injectedSolute == 0 && VectorSpace.maxNorm(density, n) == 0) {
            return;
        }
        point.moveTo(cell);
        ReferenceCell reference = point.map.reference();
        double[] v = point.velocity;
        for (int q = 0; q < reference.shape().nodes(); q++) {
            point.findVelocity(q, v, 0);
            point.along(q, v[0], v[1], v.length == 3 ? v[2] : 0, along, 0);
            double crossings = crossingRate(q);
            double value = reference.interpolate(q, density, 0) + injectedSolute / point.map.volume();
            for (int i = 0; i < n && crossings > 0; i++) {
                load[cell * n + i] += along[i] * (0.5 / crossings * point.map.weight(q) * value);
            }
        }
    }
}
