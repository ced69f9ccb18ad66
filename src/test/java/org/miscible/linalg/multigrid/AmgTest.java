package org.miscible.linalg.multigrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.miscible.linalg.sparse.DiffusionMatrices.diffusion;
import static org.miscible.linalg.sparse.DiffusionMatrices.square;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import no.uib.cipr.matrix.DenseMatrix;
import no.uib.cipr.matrix.DenseVector;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.krylov.Gmres;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.mesh.domain.Domain;

class AmgTest {
    @Property(tries = 20, seed = "3")
    void gmresWithMultigridAgreesWithMtj(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 24) int nx,
            @ForAll @IntRange(min = 10, max = 24) int ny,
            @ForAll @IntRange(min = 20, max = 300) int cellsOfSubdomain) {
        Domain domain = square(nx, ny, cellsOfSubdomain);
        DenseMatrix dense = new DenseMatrix(nx * ny, nx * ny);
        SparseMatrix matrix = diffusion(domain, seed, dense);
        double[] load = new SplittableRandom(seed).doubles((long) nx * ny).toArray();
        VectorSpace space = new VectorSpace(domain.cells(), 1);
        double[][] b = space.create();
        double[][] x = space.create();
        domain.cells().scatter(load, b);
        Amg amg = Amg.ofConductances(matrix, 1);
        Gmres.Result result = new Gmres(space, 7).solve(matrix, amg, b, x, 1e-11, 200);
        double[] solution = new double[load.length];
        domain.cells().allGather(x, solution);
        double[] expected = ((DenseVector) dense.solve(new DenseVector(load), new DenseVector(load.length))).getData();
        assertThat(solution).containsExactly(expected, within(1e-9));
        assertThat(result.iterations()).isLessThan(60);
    }

    /** One preconditioner refreshes a few rows. Every row of the other has changed in between. */
    @Property(tries = 10, seed = "7")
    void refreshingTheChangedRowsGivesTheBitsOfRefreshingAll(
            @ForAll long seed, @ForAll @IntRange(min = 100, max = 900) int cellsOfSubdomain) {
        Domain domain = square(30, 25, cellsOfSubdomain);
        SparseMatrix matrix = diffusion(domain, seed, new DenseMatrix(750, 750));
        SplittableRandom random = new SplittableRandom(seed);
        VectorSpace space = new VectorSpace(domain.cells(), 1);
        SparsePreconditioner few = new SparsePreconditioner(matrix, true);
        SparsePreconditioner all = new SparsePreconditioner(matrix, true);
        double[][] freedom = space.create();
        all.prepare(freedom);
        domain.cells()
                .scatter(random.doubles(750).map(u -> u < 0.02 ? 25 * u : 1).toArray(), freedom);
        all.prepare(freedom);
        few.prepare(freedom);
        double[][] b = space.create();
        domain.cells().scatter(random.doubles(750).toArray(), b);
        double[][] x = space.create();
        double[][] expected = space.create();
        few.apply(b, x);
        all.apply(b, expected);
        assertThat(space.norm(x)).isPositive();
        assertThat(x).isDeepEqualTo(expected);
    }
}
