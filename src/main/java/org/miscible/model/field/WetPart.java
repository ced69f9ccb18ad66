package org.miscible.model.field;

import org.miscible.fem.Locator;
import org.miscible.mesh.PillarGrid;

/** The part of a block that lies below the water table. The nodes of the block's cells span that part, and not its whole height. */
public final class WetPart {
    private WetPart() {}

    /** From 0 at the bottom of a cell's block to 1 at its top, that of a point with some basis in the cell. */
    private static double height(PillarGrid grid, Locator.Hit hit) {
        int nodes = grid.bottomSide(hit.cell());
        double height = below(grid, hit.cell());
        for (int i = 0; i < nodes; i++) {
            height += hit.basis()[nodes + i];
        }
        return height / grid.split();
    }

    /** The count of the block's cells that lie below one. */
    private static int below(PillarGrid grid, int cell) {
        return grid.split() - 1 - grid.layer(cell) % grid.split();
    }

    public static boolean holds(PillarGrid grid, Locator.Hit hit, double saturation) {
        return saturation > 0 && height(grid, hit) <= saturation * (1 + 1e-6);
    }

    /** The cell and the basis that give the value at a point of the block. One above the water moves down to it. */
    public static Locator.Hit find(PillarGrid grid, Locator.Hit hit, double saturation) {
        double level = grid.split() * Math.min(1, height(grid, hit) / saturation);
        int below = Math.min(grid.split() - 1, (int) level);
        int nodes = grid.bottomSide(hit.cell());
        double[] basis = new double[hit.basis().length];
        for (int i = 0; i < nodes; i++) {
            double ofEdge = hit.basis()[i] + hit.basis()[nodes + i];
            basis[nodes + i] = (level - below) * ofEdge;
            basis[i] = ofEdge - basis[nodes + i];
        }
        return new Locator.Hit(hit.cell() + (below(grid, hit.cell()) - below) * grid.columns(), basis);
    }

    /** The height that a z within a cell stands for. */
    public static double elevation(PillarGrid grid, int cell, double z, double saturation) {
        double bottom = grid.bottom(cell + below(grid, cell) * grid.columns(), 0);
        return z - (1 - saturation) * (z - bottom);
    }
}
