package org.miscible.mesh.pillar;

import org.miscible.mesh.Mesh;
import org.miscible.mesh.PillarGrid;

/** Joins the pieces of {@link GridBlocks}: side to side within each layer, and down each column. All other sides are walls. */
final class SteppedLinks {
    private SteppedLinks() {}

    static Links of(PillarGrid grid, int wall) {
        Links links = new Links(grid.cellCount(), wall);
        Mesh plan = grid.plan();
        grid.active().stream().forEach(cell -> {
            int column = grid.column(cell);
            int down = grid.bottomSide(cell);
            for (int side = 0; side < down + 2; side++) {
                if (links.face(cell, side) != Mesh.NO_FACE) {
                    continue;
                }
                int beside = side < down ? plan.neighbour(column, side) : -1;
                int other = side == down ? below(grid, cell) : beside < 0 ? -1 : grid.cell(beside, grid.layer(cell));
                if (other > cell && grid.active().get(other) && grid.joints().multiplier(cell, side, other) > 0) {
                    links.join(cell, side, null, other, side == down ? down + 1 : plan.reverse(column, side), null, 1);
                } else {
                    links.close(cell, side, wall, null);
                }
            }
        });
        return links;
    }

    /** The next active cell down the column, or -1. */
    private static int below(PillarGrid grid, int cell) {
        int other = cell + grid.columns();
        while (other < grid.cellCount() && !grid.active().get(other)) {
            other += grid.columns();
        }
        return other < grid.cellCount() ? other : -1;
    }
}
