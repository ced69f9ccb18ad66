package org.miscible.transport;

import java.util.Arrays;
import org.miscible.fem.ReferenceCell;
import org.miscible.linalg.Matrix3;
import org.miscible.linalg.VectorSpace;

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

    private final PointFluxes probe;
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

    /** ∫ τ v·∇Nᵢ Nⱼ of the last cell. */
    private final double[] upwindMass;

    /** The block of cell c starts at c · stride. */
    VolumeAssembler(
            PointFluxes probe, Stabilisation stabilisation, Sources sources, int s, double[] blocks, int stride) {
        this.probe = probe;
        this.stabilisation = stabilisation;
        this.blocks = blocks;
        this.stride = stride;
        local = sources.local()[s];
        injected = sources.injected()[s];

        n = probe.normalFlux.length;
        along = new double[n];
        residual = new double[n];
        nudgedFlux = new double[n];
        upwindMass = new double[n * n];
    }

    @Override
    public void assemble(int cell, double reaction) {
        int at = cell * stride;
        Arrays.fill(blocks, at, at + n * n, 0);
        Arrays.fill(upwindMass, 0);
        probe.moveTo(cell);
        ReferenceCell reference = probe.map.reference();
        for (int q = 0; q < reference.shape().nodes(); q++) {
            probe.evaluate(q);
            double weight = probe.map.weight(q);
            double[] basis = reference.values(q);
            double[] v = probe.velocity;
            probe.along(q, v[0], v[1], v.length == 3 ? v[2] : 0, along, 0);
            double uptake = weight * reaction - reference.share(q) * local[cell];
            for (int i = 0; i < n; i++) {
                residual[i] = uptake * basis[i] - weight * along[i];
            }
            probe.kernels.addOuter(blocks, at, 1, residual, 0, basis, 0);
            for (int a = 0; a < v.length; a++) {
                probe.kernels.addOuter(blocks, at, weight, probe.map.gradients(q), a * n, probe.flux, a * n);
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
        double[] v = probe.velocity;
        double tau = 0.5 / crossings;
        double weight = probe.map.weight(q);
        if (stabilisation == Stabilisation.STREAMLINE) {
            double square = VectorSpace.dot(v, v, v.length);
            double present = Matrix3.form(probe.tensor, v, 0, v, 0, v.length) / square / square;
            probe.kernels.addOuter(blocks, cell * stride, weight * Math.max(0, tau - present), along, 0, along, 0);
            return;
        }
        double[] basis = probe.map.reference().values(q);
        double uptake = reaction + injected[cell] / probe.map.volume();
        Arrays.fill(residual, 0);
        subtractDivergence(q);
        for (int j = 0; j < n; j++) {
            residual[j] += along[j] + uptake * basis[j];
        }
        probe.kernels.addOuter(blocks, cell * stride, weight * tau, along, 0, residual, 0);
        probe.kernels.addOuter(upwindMass, 0, weight * tau, along, 0, basis, 0);
    }

    /** |v| / h, with h the cell's length along the flow; in a cube, its edge. */
    private double crossingRate(int q) {
        if (probe.map.reference().shape().isSimplex()) {
            return Math.sqrt(0.5 * VectorSpace.dot(along, along, n));
        }
        double[] inverse = probe.map.inverseJacobian(q);
        double square = 0;
        for (int b = 0; b < probe.velocity.length; b++) {
            double rate = 0;
            for (int a = 0; a < probe.velocity.length; a++) {
                rate += inverse[3 * b + a] * probe.velocity[a];
            }
            square += rate * rate;
        }
        return Math.sqrt(square);
    }

    /** Takes div(D∇Nⱼ) from the residuals, by differences along the reference axes. */
    private void subtractDivergence(int q) {
        double[] inverse = probe.map.inverseJacobian(q);
        int dimension = probe.velocity.length;
        for (int b = 0; b < dimension; b++) {
            for (int a = 0; a < dimension; a++) {
                double factor = inverse[3 * b + a] / ReferenceCell.NUDGE;
                for (int j = 0; j < n && factor != 0; j++) {
                    residual[j] += factor * probe.flux[a * n + j];
                }
            }
            probe.fluxAlong(probe.map.reference().nudged(q, b), inverse, 3 * b, nudgedFlux);
            VectorSpace.addScaled(-1 / ReferenceCell.NUDGE, nudgedFlux, residual, n);
        }
    }

    @Override
    public void stabiliseLoad(int cell, double[] density, double injectedSolute, double[] load) {
        for (int j = 0; j < n && stabilisation == Stabilisation.SUPG; j++) {
            double value = density[j] + injectedSolute / probe.map.volume();
            for (int i = 0; i < n; i++) {
                load[cell * n + i] += upwindMass[j * n + i] * value;
            }
        }
    }
}
