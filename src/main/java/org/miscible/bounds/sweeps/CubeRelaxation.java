package org.miscible.bounds.sweeps;

import org.miscible.linalg.FloatPages;
import org.miscible.linalg.MultiplyAdd;
import org.miscible.linalg.block.BlockKernels;
import org.miscible.linalg.block.CubeRows;

/** Relaxes the rows of a 3D grid, where a cell's eight values fill one vector. */
final class CubeRelaxation extends GridRelaxation {
    private final CubeStep cube;

    CubeRelaxation(CubeRows rows, BlockKernels kernels, CubeStep cube) {
        super(rows, kernels, CubeStep.RUNNING);
        this.cube = cube;
    }

    @Override
    void expose(int row, double[] r) {
        cube.gather(running, CubeStep.RUNNING * row);
        super.expose(row, r);
    }

    @Override
    boolean isSolved(int row, double[] x, double[] r) {
        if (!blocks.isQuick(row)) {
            return super.isSolved(row, x, r);
        }
        int at = CubeStep.RUNNING * row;
        cube.gather(running, at);
        return cube.isSolved(running, at, records.page(row), records.at(row), blocks.state(row), scaledTolerance);
    }

    @Override
    void relax(int row, double[] x, double[] r, double factor) {
        if (!blocks.hasStarted(row)) {
            start(row, x, r);
        }
        int at = CubeStep.RUNNING * row;
        FloatPages tableaux = blocks.tableaux;
        if (blocks.isQuick(row)
                && cube.solve(running, at, tableaux.page(row), tableaux.at(row), blocks.state(row), (float) factor)
                && move(x, 8 * row)) {
            spread(row);
        } else {
            pivot(row, x, r, factor);
        }
    }

    /** Adds the change to a block, unless that would take it out of the bounds. */
    private boolean move(double[] x, int at) {
        float[] change = cube.change;
        double x7 = MultiplyAdd.of(perScale, change[7], x[at + 7]);
        double x0 = MultiplyAdd.of(perScale, change[0], x[at]);
        double x1 = MultiplyAdd.of(perScale, change[1], x[at + 1]);
        double x2 = MultiplyAdd.of(perScale, change[2], x[at + 2]);
        double x3 = MultiplyAdd.of(perScale, change[3], x[at + 3]);
        double x4 = MultiplyAdd.of(perScale, change[4], x[at + 4]);
        double x5 = MultiplyAdd.of(perScale, change[5], x[at + 5]);
        double x6 = MultiplyAdd.of(perScale, change[6], x[at + 6]);
        if (!(fits(x0) && fits(x1) && fits(x2) && fits(x3) && fits(x4) && fits(x5) && fits(x6) && fits(x7))) {
            return false;
        }
        x[at] = x0;
        x[at + 1] = x1;
        x[at + 2] = x2;
        x[at + 3] = x3;
        x[at + 4] = x4;
        x[at + 5] = x5;
        x[at + 6] = x6;
        x[at + 7] = x7;
        return true;
    }

    @Override
    void spreadStep(int row, double[] r) {
        for (int i = 0; i < 8; i++) {
            cube.change[i] = (float) (scale * step.change[i]);
            cube.residual[i] = (float) (scale * r[8 * row + i]);
        }
        spread(row);
    }

    /** The ghost's weights stand on the row's side of the axis, so it acts in mirror image. */
    @Override
    void follow(int row, int side, double[] change, double[] r) {
        int axis = side >> 1;
        float[] values = running();
        int unused = CubeStep.RUNNING * rows.count();
        int image = unused + CubeStep.RUNNING;
        for (int i = 0; i < 8; i++) {
            cube.change[i] = (float) (scale * change[i ^ (1 << axis)]);
        }
        cube.commit(values, unused);
        boolean low = (side & 1) == 0;
        cube.spread(
                axis,
                recordOf(row),
                records.at(row) + 8 + axis * CubeRows.FOLDED,
                values,
                low ? image : unused,
                low ? unused : image);
        for (int i = 0; i < 8; i++) {
            values[CubeStep.RUNNING * row + 8 + (i ^ (1 << axis))] += values[image + i];
            values[image + i] = 0;
        }
    }

    private void spread(int row) {
        cube.commit(running, CubeStep.RUNNING * row);
        spread(row, 0);
        spread(row, 1);
        spread(row, 2);
    }

    private void spread(int row, int axis) {
        int below = Math.min(rows.columns()[7 * row + 1 + 2 * axis], rows.count());
        int above = Math.min(rows.columns()[7 * row + 2 + 2 * axis], rows.count());
        int couplings = records.at(row) + 8 + axis * CubeRows.FOLDED;
        cube.spread(
                axis,
                records.page(row),
                couplings,
                running,
                CubeStep.RUNNING * below + 8,
                CubeStep.RUNNING * above + 8);
    }
}
