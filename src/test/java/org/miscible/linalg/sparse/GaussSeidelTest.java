package org.miscible.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import no.uib.cipr.matrix.DenseMatrix;
import no.uib.cipr.matrix.DenseVector;
import no.uib.cipr.matrix.LowerTriangDenseMatrix;
import no.uib.cipr.matrix.UpperTriangDenseMatrix;
import no.uib.cipr.matrix.Vector;

class GaussSeidelTest {
    /** Diagonally dominant, with a symmetric pattern. */
    private static Csr random(int n, SplittableRandom random, DenseMatrix dense) {
        for (int i = 0; i < n; i++) {
            dense.set(i, i, n);
            for (int j = 0; j < i; j++) {
                if (random.nextInt(n) < 4) {
                    dense.set(i, j, random.nextDouble(-1, 1));
                    dense.set(j, i, random.nextDouble(-1, 1));
                }
            }
        }
        Csr.Builder builder = new Csr.Builder(n);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                if (dense.get(i, j) != 0) {
                    builder.add(j);
                }
            }
            builder.endRow();
        }
        Csr matrix = builder.build();
        for (int i = 0; i < n; i++) {
            for (int k = matrix.start()[i]; k < matrix.start()[i + 1]; k++) {
                matrix.value()[k] = dense.get(i, matrix.column()[k]);
            }
        }
        return matrix;
    }

    @Property(tries = 30, seed = "5")
    void sweepsAreMtjsTriangularSolves(@ForAll long seed, @ForAll @IntRange(min = 3, max = 70) int n) {
        SplittableRandom random = new SplittableRandom(seed);
        DenseMatrix dense = new DenseMatrix(n, n);
        GaussSeidel smoother = new GaussSeidel(random(n, random, dense), true);
        double[] all = new double[n];
        Arrays.fill(all, 1);
        smoother.refresh(all);
        DenseVector b = new DenseVector(random.doubles(n).toArray());
        double[] x = new double[n];
        double[] r = new double[n];

        Vector forward = new LowerTriangDenseMatrix(dense).solve(b, new DenseVector(n));
        smoother.forwardFromZero(b.getData(), x);
        assertThat(x).containsExactly(new DenseVector(forward).getData(), within(1e-7 / n));

        Vector residual = dense.multAdd(-1, forward, b.copy());
        smoother.residualAfterForward(x, r);
        assertThat(r).containsExactly(new DenseVector(residual).getData(), within(1e-7));

        Vector backward = new UpperTriangDenseMatrix(dense)
                .solve(residual, new DenseVector(n))
                .add(forward);
        smoother.backward(b.getData(), x, r);
        assertThat(x).containsExactly(new DenseVector(backward).getData(), within(1e-7 / n));
    }
}
