package org.miscible.bounds.sweeps;

import org.miscible.linalg.block.BlockKernels;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.linalg.block.BlockRows;
import org.miscible.linalg.block.CubeRows;

/**
 * Moves the rows of one subdomain, and keeps their residuals running: a row that moves adds what that does to its neighbours'.
 * Here they run in r itself.
 */
class Relaxation {
    final BlockStep step;
    final PrincipalPivoting blocks;
    private final BlockRows rows;

    Relaxation(BlockRows rows, BlockKernels kernels) {
        this.rows = rows;
        step = BlockStep.of(kernels.n);
        blocks = new PrincipalPivoting(rows, kernels, step);
    }

    static Relaxation of(BlockMatrix matrix, int s) {
        return matrix.rows(s) instanceof CubeRows cubes
                ? new CubeRelaxation(
                        cubes,
                        matrix.kernels(),
                        CubeStep.choose(matrix.space().layout().total()))
                : new Relaxation(matrix.rows(s), matrix.kernels());
    }

    /** Starts a solve, in which every residual is zero until it is adopted. */
    void begin(double tolerance) {
        step.tolerance = tolerance;
        blocks.forget();
    }

    /** Lets a row's residual run on from what r holds. */
    void adopt(int row, double[] r) {}

    /** Puts the running residual of a row, which has just been tested, into r. */
    void expose(int row, double[] r) {}

    /** By the running residual. */
    boolean isSolved(int row, double[] x, double[] r) {
        return step.isSolved(x, r, rows.inverseDiagonal(), row * step.n);
    }

    /** Moves a row that has just been found not to be solved. */
    void relax(int row, double[] x, double[] r, double factor) {
        startOnce(row, x, r);
        blocks.relax(row, x, r, factor);
        rows.spread(row, step.change, r);
    }

    final void startOnce(int row, double[] x, double[] r) {
        if (!blocks.hasStarted(row)) {
            blocks.start(row, x, r);
            prepare(row);
        }
    }

    /** Puts the running residual of any row that has been prepared into r. */
    void update(int row, double[] r) {}

    /** Adds to the residuals what the step's change, which a row has made, does to them. */
    void shift(int row, double[] r) {
        rows.addOwnProduct(row, step.change, r, row * step.n);
        rows.spread(row, step.change, r);
    }

    /** Comes before a row's first move in a solve. */
    void prepare(int row) {
        for (int k = row * rows.width(); k < (row + 1) * rows.width(); k++) {
            if (rows.columns()[k] < rows.count()) {
                rows.assemble(rows.columns()[k]);
            }
        }
    }

    /** Adds to a row's residual what a change of the ghost on one of its sides does to it. */
    void follow(int row, int side, double[] change, double[] r) {
        rows.addSideProduct(row, side, change, 0, r, row * step.n);
    }
}
