package org.miscible.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import no.uib.cipr.matrix.DenseMatrix;
import no.uib.cipr.matrix.DenseVector;
import no.uib.cipr.matrix.Vector;
import no.uib.cipr.matrix.sparse.CompRowMatrix;
import no.uib.cipr.matrix.sparse.ILU;
import org.junit.jupiter.api.Test;
import org.miscible.Models;
import org.miscible.linalg.krylov.Gmres;
import org.miscible.linalg.multigrid.Amg;
import org.miscible.linalg.sparse.Csr;
import org.miscible.linalg.sparse.Ilu0;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.parallel.Layout;
import org.miscible.parallel.ThreadPool;

class SparseSolversTest {
    /** Two-point diffusion with conductances over four decades, held at the boundary. */
    private static SparseMatrix diffusion(Domain domain, long seed, DenseMatrix dense) {
        double[][] k = domain.cells().newVector(1);
        Models.scatter(
                domain,
                new SplittableRandom(seed)
                        .doubles(dense.numRows())
                        .map(x -> Math.pow(1e4, x))
                        .toArray(),
                1,
                k);
        Layout layout = domain.cells();
        List<Csr> parts = new ArrayList<>();
        for (int s = 0; s < domain.subdomains().count(); s++) {
            int[] neighbour = domain.patch(s).neighbour();
            Csr.Builder builder = new Csr.Builder(layout.owned(s));
            for (int c = 0; c < layout.owned(s); c++) {
                builder.add(c);
                Arrays.stream(neighbour, 4 * c, 4 * c + 4)
                        .filter(slot -> slot >= 0)
                        .forEach(builder::add);
                builder.endRow();
            }
            Csr part = builder.build();
            for (int side = 0; side < neighbour.length; side++) {
                int c = side / 4;
                double conductance = 1 / (1 / k[s][c] + (neighbour[side] < 0 ? 0 : 1 / k[s][neighbour[side]]));
                part.value()[part.find(c, c)] += conductance;
                dense.add(layout.number(s, c), layout.number(s, c), conductance);
                if (neighbour[side] >= 0) {
                    part.value()[part.find(c, neighbour[side])] = -conductance;
                    dense.set(layout.number(s, c), layout.number(s, neighbour[side]), -conductance);
                }
            }
            parts.add(part);
        }
        return new SparseMatrix(layout, parts);
    }

    private static Domain square(int nx, int ny, int cellsOfSubdomain) {
        return new Domain(
                new BoxMesh(new double[2], new double[] {1, 1}, new int[] {nx, ny}, 1),
                new ThreadPool(1),
                cellsOfSubdomain);
    }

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
        amg.refresh();
        Gmres.Result result = new Gmres(space, 7).solve(matrix, amg, b, x, 1e-11, 200);
        double[] solution = new double[load.length];
        domain.cells().allGather(x, solution);
        double[] expected = ((DenseVector) dense.solve(new DenseVector(load), new DenseVector(load.length))).getData();
        assertThat(solution).containsExactly(expected, within(1e-9));
        assertThat(result.iterations()).isLessThan(60);
    }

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
