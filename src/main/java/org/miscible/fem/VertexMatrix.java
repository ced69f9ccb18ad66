package org.miscible.fem;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.miscible.linalg.sparse.Csr;
import org.miscible.linalg.sparse.Groups;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.mesh.domain.Vertices;
import org.miscible.parallel.Halo;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Sizes;

/**
 * A matrix over the vertices, added up from one dense block for each cell. The blocks exist for one subdomain at a time. A
 * block's row whose vertex belongs to another subdomain is sent there.
 */
public final class VertexMatrix {
    private final Vertices vertices;
    private final int n;
    private final SparseMatrix matrix;

    /** The nodes of owned cells whose rows are sent, and those of ghost cells whose rows are received. */
    private final List<int[]> sent;

    private final List<int[]> received;
    private final Halo mail;

    public VertexMatrix(Vertices vertices, int n) {
        this.vertices = vertices;
        this.n = n;
        Layout layout = vertices.layout();
        Layout cells = vertices.cells();
        matrix = new SparseMatrix(layout, layout.subdomains().map(this::pattern));
        sent = layout.subdomains().map(s -> nodes(s, 0, cells.owned(s), false));
        received = layout.subdomains().map(s -> nodes(s, cells.owned(s), cells.size(s), true));
        mail = connect(cells);
    }

    /** Those nodes of a run of cells whose vertices the subdomain owns, or does not own. */
    private int[] nodes(int s, int from, int to, boolean owned) {
        int[] slots = vertices.slots(s);
        int rows = vertices.layout().owned(s);
        int[] found = new int[(to - from) * n];
        int count = 0;
        for (int k = from * n; k < to * n; k++) {
            found[count] = k;
            count += (slots[k] < rows) == owned ? 1 : 0;
        }
        return Arrays.copyOf(found, count);
    }

    private Halo connect(Layout cells) {
        int[] counts = cells.subdomains().shareCounts(s -> sent.get(s).length);
        long[] first = Halo.longStarts(counts);
        // For each cell: the number of the first row that it sends, and a bit for each node that sends one.
        double[][] sends = cells.newVector(2);
        cells.subdomains().forEach(s -> {
            int[] nodes = sent.get(s);
            for (int m = nodes.length - 1; m >= 0; m--) {
                sends[s][nodes[m] / n * 2] = (double) (first[s] + m);
                sends[s][nodes[m] / n * 2 + 1] += 1 << (nodes[m] % n);
            }
        });
        cells.exchange(sends, 2);
        return new Halo(
                cells.subdomains(),
                counts,
                s -> IntStream.of(received.get(s))
                        .mapToLong(k -> (long) sends[s][k / n * 2]
                                + Integer.bitCount((int) sends[s][k / n * 2 + 1] & ((1 << (k % n)) - 1)))
                        .toArray());
    }

    private Csr pattern(int s) {
        int[] slots = vertices.slots(s);
        int rows = vertices.layout().owned(s);
        Groups nodes = Groups.byKey(slots, 0, rows);
        Csr.Builder builder = new Csr.Builder(rows);
        int[] lastRow = new int[vertices.layout().size(s)];
        for (int row = 0; row < rows; row++) {
            addColumns(row, nodes, slots, lastRow, builder);
        }
        return builder.build();
    }

    private void addColumns(int row, Groups nodes, int[] slots, int[] lastRow, Csr.Builder builder) {
        for (int m = nodes.start()[row]; m < nodes.start()[row + 1]; m++) {
            for (int k = nodes.members()[m] / n * n, end = k + n; k < end; k++) {
                if (lastRow[slots[k]] != row + 1) {
                    lastRow[slots[k]] = row + 1;
                    builder.add(slots[k]);
                }
            }
        }
        builder.endRow();
    }

    public SparseMatrix matrix() {
        return matrix;
    }

    /** Sets the matrix. {@code blocks} writes those of a subdomain's cells: for each, n × n entries by columns. */
    public void assemble(ObjIntConsumer<double[]> blocks) {
        double[][] rows = mail.newVector(n);
        mail.subdomains().forEach(s -> {
            double[] values = new double[Sizes.of((long) vertices.cells().owned(s) * n * n)];
            blocks.accept(values, s);
            addOwnCells(s, values);
            int[] nodes = sent.get(s);
            for (int m = 0; m < nodes.length; m++) {
                for (int j = 0, at = nodes[m] / n * n * n + nodes[m] % n; j < n; j++) {
                    rows[s][m * n + j] = values[at + j * n];
                }
            }
        });
        mail.forEachWithGhosts(rows, n, s -> {
            int[] nodes = received.get(s);
            double[] sums = new double[vertices.layout().size(s)];
            int[] slots = vertices.slots(s);
            for (int m = 0; m < nodes.length; m++) {
                addRow(slots, nodes[m] / n * n, rows[s], (mail.owned(s) + m) * n, 1, sums);
                flush(matrix.parts().get(s), slots[nodes[m]], sums);
            }
        });
    }

    private void addOwnCells(int s, double[] blocks) {
        Csr part = matrix.parts().get(s);
        int[] slots = vertices.slots(s);
        Groups nodes = Groups.byKey(Arrays.copyOf(slots, blocks.length / n), 0, part.rows());
        double[] sums = new double[vertices.layout().size(s)];
        Arrays.fill(part.value(), 0);
        for (int row = 0; row < part.rows(); row++) {
            for (int m = nodes.start()[row]; m < nodes.start()[row + 1]; m++) {
                int first = nodes.members()[m] / n * n;
                addRow(slots, first, blocks, first * n + nodes.members()[m] - first, n, sums);
            }
            flush(part, row, sums);
        }
    }

    /** Adds a row of the block of the cell that has the {@code first} node to the sums by column. */
    private void addRow(int[] slots, int first, double[] values, int at, int stride, double[] sums) {
        for (int j = 0; j < n; j++) {
            sums[slots[first + j]] += values[at + j * stride];
        }
    }

    /** Moves the sums into a row of the matrix. */
    private static void flush(Csr part, int row, double[] sums) {
        int[] column = part.column();
        double[] value = part.value();
        for (int k = part.start()[row], end = part.start()[row + 1]; k < end; k++) {
            value[k] += sums[column[k]];
            sums[column[k]] = 0;
        }
    }
}
