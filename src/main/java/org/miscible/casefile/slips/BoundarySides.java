package org.miscible.casefile.slips;

import java.util.function.IntPredicate;
import org.miscible.fem.CellMap;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.Mesh;

/** Walks over the sides of active cells that lie on the boundary. */
final class BoundarySides {
    interface Visitor {
        /** The map has been moved to the side's cell. */
        void visit(int part, CellMap map, int side);
    }

    private BoundarySides() {}

    /** Visits those on the wanted parts of the boundary. */
    static void forEach(Mesh mesh, IntPredicate wanted, Visitor visitor) {
        boolean[] parts = new boolean[mesh.wall() + 1];
        boolean any = false;
        for (int part = 0; part < mesh.wall(); part++) {
            parts[part] = wanted.test(part);
            any |= parts[part];
        }
        CellMap map = new CellMap(mesh);
        for (int cell = 0; cell < mesh.cellCount() && any; cell = next(mesh, cell)) {
            for (int j = 0; j < mesh.connectionsOfCell() && mesh.isActive(cell); j++) {
                int neighbour = mesh.neighbour(cell, j);
                if (neighbour < 0 && parts[~neighbour]) {
                    map.moveTo(cell);
                    visitor.visit(~neighbour, map, mesh.side(cell, j));
                }
            }
        }
    }

    /** Of a row through the inside of a box, only the ends touch the boundary. */
    private static int next(Mesh mesh, int cell) {
        if (!(mesh instanceof BoxMesh box) || box.index(cell, 0) > 0) {
            return cell + 1;
        }
        for (int side = 2; side < 2 * box.dimension(); side++) {
            if (box.neighbour(cell, side) < 0) {
                return cell + 1;
            }
        }
        return cell + Math.max(1, box.cells(0) - 1);
    }
}
