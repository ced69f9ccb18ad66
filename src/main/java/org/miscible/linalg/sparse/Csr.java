package org.miscible.linalg.sparse;

import java.util.Arrays;
import org.miscible.parallel.Sizes;

/** Compressed sparse rows: row i has the entries from {@code start[i]} to {@code start[i + 1]}, by ascending column. */
public record Csr(int[] start, int[] column, double[] value) {
    public Csr(int[] start, int[] column) {
        this(start, column, new double[column.length]);
    }

    /** The pattern of each row with itself and with its {@code sides} neighbours, which are negative where it has none. */
    public static Csr ofNeighbours(int[] neighbour, int sides) {
        Builder builder = new Builder(neighbour.length / sides);
        for (int row = 0; row < neighbour.length / sides; row++) {
            builder.add(row);
            for (int k = row * sides; k < (row + 1) * sides; k++) {
                builder.add(neighbour[k] < 0 ? row : neighbour[k]);
            }
            builder.endRow();
        }
        return builder.build();
    }

    /** With values of its own. */
    public Csr copy() {
        return new Csr(start, column, value.clone());
    }

    public int rows() {
        return start.length - 1;
    }

    /** The position of an entry that is in the pattern. */
    public int find(int row, int col) {
        return Arrays.binarySearch(column, start[row], start[row + 1], col);
    }

    /** The position of each row's diagonal entry. */
    public int[] diagonalPositions() {
        int[] positions = new int[rows()];
        Arrays.setAll(positions, i -> find(i, i));
        return positions;
    }

    /** The row of each entry. */
    public int[] rowOfEntry() {
        int[] rows = new int[column.length];
        for (int i = 0; i < rows(); i++) {
            Arrays.fill(rows, start[i], start[i + 1], i);
        }
        return rows;
    }

    /** y = A x, for the first {@code rows} rows. */
    public void multiply(double[] x, double[] y, int rows) {
        for (int i = 0; i < rows; i++) {
            y[i] = product(start[i], start[i + 1], x);
        }
    }

    /** The sum of value times x[column] over a run of entries. */
    double product(int from, int to, double[] x) {
        double sum = 0;
        for (int k = from; k < to; k++) {
            sum += value[k] * x[column[k]];
        }
        return sum;
    }

    /** Collects a pattern row by row; columns may come in any order, and more than once. */
    public static final class Builder {
        private final int[] start;
        private int[] column = new int[64];
        private int size;
        private int row;

        public Builder(int rows) {
            start = new int[rows + 1];
        }

        public void add(int col) {
            int at = size;
            while (at > start[row] && column[at - 1] > col) {
                at--;
            }
            if (at > start[row] && column[at - 1] == col) {
                return;
            }
            if (size == column.length) {
                column = Arrays.copyOf(column, Sizes.grown(size + 1L));
            }
            System.arraycopy(column, at, column, at + 1, size - at);
            column[at] = col;
            size++;
        }

        public void endRow() {
            start[++row] = size;
        }

        public Csr build() {
            return new Csr(start, Arrays.copyOf(column, size));
        }
    }
}
