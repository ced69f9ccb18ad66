package org.miscible.mesh.pillar;

import org.miscible.mesh.PillarGrid;
import org.miscible.parallel.Sizes;

/** The vertices of a {@link PillarGrid}. Each cell has eight nodes, and a prism's last two copy its first. */
interface CellCorners {
    int count();

    int vertex(int cell, int node);

    /** See {@link Mesh#corners}. */
    void write(int cell, double[] xyz);

    /** Those of blocks: one on each pillar between each two layers, so that a layer hangs together across its steps. */
    record Stepped(PillarGrid grid) implements CellCorners {
        @Override
        public int count() {
            return Sizes.of((grid.layers() + 1L) * grid.plan().vertexCount());
        }

        @Override
        public int vertex(int cell, int node) {
            int nodes = grid.bottomSide(cell);
            int level = grid.layer(cell) + (node / nodes == 1 ? 0 : 1);
            return grid.plan().vertex(grid.column(cell), node < 2 * nodes ? node % nodes : 0)
                    + level * grid.plan().vertexCount();
        }

        @Override
        public void write(int cell, double[] xyz) {
            int nodes = grid.bottomSide(cell);
            for (int i = 0; i < nodes; i++) {
                int at = PillarGrid.PILLAR * grid.plan().vertex(grid.column(cell), i);
                for (int a = 0; a < 2; a++) {
                    xyz[3 * i + a] = grid.pillars()[at + a];
                    xyz[3 * (i + nodes) + a] = grid.pillars()[at + a];
                }
                xyz[3 * i + 2] = grid.bottom(cell, i);
                xyz[3 * (i + nodes) + 2] = grid.top(cell, i);
            }
            for (int i = 2 * nodes; i < 8; i++) {
                System.arraycopy(xyz, 0, xyz, 3 * i, 3);
            }
        }
    }
}
