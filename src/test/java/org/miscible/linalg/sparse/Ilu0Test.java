package org.miscible.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.miscible.linalg.sparse.DiffusionMatrices.diffusion;
import static org.miscible.linalg.sparse.DiffusionMatrices.square;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import no.uib.cipr.matrix.DenseMatrix;
import no.uib.cipr.matrix.DenseVector;
import no.uib.cipr.matrix.Vector;
import no.uib.cipr.matrix.sparse.CompRowMatrix;
import no.uib.cipr.matrix.sparse.ILU;
import org.junit.jupiter.api.Test;

class Ilu0Test {
    @Test
    void ilu0AgreesWithMtj() {
        DenseMatrix dense = new DenseMatrix(42, 42);
        Ilu0 ours = new Ilu0(diffusion(square(6, 7, 100), 1, dense).parts().get(0));
        ours.factorise();
        int[][] pattern = IntStream.range(0, 42)
                .mapToObj(i ->
                        IntStream.range(0, 42).filter(j -> dense.get(i, j) != 0).toArray())
                .toArray(int[][]::new);
        CompRowMatrix sparse = new CompRowMatrix(42, 42, pattern);
        sparse.set(dense);
        ILU theirs = new ILU(sparse.copy());
        theirs.setMatrix(sparse);
        double[] x = new SplittableRandom(2).doubles(42).toArray();
        Vector expected = theirs.apply(new DenseVector(x), new DenseVector(42));
        ours.solve(x);
        assertThat(x).containsExactly(((DenseVector) expected).getData(), within(1e-14));
    }
}
