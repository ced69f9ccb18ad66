package org.miscible.bounds.sweeps;

import java.util.Arrays;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.MultiplyAdd;
import org.miscible.linalg.block.BlockKernels;
import org.miscible.linalg.block.QuadKernels;
import org.miscible.linalg.block.VectorKernels;

/** The bounded step on one block of unknowns, in plain Java. Like {@link BlockKernels} it has faster twins with the same bits. */
class BlockStep {
    /** A block's state has a bit for each free unknown, and at these shifts for each that a bound holds. */
    static final int AT_LOWER = 8;

    static final int AT_UPPER = 16;

    /** Entry 4m + i is bit i of m. */
    static final double[] BITS = new double[4 * 16];

    static {
        Arrays.setAll(BITS, e -> (e >> 2 >> (e & 3)) & 1);
    }

    final BlockKernels kernels;
    final int n;
    final double[] work = new double[16];
    double lower;
    double upper;
    double tolerance;

    BlockStep(BlockKernels kernels) {
        this.kernels = kernels;
        n = kernels.n;
    }

    /** The twin that goes with a matrix's kernels. */
    static BlockStep of(BlockKernels kernels) {
        if (kernels instanceof VectorKernels) {
            return new VectorBlockStep(kernels);
        }
        return kernels instanceof QuadKernels ? new QuadBlockStep(kernels) : new BlockStep(kernels);
    }

    /** Takes the load from one block of r, and tells whether its natural residuals are within the tolerance. */
    boolean isSolved(double[] x, double[] r, double[] load, InverseDiagonal inverseDiagonal, int at) {
        boolean solved = true;
        for (int i = at; i < at + n; i++) {
            r[i] -= load[i];
            double scaled = r[i] * inverseDiagonal.at(i);
            solved &= (scaled <= tolerance || x[i] - lower <= tolerance)
                    && (scaled >= -tolerance || upper - x[i] <= tolerance);
        }
        return solved;
    }

    /**
     * Moves the free unknowns of one block of x by its tableau times −ω r. Returns false, and moves nothing, if one would
     * leave the bounds, or if a bound would have to pull on an unknown that it holds.
     */
    boolean relax(double[] tableaux, int state, double relaxation, double[] x, double[] r, int at) {
        for (int i = 0; i < n; i++) {
            work[i] = r[at + i] * -relaxation * (state >> i & 1);
        }
        kernels.product(tableaux, at * n, work, 0, work, 8);
        for (int i = 0; i < n; i++) {
            double push = MultiplyAdd.of(r[at + i], relaxation, work[8 + i])
                    * ((state >> (AT_LOWER + i) & 1) - (state >> (AT_UPPER + i) & 1));
            work[i] = MultiplyAdd.of(work[8 + i], (double) (state >> i & 1), x[at + i]);
            if (isWrong(work[i], push)) {
                return false;
            }
        }
        System.arraycopy(work, 0, x, at, n);
        return true;
    }

    final boolean isWrong(double moved, double push) {
        return moved < lower || moved > upper || push < 0;
    }
}
