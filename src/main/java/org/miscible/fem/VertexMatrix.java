package org.miscible.fem;

import java.util.Arrays;
import org.miscible.linalg.sparse.Csr;
import org.miscible.linalg.sparse.Groups;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.mesh.domain.Vertices;

/** A matrix over the vertices, added up from one dense block and one load for each cell. */
public final class VertexMatrix {
    private final Vertices vertices;
    private final int n;
    private final SparseMatrix matrix;

    /** For each cell: n × n entries by columns. */
    private final double[][] blocks;

    public VertexMatrix(Vertices vertices, int n) {
        this.vertices = vertices;
        this.n = n;
        blocks = vertices.cells().newVector(n * n);
        matrix = new SparseMatrix(
                vertices.layout(), vertices.layout().subdomains().map(this::pattern));
    }

    private Csr pattern(int s) {
        int[] slots = vertices.slots(s);
        int rows = vertices.layout().owned(s);
        Groups nodes = Groups.byKey(slots, 0, rows);
        Csr.Builder builder = new Csr.Builder(rows);
        for (int row = 0; row < rows; row++) {
            for (int m = nodes.start()[row]; m < nodes.start()[row + 1]; m++) {
                for (int j = 0; j < n; j++) {
                    builder.add(slots[nodes.members()[m] / n * n + j]);
                }
            }
            builder.endRow();
        }
        return builder.build();
    }

    public SparseMatrix matrix() {
        return matrix;
    }

    /** Where the blocks of a subdomain's cells are to be written. */
    public double[] blocks(int s) {
        return blocks[s];
    }

    /** Sets the matrix from the blocks. */
    public void assemble() {
        vertices.cells().forEachWithGhosts(blocks, n * n, s -> {
            Csr part = matrix.parts().get(s);
            int[] slots = vertices.slots(s);
            int[] position = new int[vertices.layout().size(s)];
            Arrays.fill(part.value(), 0);
            for (int k = 0; k < slots.length; k++) {
                int row = slots[k];
                if (row < part.rows()) {
                    for (int m = part.start()[row]; m < part.start()[row + 1]; m++) {
                        position[part.column()[m]] = m;
                    }
                    int first = k - k % n;
                    for (int j = 0; j < n; j++) {
                        part.value()[position[slots[first + j]]] += blocks[s][(first + j) * n + k % n];
                    }
                }
            }
        });
    }
}
