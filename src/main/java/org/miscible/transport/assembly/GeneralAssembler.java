package org.miscible.transport.assembly;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.miscible.fem.ReferenceCell;
import org.miscible.linalg.block.DenseRows;
import org.miscible.mesh.domain.Connections;
import org.miscible.model.settings.Scheme;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.PointFluxes;

/**
 * Symmetric interior penalty with upwinding, by quadrature, for any cells and any velocity. With w the test function,
 * [·] the jump and {·} the plain or weighted mean across a face, it adds to {@link VolumeAssembler}'s terms
 *
 * <pre>∮ [w] (σ[c] − {n·D∇c} + v·n c_upwind) − {n·D∇w} [c].</pre>
 */
final class GeneralAssembler implements RowAssembler {
    private final DenseRows rows;

    private final Connections connections;
    private final Scheme scheme;
    private final PointFluxes own;
    private final PointFluxes other;
    private final CellTerms cells;

    /** Made with the first row, when the rows take their memory. */
    private @Nullable VolumeAssembler volume;

    private final int n;

    private final double[] trial;

    GeneralAssembler(DenseRows rows, CellTerms cells) {
        this.rows = rows;
        connections = cells.patch.connections();
        scheme = cells.model.transport().scheme();
        this.cells = cells;
        own = new PointFluxes(cells);
        other = new PointFluxes(cells);
        n = own.normalFlux.length;
        trial = new double[n];
    }

    @Override
    public void assemble(int cell, double reaction) {
        if (volume == null) {
            volume = new VolumeAssembler(
                    cells, VolumeAssembler.Stabilisation.NONE, rows.values(cell), rows.diagonalAt(1));
        }
        volume.assemble(cell, reaction);
        own.moveTo(cell);
        for (int k = connections.first(cell); k < connections.end(cell); k++) {
            if (connections.neighbour(k) >= 0) {
                addFace(cell, k);
            }
        }
    }

    private void addFace(int cell, int connection) {
        int side = connections.side(connection);
        int across = connections.side(connections.reverse(connection));
        other.moveTo(connections.neighbour(connection));
        double width = Math.min(own.map.volume(), other.map.volume()) / own.map.area(side);
        double[] values = rows.values(cell);
        int diagonal = rows.diagonalAt(cell);
        int coupling = rows.couplingAt(cell, connections.position(connection));
        Arrays.fill(values, coupling, coupling + n * n, 0);
        // A held cell has no gradient, so its face is that of a weak Dirichlet value.
        boolean ownHeld = cells.held.holds(cell);
        boolean otherHeld = cells.held.holds(connections.neighbour(connection));
        double factor = ownHeld != otherHeld ? 2 : ownHeld ? 0 : 1;
        ReferenceCell reference = own.map.reference();
        for (int k = 0; k < reference.sidePoints(); k++) {
            int q = reference.sidePoint(side, k);
            int facing = own.map.matchingPoint(side, k, other.map, across);
            own.evaluateOnSide(q);
            other.evaluateOnSide(facing);
            double w = own.map.weight(q);
            double here = 0.5 * scheme.weight(own.normalDispersion, other.normalDispersion);
            double there = 0.5 * scheme.weight(other.normalDispersion, own.normalDispersion);
            if (ownHeld || otherHeld) {
                here = ownHeld ? 0 : 1;
                there = otherHeld ? 0 : 1;
            }
            double sigma = factor * scheme.penalty(here * own.normalDispersion + there * other.normalDispersion, width);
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
