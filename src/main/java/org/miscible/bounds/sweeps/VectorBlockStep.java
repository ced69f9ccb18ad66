package org.miscible.bounds.sweeps;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LE;
import static org.miscible.linalg.block.VectorKernels.LANES;
import static org.miscible.linalg.block.VectorKernels.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.block.BlockKernels;

/** The bounded step on the Vector API, for 4 or 8 unknowns. The rules in VectorKernels against boxing hold here too. */
final class VectorBlockStep extends BlockStep {
    VectorBlockStep(BlockKernels kernels) {
        super(kernels);
    }

    @Override
    boolean isSolved(double[] x, double[] r, double[] load, InverseDiagonal inverseDiagonal, int at) {
        boolean second = n == 4 || isSolved4(x, r, load, inverseDiagonal.factors(), at + 4);
        return isSolved4(x, r, load, inverseDiagonal.factors(), at) && second;
    }

    private boolean isSolved4(double[] x, double[] r, double[] load, double[] factors, int at) {
        boolean solved = true;
        for (int i = 0; i < 4; i += LANES) {
            DoubleVector residual = fromArray(SPECIES, r, at + i).sub(fromArray(SPECIES, load, at + i));
            residual.intoArray(r, at + i);
            DoubleVector scaled = residual.mul(fromArray(SPECIES, factors, at + i));
            DoubleVector value = fromArray(SPECIES, x, at + i);
            DoubleVector most = broadcast(SPECIES, tolerance);
            solved &= scaled.compare(LE, most)
                    .or(value.sub(broadcast(SPECIES, lower)).compare(LE, most))
                    .and(broadcast(SPECIES, -tolerance)
                            .compare(LE, scaled)
                            .or(broadcast(SPECIES, upper).sub(value).compare(LE, most)))
                    .allTrue();
        }
        return solved;
    }

    @Override
    boolean relax(double[] tableaux, int state, double relaxation, double[] x, double[] r, int at) {
        weigh4(state, relaxation, r, at, 0);
        if (n == 8) {
            weigh4(state >> 4, relaxation, r, at + 4, 4);
        }
        kernels.product(tableaux, at * n, work, 0, work, 8);
        if (!move4(state, relaxation, x, r, at, 0) || (n == 8 && !move4(state >> 4, relaxation, x, r, at + 4, 4))) {
            return false;
        }
        copy4(work, 0, x, at);
        if (n == 8) {
            copy4(work, 4, x, at + 4);
        }
        return true;
    }

    private void weigh4(int state, double relaxation, double[] r, int at, int to) {
        for (int i = 0; i < 4; i += LANES) {
            fromArray(SPECIES, r, at + i)
                    .mul(broadcast(SPECIES, -relaxation))
                    .mul(fromArray(SPECIES, BITS, 4 * (state & 15) + i))
                    .intoArray(work, to + i);
        }
    }

    private boolean move4(int state, double relaxation, double[] x, double[] r, int at, int to) {
        boolean wrong = false;
        for (int i = 0; i < 4; i += LANES) {
            DoubleVector out = fromArray(SPECIES, work, 8 + to + i);
            DoubleVector sign = fromArray(SPECIES, BITS, 4 * (state >> AT_LOWER & 15) + i)
                    .sub(fromArray(SPECIES, BITS, 4 * (state >> AT_UPPER & 15) + i));
            DoubleVector push = fromArray(SPECIES, r, at + i)
                    .fma(broadcast(SPECIES, relaxation), out)
                    .mul(sign);
            DoubleVector moved = out.fma(fromArray(SPECIES, BITS, 4 * (state & 15) + i), fromArray(SPECIES, x, at + i));
            moved.intoArray(work, to + i);
            wrong |= moved.lt(broadcast(SPECIES, lower))
                    .or(broadcast(SPECIES, upper).lt(moved))
                    .or(push.lt(broadcast(SPECIES, 0.0)))
                    .anyTrue();
        }
        return !wrong;
    }

    private static void copy4(double[] from, int fromAt, double[] to, int toAt) {
        for (int i = 0; i < 4; i += LANES) {
            fromArray(SPECIES, from, fromAt + i).intoArray(to, toAt + i);
        }
    }
}
