package org.miscible.mesh.pillar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.miscible.linalg.sparse.Groups;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.ListedPartition;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.Partition;
import org.miscible.mesh.PillarGrid;

/** Cuts a grid into subdomains of whole columns, since the solvers are slow where they meet at the large faces of flat cells. The pieces of a block stay together. */
final class ColumnBisection {
    private final PillarGrid grid;

    /** For each column, or outline of blocks: its active cells from the top, and the x and y of the first. */
    private final int[][] cells;

    private final double[][] place;
    private final List<int[]> subdomains = new ArrayList<>();

    private ColumnBisection(Mesh mesh, PillarGrid grid) {
        this.grid = grid;
        GridBlocks blocks = grid.blocks();
        cells = new int[blocks == null ? grid.columns() : blocks.outlines().count()][];
        place = new double[cells.length][];
        Groups pieces = blocks == null ? null : Groups.byKey(blocks.outlineOf(), 0, cells.length);
        double[] xyz = new double[3 * mesh.shape().nodes()];
        for (int column = 0; column < cells.length; column++) {
            cells[column] = pieces == null
                    ? activeCells(column)
                    : Arrays.stream(pieces.members(), pieces.start()[column], pieces.start()[column + 1])
                            .flatMap(piece -> Arrays.stream(activeCells(piece)))
                            .toArray();
            mesh.centre(cells[column].length > 0 ? cells[column][0] : column, xyz);
            place[column] = Arrays.copyOf(xyz, 2);
        }
    }

    static Partition of(Mesh mesh, PillarGrid grid, int cellsOfSubdomain) {
        ColumnBisection bisection = new ColumnBisection(mesh, grid);
        List<Integer> columns = IntStream.range(0, bisection.cells.length)
                .filter(column -> bisection.cells[column].length > 0)
                .boxed()
                .toList();
        bisection.cut(columns, (mesh.activeCount() - 1) / cellsOfSubdomain + 1);
        return new ListedPartition(grid.cellCount(), bisection.subdomains);
    }

    private int[] activeCells(int column) {
        return IntStream.range(0, grid.layers())
                .map(layer -> grid.cell(column, layer))
                .filter(grid.active()::get)
                .toArray();
    }

    private void cut(List<Integer> columns, int parts) {
        if (parts == 1 || columns.size() == 1) {
            subdomains.add(columns.stream()
                    .sorted()
                    .flatMapToInt(column -> Arrays.stream(cells[column]))
                    .toArray());
            return;
        }
        int axis = spread(columns, 0) >= spread(columns, 1) ? 0 : 1;
        List<Integer> sorted = columns.stream()
                .sorted(Comparator.comparingDouble(column -> place[column][axis]))
                .toList();
        long wanted = sorted.stream().mapToLong(column -> cells[column].length).sum() * (parts / 2) / parts;
        int count = 0;
        do {
            wanted -= cells[sorted.get(count++)].length;
        } while (wanted > 0 && count < sorted.size() - 1);
        cut(sorted.subList(0, count), parts / 2);
        cut(sorted.subList(count, sorted.size()), parts - parts / 2);
    }

    private double spread(List<Integer> columns, int axis) {
        DoubleSummaryStatistics range =
                columns.stream().mapToDouble(column -> place[column][axis]).summaryStatistics();
        return range.getMax() - range.getMin();
    }
}
