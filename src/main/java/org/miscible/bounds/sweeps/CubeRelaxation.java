package org.miscible.bounds.sweeps;

import java.util.Arrays;
import java.util.BitSet;
import org.miscible.linalg.MultiplyAdd;
import org.miscible.linalg.block.BlockKernels;
import org.miscible.linalg.block.CubeRows;

/**
 * Relaxes {@link CubeRows} in single precision, in which a cell's eight values fill one vector. The unknowns stay in double
 * precision. So does whatever is rare: a row's first test, and a change of the bounds that hold it.
 */
final class CubeRelaxation extends Relaxation {
    /** Residuals and changes are scaled so that the tolerance is about 2²⁰, whatever the unit of concentration. */
    private static final int TOLERANCE_EXPONENT = 20;

    private final CubeRows rows;
    private final CubeStep cube;

    /** For each row that has moved: its inverse diagonal, then its {@link CubeRows#fold folded} couplings. */
    private final FloatPages records;

    private final BitSet folded = new BitSet();
    private final double[] term = new double[8];
    private long version = -1;

    /** See {@link CubeStep#RUNNING}. One more entry than there are rows takes what goes to ghosts. */
    private float[] running = {};

    private double scale;
    private double perScale;

    CubeRelaxation(CubeRows rows, BlockKernels kernels, CubeStep cube) {
        super(rows, kernels);
        this.rows = rows;
        this.cube = cube;
        records = new FloatPages(rows.count(), 8 + CubeRows.FOLDED);
    }

    @Override
    void begin(double tolerance) {
        super.begin(tolerance);
        scale = Math.scalb(1.0, Math.min(Double.MAX_EXPONENT - 1, TOLERANCE_EXPONENT - Math.getExponent(tolerance)));
        perScale = 1 / scale;
        cube.tolerance = (float) (scale * tolerance);
        Arrays.fill(running, 0);
        if (version != rows.version()) {
            version = rows.version();
            folded.clear();
        }
    }

    private float[] running() {
        if (running.length == 0) {
            running = new float[CubeStep.RUNNING * (rows.count() + 1)];
        }
        return running;
    }

    @Override
    void adopt(int row, double[] r) {
        float[] values = running();
        for (int i = 0, at = CubeStep.RUNNING * row; i < 8; i++) {
            values[at + i] = (float) (scale * r[8 * row + i]);
            values[at + 8 + i] = 0;
        }
    }

    @Override
    void expose(int row, double[] r) {
        for (int i = 0, at = CubeStep.RUNNING * row; i < 8; i++) {
            r[8 * row + i] = perScale * running[at + i];
        }
    }

    @Override
    boolean isSolved(int row, double[] x, double[] r) {
        cube.gather(running, CubeStep.RUNNING * row);
        if (blocks.hasStarted(row) && !blocks.isDelicate(row)) {
            return cube.isSolved(
                    running, CubeStep.RUNNING * row, records.page(row), records.at(row), blocks.state(row));
        }
        expose(row, r);
        return super.isSolved(row, x, r);
    }

    @Override
    void relax(int row, double[] x, double[] r, double factor) {
        startOnce(row, x, r);
        int at = CubeStep.RUNNING * row;
        FloatPages tableaux = blocks.tableaux;
        if (blocks.isDelicate(row)
                || !cube.solve(running, at, tableaux.page(row), tableaux.at(row), blocks.state(row), (float) factor)
                || !move(x, 8 * row)) {
            expose(row, r);
            blocks.pivot(row, x, r, factor);
            takeStep(row, r);
        }
        spread(row);
    }

    @Override
    void update(int row, double[] r) {
        cube.gather(running, CubeStep.RUNNING * row);
        expose(row, r);
    }

    @Override
    void shift(int row, double[] r) {
        rows.addOwnProduct(row, step.change, r, 8 * row);
        takeStep(row, r);
        spread(row);
    }

    private void spread(int row) {
        cube.commit(running, CubeStep.RUNNING * row);
        int[] columns = rows.columns();
        float[] page = records.page(row);
        for (int axis = 0; axis < 3; axis++) {
            int below = Math.min(columns[7 * row + 1 + 2 * axis], rows.count());
            int above = Math.min(columns[7 * row + 2 + 2 * axis], rows.count());
            int couplings = records.at(row) + 8 + axis * (CubeRows.FOLDED / 3);
            cube.spread(axis, page, couplings, running, CubeStep.RUNNING * below + 8, CubeStep.RUNNING * above + 8);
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

    private boolean fits(double value) {
        return value >= step.lower && value <= step.upper;
    }

    /** Of a move in double precision. */
    private void takeStep(int row, double[] r) {
        for (int i = 0; i < 8; i++) {
            cube.change[i] = (float) (scale * step.change[i]);
            cube.residual[i] = (float) (scale * r[8 * row + i]);
        }
    }

    @Override
    void prepare(int row) {
        super.prepare(row);
        float[] page = records.reserve(row);
        for (int i = 0; i < 8; i++) {
            page[records.at(row) + i] = (float) rows.inverseDiagonal().at(8 * row + i);
        }
        if (!folded.get(row)) {
            folded.set(row);
            rows.fold(row, page, records.at(row) + 8);
        }
    }

    @Override
    void follow(int row, int side, double[] change, double[] r) {
        rows.addSideProduct(row, side, change, 0, term, 0);
        float[] values = running();
        for (int i = 0, at = CubeStep.RUNNING * row; i < 8; i++) {
            values[at + i] += (float) (scale * term[i]);
            term[i] = 0;
        }
    }
}
