package org.miscible.linalg.block;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.miscible.parallel.Sizes;

/**
 * One subdomain's rows of a {@link BlockMatrix}. A row's values start with its diagonal block, by columns; how its
 * couplings follow is up to the subclass. A row is assembled when it is first needed, and many never are.
 */
public abstract class BlockRows {
    final BlockKernels kernels;
    final int n;

    private final int count;
    private final int width;
    private final int stride;
    private final int[] columns;
    private final double[] inverseDiagonal;
    private final boolean[] assembled;
    private final double[] restLevel;
    private final double[] relaxation;
    private final double[] work;
    private double[] values = new double[0];
    private IntConsumer assembler = row -> {};

    BlockRows(BlockKernels kernels, int n, int sides, int[] neighbours, int couplingSize) {
        this.kernels = kernels;
        this.n = n;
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
        inverseDiagonal = new double[count * n];
        assembled = new boolean[count];
        restLevel = new double[count];
        relaxation = new double[count];
        Arrays.fill(restLevel, Double.NaN);
        Arrays.fill(relaxation, 1);
    }

    /** Sets y to the product of an assembled row with x. */
    public abstract void product(int row, double[] x, double[] y, int yAt);

    /** Sets the start of y to the product of one side's block with the n values of x from {@code xAt}. */
    public abstract void sideProduct(int row, int side, double[] x, int xAt, double[] y);

    /** Sets the start of y to column j of that block. */
    abstract void sideColumn(int row, int side, int j, double[] y);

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
    public abstract int couplingAt(int row, int side);

    /** The reciprocals of the diagonal entries of assembled rows; zero for a zero entry. */
    public final double[] inverseDiagonal() {
        return inverseDiagonal;
    }

    /** For each row, a value that solves it when the row and its neighbours all have it; NaN if none is known. */
    public final double[] restLevel() {
        return restLevel;
    }

    /** For each assembled row, the factor of over-relaxation that suits it. */
    public final double[] relaxation() {
        return relaxation;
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
            double entry = Math.abs(values[row * stride + i * (n + 1)]);
            inverseDiagonal[row * n + i] = entry == 0 ? 0 : 1 / entry;
        }
        assembled[row] = true;
    }
}
