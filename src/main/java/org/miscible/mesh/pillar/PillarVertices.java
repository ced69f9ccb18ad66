package org.miscible.mesh.pillar;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.PillarGrid;

/** The vertices of a {@link PillarGrid}: on each pillar, one for each height at which a cell has a corner. */
final class PillarVertices implements CellCorners {
    /** x, y and z of each. */
    private final double[] coordinates;

    /** Eight for each cell. A prism's last two copy its first. */
    private final int[] ofNode;

    PillarVertices(PillarGrid grid) {
        Mesh plan = grid.plan();
        ofNode = new int[grid.heights().length];
        DoubleStream.Builder xyz = DoubleStream.builder();
        int count = 0;
        for (int pillar = 0; pillar < plan.vertexCount(); pillar++) {
            int[] corners = cornersOn(grid, pillar);
            // Adding zero makes one of 0 and −0.
            double[] levels = Arrays.stream(corners)
                    .mapToDouble(k -> grid.heights()[k] + 0.0)
                    .sorted()
                    .toArray();
            int distinct = 0;
            for (double z : levels) {
                if (distinct == 0 || z != levels[distinct - 1]) {
                    levels[distinct++] = z;
                    xyz.add(grid.onPillar(pillar, 0, z))
                            .add(grid.onPillar(pillar, 1, z))
                            .add(z);
                }
            }
            for (int k : corners) {
                int node = k % 4 + k % 8 / 4 * plan.shape(grid.column(k / 8)).nodes();
                ofNode[k / 8 * 8 + node] = count + Arrays.binarySearch(levels, 0, distinct, grid.heights()[k] + 0.0);
            }
            count += distinct;
        }
        coordinates = xyz.build().toArray();
        for (int cell = 0; cell < grid.cellCount(); cell++) {
            Arrays.fill(ofNode, 8 * cell + 2 * plan.shape(grid.column(cell)).nodes(), 8 * cell + 8, ofNode[8 * cell]);
        }
    }

    @Override
    public int count() {
        return coordinates.length / 3;
    }

    @Override
    public int vertex(int cell, int node) {
        return ofNode[8 * cell + node];
    }

    @Override
    public void write(int cell, double[] xyz) {
        for (int i = 0; i < 8; i++) {
            System.arraycopy(coordinates, 3 * vertex(cell, i), xyz, 3 * i, 3);
        }
    }

    /** Their places among the grid's heights. */
    private static int[] cornersOn(PillarGrid grid, int pillar) {
        IntStream.Builder corners = IntStream.builder();
        for (int column : grid.plan().cellsAround(pillar)) {
            int node = 0;
            while (grid.plan().vertex(column, node) != pillar) {
                node++;
            }
            for (int cell = column; cell < grid.cellCount(); cell += grid.columns()) {
                corners.add(8 * cell + node).add(8 * cell + 4 + node);
            }
        }
        return corners.build().toArray();
    }
}
