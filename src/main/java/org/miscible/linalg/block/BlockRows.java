package org.miscible.linalg.block;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.parallel.Sizes;

/**
 * One subdomain's rows of a {@link BlockMatrix}. A row's values start with its diagonal block, by columns; how its
 * couplings follow is up to the subclass. A row is assembled when it is first needed, and many never are.
 */
public abstract class BlockRows {
    /** From entry 7 − j on, unit vector j. */
    private static final double[] UNIT = {0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0};

    final BlockKernels kernels;
    final int n;

    private final int count;
    private final int width;
    private final int couplingSize;
    private final int stride;
    private final int[] columns;
    private final InverseDiagonal inverseDiagonal;
    private final boolean[] assembled;
    private final double[] work;
    private double[] values = new double[0];
    private IntConsumer assembler = row -> {};

    BlockRows(BlockKernels kernels, int sides, int[] neighbours, int couplingSize) {
        this.kernels = kernels;
        this.couplingSize = couplingSize;
        n = kernels.n;
        work = new double[n];
        count = neighbours.length / sides;
        width = sides + 1;
        stride = n * n + sides * couplingSize;
        columns = new int[count * width];
        for (int row = 0; row < count; row++) {
            columns[row * width] = row;
            for (int side = 0; side < sides; side++) {
                int neighbour = neighbours[row * sides + side];
                columns[row * width + 1 + side] = neighbour < 0 ? row : neighbour;
            }
        }
        inverseDiagonal = new InverseDiagonal(count * n);
        assembled = new boolean[count];
    }

    /** Sets y to the product of an assembled row with x. */
    public abstract void product(int row, double[] x, double[] y, int yAt);

    /** Sets the start of y to the product of one side's block with the n values of x from {@code xAt}. */
    abstract void sideProduct(int row, int side, double[] x, int xAt, double[] y);

    /** Sets the start of y to column j of that block. */
    void sideColumn(int row, int side, int j, double[] y) {
        sideProduct(row, side, UNIT, 7 - j, y);
    }

    /** The sum of the entries of {@link #sideProduct}. */
    public double sideSum(int row, int side, double[] x, int xAt) {
        sideProduct(row, side, x, xAt, work);
        double sum = 0;
        for (double entry : work) {
            sum += entry;
        }
        return sum;
    }

    public final int count() {
        return count;
    }

    /** Blocks in a row. */
    public final int width() {
        return width;
    }

    /** For each row, its own slot and then those across its sides; its own again where there is none. */
    public final int[] columns() {
        return columns;
    }

    /** Allocated at the first call. */
    public final double[] values() {
        if (values.length == 0) {
            values = new double[Sizes.of((long) count * stride)];
        }
        return values;
    }

    /** Where the diagonal block of a row starts in {@link #values}. */
    public final int diagonalAt(int row) {
        return row * stride;
    }

    /** Where the values that couple a row to its neighbour on one side start. */
    public final int couplingAt(int row, int side) {
        return row * stride + n * n + side * couplingSize;
    }

    /** Valid for the rows that are assembled. */
    public final InverseDiagonal inverseDiagonal() {
        return inverseDiagonal;
    }

    /** Forgets the values. The assembler sets those of one row. */
    public final void renew(IntConsumer rowAssembler) {
        assembler = rowAssembler;
        Arrays.fill(assembled, false);
    }

    public final boolean isAssembled(int row) {
        return assembled[row];
    }

    public final void assemble(int row) {
        if (!assembled[row]) {
            assembler.accept(row);
            finish(row);
        }
    }

    /** To be called when a row's values have been set or changed from outside. */
    public final void finish(int row) {
        for (int i = 0; i < n; i++) {
            inverseDiagonal.setFromEntry(row * n + i, Math.abs(values[row * stride + i * (n + 1)]));
        }
        assembled[row] = true;
    }
}
