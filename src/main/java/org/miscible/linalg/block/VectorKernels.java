package org.miscible.linalg.block;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The block kernels on the Vector API, for blocks of 4 × 4 and 8 × 8. No method takes or returns a vector: wherever the
 * compiler did not inline it, the vector would be boxed. Nor is a method called on a vector that a loop has carried,
 * whose class the compiler may not know: 1 · a + b stands for a + b there.
 */
final class VectorKernels extends BlockKernels {
    /**
     * One species for the whole program: with two, JDK 17 loses track of the types in loops and boxes every vector. 256
     * bits fit both block sizes. A species wider than the processor's would be emulated.
     */
    static final VectorSpecies<Double> SPECIES =
            DoubleVector.SPECIES_PREFERRED.length() > 4 ? DoubleVector.SPECIES_256 : DoubleVector.SPECIES_PREFERRED;

    static final int LANES = SPECIES.length();

    /** Rows of 8: row i of the identity, and its complement. */
    private static final double[] UNIT = new double[64];

    private static final double[] OTHERS = new double[64];

    static {
        for (int e = 0; e < 64; e++) {
            UNIT[e] = e % 9 == 0 ? 1 : 0;
            OTHERS[e] = 1 - UNIT[e];
        }
    }

    VectorKernels(int n) {
        super(n);
    }

    @Override
    void rowProduct(double[] blocks, int[] columns, int from, int to, double[] x, double[] y, int yAt) {
        if (n == 4) {
            rowProduct4(blocks, columns, from, to, x, y, yAt);
        } else {
            rowProduct8(blocks, columns, from, to, x, y, yAt);
        }
    }

    private static void rowProduct4(double[] blocks, int[] columns, int from, int to, double[] x, double[] y, int yAt) {
        for (int i = 0; i < 4; i += LANES) {
            DoubleVector even = broadcast(SPECIES, 0.0);
            DoubleVector odd = even;
            for (int k = from; k < to; k++) {
                int at = k * 16 + i;
                int xAt = columns[k] * 4;
                even = fromArray(SPECIES, blocks, at).fma(broadcast(SPECIES, x[xAt]), even);
                odd = fromArray(SPECIES, blocks, at + 4).fma(broadcast(SPECIES, x[xAt + 1]), odd);
                even = fromArray(SPECIES, blocks, at + 8).fma(broadcast(SPECIES, x[xAt + 2]), even);
                odd = fromArray(SPECIES, blocks, at + 12).fma(broadcast(SPECIES, x[xAt + 3]), odd);
            }
            broadcast(SPECIES, 1.0).fma(even, odd).intoArray(y, yAt + i);
        }
    }

    private static void rowProduct8(double[] blocks, int[] columns, int from, int to, double[] x, double[] y, int yAt) {
        for (int i = 0; i < 4; i += LANES) {
            DoubleVector topEven = broadcast(SPECIES, 0.0);
            DoubleVector topOdd = topEven;
            DoubleVector bottomEven = topEven;
            DoubleVector bottomOdd = topEven;
            for (int pair = 4 * from; pair < 4 * to; pair++) {
                int at = pair * 16 + i;
                int xAt = columns[pair >> 2] * 8 + (pair & 3) * 2;
                DoubleVector first = broadcast(SPECIES, x[xAt]);
                DoubleVector second = broadcast(SPECIES, x[xAt + 1]);
                topEven = fromArray(SPECIES, blocks, at).fma(first, topEven);
                bottomEven = fromArray(SPECIES, blocks, at + 4).fma(first, bottomEven);
                topOdd = fromArray(SPECIES, blocks, at + 8).fma(second, topOdd);
                bottomOdd = fromArray(SPECIES, blocks, at + 12).fma(second, bottomOdd);
            }
            broadcast(SPECIES, 1.0).fma(topEven, topOdd).intoArray(y, yAt + i);
            broadcast(SPECIES, 1.0).fma(bottomEven, bottomOdd).intoArray(y, yAt + 4 + i);
        }
    }

    @Override
    public void product(double[] blocks, int at, double[] x, int xAt, double[] y, int yAt) {
        if (n == 4) {
            product4(blocks, at, x, xAt, y, yAt);
        } else {
            product8(blocks, at, x, xAt, y, yAt);
        }
    }

    private static void product4(double[] blocks, int at, double[] x, int xAt, double[] y, int yAt) {
        for (int i = 0; i < 4; i += LANES) {
            DoubleVector even = fromArray(SPECIES, blocks, at + i).mul(broadcast(SPECIES, x[xAt]));
            DoubleVector odd = fromArray(SPECIES, blocks, at + 4 + i).mul(broadcast(SPECIES, x[xAt + 1]));
            even = fromArray(SPECIES, blocks, at + 8 + i).fma(broadcast(SPECIES, x[xAt + 2]), even);
            odd = fromArray(SPECIES, blocks, at + 12 + i).fma(broadcast(SPECIES, x[xAt + 3]), odd);
            even.add(odd).intoArray(y, yAt + i);
        }
    }

    private static void product8(double[] blocks, int at, double[] x, int xAt, double[] y, int yAt) {
        for (int i = 0; i < 4; i += LANES) {
            DoubleVector topEven = broadcast(SPECIES, 0.0);
            DoubleVector topOdd = topEven;
            DoubleVector bottomEven = topEven;
            DoubleVector bottomOdd = topEven;
            for (int j = 0; j < 8; j += 2) {
                DoubleVector first = broadcast(SPECIES, x[xAt + j]);
                DoubleVector second = broadcast(SPECIES, x[xAt + j + 1]);
                topEven = fromArray(SPECIES, blocks, at + 8 * j + i).fma(first, topEven);
                bottomEven = fromArray(SPECIES, blocks, at + 8 * j + 4 + i).fma(first, bottomEven);
                topOdd = fromArray(SPECIES, blocks, at + 8 * j + 8 + i).fma(second, topOdd);
                bottomOdd = fromArray(SPECIES, blocks, at + 8 * j + 12 + i).fma(second, bottomOdd);
            }
            broadcast(SPECIES, 1.0).fma(topEven, topOdd).intoArray(y, yAt + i);
            broadcast(SPECIES, 1.0).fma(bottomEven, bottomOdd).intoArray(y, yAt + 4 + i);
        }
    }

    @Override
    public void exchange(double[] blocks, int at, int i) {
        DoubleVector reciprocal = broadcast(SPECIES, 1 / blocks[at + i * n + i]);
        // Every part of a column needs its old entry in row i, so the part that holds row i comes last.
        for (int part = LANES; part <= n; part += LANES) {
            int r = ((i & -LANES) + part) & (n - 1);
            DoubleVector others = fromArray(SPECIES, OTHERS, 8 * i + r);
            DoubleVector pivot = fromArray(SPECIES, blocks, at + n * i + r)
                    .fma(others, fromArray(SPECIES, UNIT, 8 * i + r))
                    .mul(reciprocal);
            for (int column = at; column < at + n * n; column += n) {
                DoubleVector kept = fromArray(SPECIES, blocks, column + r).mul(others);
                pivot.fma(broadcast(SPECIES, -blocks[column + i]), kept).intoArray(blocks, column + r);
            }
            pivot.intoArray(blocks, at + n * i + r);
        }
    }

    @Override
    public void addOuter(
            double[] blocks, int at, double factor, double[] test, int testAt, double[] trial, int trialAt) {
        addOuter4(blocks, at, factor, test, testAt, trial, trialAt);
        if (n == 8) {
            addOuter4(blocks, at + 4, factor, test, testAt + 4, trial, trialAt);
            addOuter4(blocks, at + 32, factor, test, testAt, trial, trialAt + 4);
            addOuter4(blocks, at + 36, factor, test, testAt + 4, trial, trialAt + 4);
        }
    }

    private void addOuter4(
            double[] blocks, int at, double factor, double[] test, int testAt, double[] trial, int trialAt) {
        for (int i = 0; i < 4; i += LANES) {
            DoubleVector scaled = fromArray(SPECIES, test, testAt + i).mul(broadcast(SPECIES, factor));
            for (int j = 0; j < 4; j++) {
                scaled.fma(broadcast(SPECIES, trial[trialAt + j]), fromArray(SPECIES, blocks, at + j * n + i))
                        .intoArray(blocks, at + j * n + i);
            }
        }
    }

    @Override
    public void combineThree(double[] table, int third, double x, double y, double z, double[] values, int at) {
        for (int i = 0; i < 8 && i < n; i += LANES) {
            DoubleVector sum = fromArray(SPECIES, table, i).mul(broadcast(SPECIES, x));
            sum = fromArray(SPECIES, table, n + i).fma(broadcast(SPECIES, y), sum);
            sum = fromArray(SPECIES, table, third + i).fma(broadcast(SPECIES, z), sum);
            sum.intoArray(values, at + i);
        }
    }
}
