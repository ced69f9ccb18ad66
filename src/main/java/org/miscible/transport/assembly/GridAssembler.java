package org.miscible.transport.assembly;

import java.util.Arrays;
import org.miscible.linalg.MultiplyAdd;
import org.miscible.linalg.block.GridRows;
import org.miscible.mesh.BoxMesh;
import org.miscible.model.settings.Scheme;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.Dispersion;
import org.miscible.transport.terms.HeldCells;

/**
 * Gives the rows of {@link GeneralAssembler} on a uniform grid with RT0 velocity, in the form of {@link GridRows}.
 *
 * <p>With A a point's share of a face and n a cell's outward normal, the cell's half of the face has p = A D_nn / 2h and
 * c = A D_nt / 2h_t. The diagonal block is built for the basis that is 1 at one Gauss point and 0 at the others. There the mass
 * is diagonal, D_aa and advection couple only the two points of a line, and D_ab only the four of a plane.
 */
abstract class GridAssembler implements RowAssembler {
    static final double NEAR = GridRows.NEAR;
    static final double FAR = 1 - NEAR;

    /** A difference between two nodes, over that between the two Gauss points. */
    static final double ROOT_3 = Math.sqrt(3);

    final GridRows rows;
    final int[] neighbour;
    final double[] outward;
    final double[] local;
    final Dispersion dispersion;
    final Scheme scheme;
    final double penalty;
    final double volume;
    private final int sides;
    private final HeldCells held;

    /** The reciprocals of a cell's width along each axis, and of its area across it. */
    final double[] perWidth;

    final double[] perArea;

    GridAssembler(GridRows rows, CellTerms cells) {
        this.rows = rows;
        scheme = cells.model.transport().scheme();
        penalty = scheme.penalty();
        dispersion = cells.dispersion;
        neighbour = cells.patch.connections().neighbour();
        outward = cells.outward();
        local = cells.local;
        held = cells.held;
        BoxMesh grid = cells.model.mesh().grid().orElseThrow();
        volume = grid.width(0) * grid.width(1) * (grid.dimension() == 2 ? grid.thickness() : grid.width(2));
        perWidth = new double[grid.dimension()];
        perArea = new double[grid.dimension()];
        Arrays.setAll(perWidth, a -> 1 / grid.width(a));
        Arrays.setAll(perArea, a -> grid.width(a) / volume);
        sides = 2 * grid.dimension();
    }

    /** The component along an axis at the first or second Gauss point. */
    final double velocity(int slot, int axis, int point) {
        double share = point == 0 ? FAR : NEAR;
        int low = sides * slot + 2 * axis;
        return (share * outward[low + 1] - (1 - share) * outward[low]) * perArea[axis];
    }

    /** The rate from one slot to that above it along an axis. */
    private double flux(int below, int above, int axis) {
        return 0.5 * (outward[sides * below + 2 * axis + 1] - outward[sides * above + 2 * axis]);
    }

    /** Sets both halves of the face that a rate crosses, with the dispersion of the two slots. */
    abstract void fillFace(int below, int above, int axis, double flux, double[] face, int at);

    /**
     * The same for the slots' own face, whose halves have so many entries, the outflow last. A held cell has no gradient, so its
     * face is that of a weak Dirichlet value: the free cell's dispersion counts in full, and the penalty twice.
     */
    final void fill(int below, int above, int axis, double[] face, int at, int half) {
        double flux = flux(below, above, axis);
        if (held.isEmpty() || !(held.holds(below) || held.holds(above))) {
            fillFace(below, above, axis, flux, face, at);
            return;
        }
        int free = held.holds(below) ? above : below;
        fillFace(free, free, axis, flux, face, at);
        double factor = held.holds(free) ? 0 : 2;
        for (int k = at; k < at + half - 1; k++) {
            face[k] *= factor;
            face[k + half] *= factor;
        }
    }

    /** Whether the face to a neighbour has been filled, with that neighbour's row. */
    final boolean isFilled(int other) {
        return other < rows.count() && rows.isAssembled(other);
    }

    /** A value, or a row's entry, on the way between nodes and Gauss points. */
    static double mix(double near, double far) {
        return MultiplyAdd.of(GridRows.MIX, far, near);
    }
}
