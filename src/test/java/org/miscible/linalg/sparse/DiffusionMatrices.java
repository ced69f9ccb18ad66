package org.miscible.linalg.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import no.uib.cipr.matrix.DenseMatrix;
import org.miscible.Models;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.parallel.Layout;
import org.miscible.parallel.ThreadPool;

/** Sparse matrices for tests, each with a dense copy. */
public final class DiffusionMatrices {
    private DiffusionMatrices() {}

    /** Two-point diffusion with conductances over four decades, held at the boundary. */
    public static SparseMatrix diffusion(Domain domain, long seed, DenseMatrix dense) {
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
            int[] neighbour = domain.connections(s).neighbour();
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

    public static Domain square(int nx, int ny, int cellsOfSubdomain) {
        return new Domain(
                new BoxMesh(new double[2], new double[] {1, 1}, new int[] {nx, ny}, 1),
                new ThreadPool(1),
                cellsOfSubdomain);
    }
}
