package org.miscible.transport;

import java.util.Arrays;
import java.util.function.Supplier;
import org.miscible.fem.ReferenceCell;
import org.miscible.linalg.block.BlockRows;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Scheme;

/**
 * Symmetric interior penalty with upwinding, by quadrature, for any cells and any velocity. With w the test function,
 * [·] the jump and {·} the plain or weighted mean across a face, it adds to {@link VolumeAssembler}'s terms
 *
 * <pre>∮ [w] (σ[c] − {n·D∇c} + v·n c_upwind) − {n·D∇w} [c].</pre>
 */
final class GeneralAssembler implements RowAssembler {
    private final BlockRows rows;
    private final double[] values;
    private final Patch patch;
    private final Scheme scheme;
    private final PointFluxes own;
    private final PointFluxes other;
    private final VolumeAssembler volume;
    private final int n;
    private final int sides;
    private final double[] trial;

    GeneralAssembler(BlockRows rows, int s, Patch patch, Scheme scheme, Sources sources, Supplier<PointFluxes> probes) {
        this.rows = rows;
        this.patch = patch;
        this.scheme = scheme;
        values = rows.values();
        own = probes.get();
        other = probes.get();
        volume = new VolumeAssembler(own, VolumeAssembler.Stabilisation.NONE, sources, s, values, rows.diagonalAt(1));
        n = own.normalFlux.length;
        sides = rows.width() - 1;
        trial = new double[n];
    }

    @Override
    public void assemble(int cell, double reaction) {
        volume.assemble(cell, reaction);
        for (int side = 0; side < sides; side++) {
            if (patch.neighbour()[cell * sides + side] >= 0) {
                addFace(cell, side);
            }
        }
    }

    private void addFace(int cell, int side) {
        int across = patch.across()[cell * sides + side];
        other.moveTo(patch.neighbour()[cell * sides + side]);
        double width = Math.min(own.map.volume(), other.map.volume()) / own.map.area(side);
        int diagonal = rows.diagonalAt(cell);
        int coupling = rows.couplingAt(cell, side);
        Arrays.fill(values, coupling, coupling + n * n, 0);
        ReferenceCell reference = own.map.reference();
        for (int k = 0; k < reference.sidePoints(); k++) {
            int q = reference.sidePoint(side, k);
            int facing = own.map.matchingPoint(side, k, other.map, across);
            own.evaluateOnSide(q);
            other.evaluateOnSide(facing);
            double w = own.map.weight(q);
            double here = 0.5 * scheme.weight(own.normalDispersion, other.normalDispersion);
            double there = 0.5 * scheme.weight(other.normalDispersion, own.normalDispersion);
            double sigma = scheme.penalty(here * own.normalDispersion + there * other.normalDispersion, width);
            double leaving = sigma + Math.max(own.normalVelocity, 0);
            double entering = sigma + Math.max(other.normalVelocity, 0);
            double[] mine = reference.values(q);
            double[] theirs = other.map.reference().values(facing);
            for (int j = 0; j < n; j++) {
                trial[j] = leaving * mine[j] - here * own.normalFlux[j];
            }
            own.kernels.addOuter(values, diagonal, w, mine, 0, trial, 0);
            own.kernels.addOuter(values, diagonal, -here * w, own.normalFlux, 0, mine, 0);
            for (int j = 0; j < n; j++) {
                trial[j] = there * other.normalFlux[j] - entering * theirs[j];
            }
            own.kernels.addOuter(values, coupling, w, mine, 0, trial, 0);
            own.kernels.addOuter(values, coupling, here * w, own.normalFlux, 0, theirs, 0);
        }
    }
}
