package org.miscible.transport.terms;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.fem.CellMap;
import org.miscible.fem.Polyhedron;
import org.miscible.fem.ReferenceCell;
import org.miscible.flow.Velocity;
import org.miscible.linalg.Matrix3;
import org.miscible.linalg.block.BlockKernels;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Model;
import org.miscible.model.field.NodalField;

/** The velocity and the dispersive fluxes of the basis functions, at one point of one cell at a time. */
public final class PointFluxes {
    public final CellMap map;
    public final BlockKernels kernels;

    /** What advects: zero if the scheme keeps only the dispersion. */
    public final double[] velocity;

    /** After {@link #evaluate}: entry a · nodes + i is component a of D∇Nᵢ. */
    public final double[] flux;

    /** After {@link #evaluateOnSide}: n·D∇Nᵢ, with n the outward normal. */
    public final double[] normalFlux;

    /** D, as 3 × 3. */
    public final double[] tensor = new double[9];

    public double normalVelocity;
    public double normalDispersion;

    private final Patch patch;
    private final Velocity field;
    private final Dispersion dispersion;
    private final List<NodalField> diffusivity;
    private final boolean advects;
    private final double[] nodalDiffusivity;

    /** The flows out through the connections, if the velocity is theirs and advects; else empty. */
    private final double[] outward;

    /** Whether a face takes each cell's own depth behind it at each point. Boxes of equal cells and simplices do without. */
    public final boolean measuresDepths;

    private final BitSet tapered;

    /** Made for the first cell that tapers; and whether it has the tensors of this one. */
    private @Nullable TaperedFluxes extrapolated;

    private boolean sampled;
    private int slot;

    public PointFluxes(CellTerms cells) {
        Model model = cells.model;
        field = cells.velocity();
        dispersion = cells.dispersion;
        patch = cells.patch;
        tapered = cells.tapered;
        diffusivity = model.medium().diffusivity();
        advects = model.transport().scheme().advection();
        outward = advects && !model.prescribesVelocity() ? cells.outward() : new double[0];
        Mesh mesh = model.mesh();
        measuresDepths = Polyhedron.suits(mesh) || (mesh.grid().isPresent() && !mesh.isUniformGrid());
        map = new CellMap(mesh);
        kernels = cells.kernels;
        velocity = new double[model.mesh().shape().dimension()];
        normalFlux = new double[model.mesh().shape().nodes()];
        flux = new double[velocity.length * normalFlux.length];
        nodalDiffusivity = new double[diffusivity.size() * normalFlux.length];
    }

    public void moveTo(int slot) {
        this.slot = slot;
        sampled = false;
        int cell = patch.cell()[slot];
        map.moveTo(cell);
        for (int e = 0; e < nodalDiffusivity.length; e++) {
            nodalDiffusivity[e] = diffusivity.get(e / normalFlux.length).at(cell, e % normalFlux.length, map.corners());
        }
    }

    /** Writes the Darcy velocity at a point, whether it advects or not. It changes {@link #velocity}. */
    public void findVelocity(int q, double[] v, int at) {
        field.at(slot, map, q, velocity);
        for (int a = 0; a < velocity.length; a++) {
            v[at + a] = velocity[a];
        }
    }

    private void findTensor(int q) {
        field.at(slot, map, q, velocity);
        dispersion.tensor(slot, velocity, tensor);
        for (int a = 0, at = 0; at < nodalDiffusivity.length; a++) {
            for (int b = a; b < velocity.length; b++, at += normalFlux.length) {
                tensor[3 * a + b] += map.interpolate(q, nodalDiffusivity, at);
                tensor[3 * b + a] = tensor[3 * a + b];
            }
        }
        if (dispersion.saturation().length > 0) {
            dispersion.stretch(slot, tensor);
        }
        if (!advects) {
            Arrays.fill(velocity, 0);
        }
    }

    public void evaluate(int q) {
        findTensor(q);
        for (int a = 0; a < velocity.length; a++) {
            along(q, tensor[3 * a], tensor[3 * a + 1], tensor[3 * a + 2], flux, a * normalFlux.length);
        }
    }

    /** Writes g·D∇Nᵢ at a point, for a vector g of three. It changes the velocity and the tensor. */
    public void fluxAlong(int q, double[] g, int at, double[] fluxes) {
        findTensor(q);
        double x = g[at] * tensor[0] + g[at + 1] * tensor[3] + g[at + 2] * tensor[6];
        double y = g[at] * tensor[1] + g[at + 1] * tensor[4] + g[at + 2] * tensor[7];
        double z = g[at] * tensor[2] + g[at + 1] * tensor[5] + g[at + 2] * tensor[8];
        along(q, x, y, z, fluxes, 0);
    }

    /**
     * Evaluates point q, which is point k of a connection. The velocity within the cell knows only the sum of the flows through a
     * side, so on a part of one, the connection's own flow sets the normal velocity.
     */
    public void evaluateOnConnection(int connection, int k, int q) {
        evaluateOnSide(q);
        if (tapered.get(slot)) {
            extrapolateTo(patch.connections().side(patch.connections().first(slot) + connection), q);
        }
        Mesh.SidePart part = map.part(connection);
        if (part != null && hasFlows()) {
            normalVelocity = outward[patch.connections().first(slot) + connection] * part.shares()[k] / map.weight(q);
        }
    }

    /** Replaces the dispersive fluxes at a point of a side. */
    private void extrapolateTo(int side, int q) {
        extrapolated = extrapolated == null ? new TaperedFluxes() : extrapolated;
        ReferenceCell reference = map.reference();
        for (int p = 0; p < reference.shape().nodes() && !sampled; p++) {
            findTensor(p);
            double[] inverse = map.inverseJacobian(p);
            for (int e = 0; e < 9; e++) {
                extrapolated.tensor(p)[e] =
                        map.determinant(p) * Matrix3.form(tensor, inverse, e / 3 * 3, inverse, e % 3 * 3, 3);
            }
        }
        sampled = true;
        // An area is that on the reference side times |det J| |J⁻ᵀn̂|.
        double perStretch = map.depth(side, q) * reference.sideWeight(side) / reference.volume();
        normalDispersion = perStretch
                * extrapolated.evaluate(
                        reference, side, map.coordinates(q), 0, perStretch / map.determinant(q), normalFlux, 0);
    }

    /** Whether the velocity that advects comes from the flows through the connections. */
    public boolean hasFlows() {
        return outward.length > 0;
    }

    private void evaluateOnSide(int q) {
        findTensor(q);
        double[] normal = map.normal(q);
        double nz = normal.length == 3 ? normal[2] : 0;
        double x = normal[0] * tensor[0] + normal[1] * tensor[3] + nz * tensor[6];
        double y = normal[0] * tensor[1] + normal[1] * tensor[4] + nz * tensor[7];
        double z = normal[0] * tensor[2] + normal[1] * tensor[5] + nz * tensor[8];
        normalVelocity = normal[0] * velocity[0] + normal[1] * velocity[1] + nz * velocity[normal.length - 1];
        normalDispersion = normal[0] * x + normal[1] * y + nz * z;
        along(q, x, y, z, normalFlux, 0);
    }

    /** Writes the derivative of each basis function along a vector, whose z is zero in 2D. */
    public void along(int q, double x, double y, double z, double[] derivatives, int at) {
        double[] gradient = map.gradients(q);
        int n = normalFlux.length;
        kernels.combineThree(gradient, gradient.length - n, x, y, z, derivatives, at);
    }
}
