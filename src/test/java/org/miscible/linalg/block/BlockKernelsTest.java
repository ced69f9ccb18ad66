package org.miscible.linalg.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import no.uib.cipr.matrix.DenseMatrix;
import no.uib.cipr.matrix.Matrices;
import no.uib.cipr.matrix.Matrix;
import org.miscible.linalg.MultiplyAdd;

class BlockKernelsTest {
    @Property(tries = 200, seed = "1")
    void vectorKernelsGiveTheBitsOfTheirScalarTwins(@ForAll long seed, @ForAll boolean large) {
        assumeTrue(MultiplyAdd.isFused(), "without it the vector kernels are not used");
        int n = large ? 8 : 4;
        assertThat(exercise(new VectorKernels(n), n, seed)).isEqualTo(exercise(new BlockKernels(n), n, seed));
    }

    @Property(tries = 300, seed = "4")
    void kernelsThatAreWrittenOutGiveTheBitsOfTheGeneralOnes(@ForAll long seed) {
        assertThat(exercise(new OctKernels(), 8, seed)).isEqualTo(exercise(new BlockKernels(8), 8, seed));
        assertThat(exercise(new QuadKernels(), 4, seed)).isEqualTo(exercise(new BlockKernels(4), 4, seed));
    }

    private static double[] exercise(BlockKernels kernels, int n, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] blocks = random.doubles(6L * n * n, -1, 1).toArray();
        double[] x = random.doubles(5L * n, -1, 1).toArray();
        double[] y = new double[2 * n];
        kernels.rowProduct(blocks, random.ints(6, 0, 5).toArray(), 1, 6, x, y, 0);
        kernels.product(blocks, n * n, x, n, y, n);
        kernels.exchange(blocks, 2 * n * n, random.nextInt(n));

        kernels.addOuter(blocks, 4 * n * n, 0.3, x, n, x, 2 * n);
        kernels.combineThree(x, 3 * n, 0.1, 0.2, 0.7, blocks, 5 * n * n);
        return Stream.of(y, blocks, x).flatMapToDouble(Arrays::stream).toArray();
    }

    @Property(tries = 50, seed = "2")
    void inversesAgreeWithMtj(@ForAll long seed, @ForAll @IntRange(min = 1, max = 8) int n) {
        double[] block =
                new SplittableRandom(seed).doubles((long) n * n, -1e-9, 1e-9).toArray();
        for (int i = 0; i < n; i++) {
            block[i * n + i] += n * 1e-9;
        }
        DenseMatrix matrix = new DenseMatrix(n, n);
        System.arraycopy(block, 0, matrix.getData(), 0, block.length);
        Matrix expected = matrix.solve(Matrices.identity(n), new DenseMatrix(n, n));
        new BlockKernels(n)
                .invert(block, 0, DoubleStream.generate(() -> 1).limit(n).toArray(), 0);
        for (int e = 0; e < n * n; e++) {
            assertThat(block[e])
                    .isCloseTo(expected.get(e % n, e / n), within(1e-13 * expected.norm(Matrix.Norm.Maxvalue)));
        }
    }
}
