package org.miscible.transport.assembly;

import java.util.Arrays;
import org.miscible.linalg.block.BlockRows;
import org.miscible.mesh.BoxMesh;
import org.miscible.model.Scheme;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.Dispersion;

/** What the assemblers share that give the rows of {@link GeneralAssembler} on a uniform grid with RT0 velocity. */
abstract class GridAssembler implements RowAssembler {
    /** The linear function of a node, at the Gauss point near it and at the far one. */
    static final double NEAR = 0.5 + 0.5 / Math.sqrt(3);

    static final double FAR = 1 - NEAR;

    final BlockRows rows;
    final int[] neighbour;
    final double[] outward;
    final double[] local;
    final Dispersion dispersion;
    final Scheme scheme;
    final double penalty;
    final double volume;

    /** The reciprocals of a cell's width along each axis, and of its area across it. */
    final double[] perWidth;

    final double[] perArea;

    /** Those of the rows, which allocate them only when the first is assembled. */
    double[] values = new double[0];

    GridAssembler(BlockRows rows, CellTerms cells) {
        this.rows = rows;
        scheme = cells.model.transport().scheme();
        penalty = scheme.penalty();
        dispersion = cells.dispersion;
        neighbour = cells.patch.connections().neighbour();
        outward = cells.outward();
        local = cells.local;
        BoxMesh grid = cells.model.mesh().grid().orElseThrow();
        volume = grid.width(0) * grid.width(1) * (grid.dimension() == 2 ? grid.thickness() : grid.width(2));
        perWidth = new double[grid.dimension()];
        perArea = new double[grid.dimension()];
        Arrays.setAll(perWidth, a -> 1 / grid.width(a));
        Arrays.setAll(perArea, a -> grid.width(a) / volume);
    }
}
