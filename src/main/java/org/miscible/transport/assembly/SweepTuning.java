package org.miscible.transport.assembly;

import org.jspecify.annotations.Nullable;
import org.miscible.bounds.sweeps.ProjectedSor;
import org.miscible.linalg.block.BlockLines;
import org.miscible.linalg.block.BlockRows;
import org.miscible.mesh.domain.Connections;
import org.miscible.transport.terms.CellTerms;

/** Tells the sweeps of one subdomain in which direction to go, which cells to move in lines, and how far to over-relax each. */
final class SweepTuning {
    private static final double SKEW_WEIGHT = 0.35;
    private static final double LARGEST_RELAXATION = 1.7;

    /** A cell moves with its line if the ties along that are this many times as strong as all else in its row. */
    private static final double TIGHT = 10;

    private static final double[] ONES = {1, 1, 1, 1, 1, 1, 1, 1};

    private final ProjectedSor sweeps;
    private final int s;
    private final BlockRows rows;
    private final CellTerms cells;
    private final Connections connections;
    private final BlockLines.@Nullable Lines lines;
    private final int blockSize;

    /** The version of the rows that the direction is for. */
    private long directed = -1;

    SweepTuning(ProjectedSor sweeps, int s, BlockRows rows, CellTerms cells, BlockLines.@Nullable Lines lines) {
        this.sweeps = sweeps;
        this.s = s;
        this.rows = rows;
        this.cells = cells;
        this.lines = lines;
        connections = cells.patch.connections();
        int nodes = cells.model.mesh().shape().nodes();
        blockSize = nodes * nodes;
    }

    /**
     * Gives a row that has just been assembled Young's best factor of relaxation, for a Jacobi rate of one less the share of storage
     * in its diagonal block. Advection makes the eigenvalues complex, and calls for a smaller factor.
     *
     * @param rate the factor of the storage term, in 1/s
     */
    void tune(int c, double rate) {
        if (directed != rows.version()) {
            directed = rows.version();
            sweeps.setBackward(s, flowToLaterCells() < 0);
        }
        double[] values = rows.values(c);
        double total = 0;
        for (int e = rows.diagonalAt(c), end = e + blockSize; e < end; e++) {
            total += values[e];
        }
        double[] outward = cells.outward();
        double carried = 0;
        for (int k = connections.first(c), end = connections.end(c); k < end; k++) {
            carried += 0.5 * Math.abs(outward[k]);
        }
        double tied = lines == null ? 0 : ties(c, lines.before(c)) + ties(c, lines.after(c));
        boolean inLine = lines != null && tied > TIGHT * (total - tied);
        total -= inLine ? tied : 0;
        double kept = rate * cells.capacityOf(c) + (cells.uptake == null ? 0 : cells.uptake.total(c));
        double rho = Math.max(0, 1 - (kept + SKEW_WEIGHT * carried) / total);
        double factor = total > 0 ? Math.min(LARGEST_RELAXATION, 2 / (1 + Math.sqrt(1 - rho * rho))) : 1;
        sweeps.setRelaxation(s, c, factor, inLine);
    }

    /** The net rate from cells to those after them. */
    private double flowToLaterCells() {
        double[] outward = cells.outward();
        double sum = 0;
        for (int c = 0; c < rows.count(); c++) {
            for (int k = connections.first(c), end = connections.end(c); k < end; k++) {
                sum += connections.neighbour(k) > c && connections.neighbour(k) < rows.count() ? outward[k] : 0;
            }
        }
        return sum;
    }

    /** The part of the sum of a diagonal block that ties the cell to its neighbour on a line, within the subdomain. */
    private double ties(int c, int side) {
        int other = side == BlockLines.Lines.END ? -1 : connections.neighbour(connections.first(c) + side);
        return other >= 0 && other < rows.count() ? -rows.sideSum(c, side, ONES, 0) : 0;
    }
}
