package org.miscible.linalg.block;

/**
 * Arithmetic on small dense blocks, stored by columns. The vector and the scalar kernels do the same operations in the
 * same order, so results do not depend on which is chosen, nor on the processor's vector width.
 */
public interface BlockKernels {
    /** Compiling the vector kernels takes longer than they save on fewer rows than this. */
    int FEWEST_ROWS_TO_VECTORISE = 2000;

    /** The kernels for a matrix of {@code rows} block rows, with blocks of n × n. */
    static BlockKernels choose(int n, int rows) {
        return rows >= FEWEST_ROWS_TO_VECTORISE && (n == 4 || n == 8) && VectorModule.isUsable()
                ? new VectorKernels(n)
                : new ScalarKernels(n);
    }

    /** The same for the compact rows of a grid. Squares do without the Vector API, and without the time to compile it. */
    static BlockKernels chooseForGrid(int n, int rows) {
        return n == 4 ? new QuadKernels() : choose(n, rows);
    }

    /** y = Σ block k times the n values of x at block {@code columns[k]}, for k from {@code from} to {@code to}. */
    void rowProduct(double[] blocks, int[] columns, int from, int to, double[] x, double[] y, int yAt);

    /** y = B x, for the block B that starts at {@code at}. */
    void product(double[] blocks, int at, double[] x, int xAt, double[] y, int yAt);

    /** A Gauss-Jordan step: in y = B x, x[i] and y[i] change places. */
    void exchange(double[] blocks, int at, int i);

    /** Sets 16 values to the sum of {@code weights[from + k]} times the table's run k of 16. */
    void combine(double[] table, double[] weights, int from, int count, double[] blocks, int at);

    /** Adds factor · test ⊗ trial to a block. */
    void addOuter(double[] blocks, int at, double factor, double[] test, int testAt, double[] trial, int trialAt);

    /** Sets n values to x times the first n of a table, y times the next, and z times those from {@code third}. */
    void combineThree(double[] table, int third, double x, double y, double z, double[] values, int at);

    /** Replaces values, whose count is a multiple of four, by their square roots, and gives the roots' reciprocals. */
    void roots(double[] values, double[] reciprocals);

    /** Sets one side's eight traces from its coupling in {@link CubeRows}, and the neighbour's values at {@code xAt}. */
    void cubeSide(double[] values, int at, int side, double[] x, int xAt, double[] traces);

    /** y = a whole row of {@link CubeRows} times x. Its seven columns start at {@code from}; the traces are workspace. */
    void cubeRow(double[] values, int at, int[] columns, int from, double[] x, double[] traces, double[] y, int yAt);

    /** Takes the load from one block of r, and tells whether its natural residuals are within the tolerance. */
    boolean isSolved(double[] x, double[] r, double[] load, double[] inverseDiagonal, int at, BlockStep step);

    /**
     * Moves the free unknowns of one block of x by the tableau times −ω r. Returns false, and moves nothing, if one would
     * leave the bounds, or if a bound would have to pull on an unknown that it holds.
     */
    boolean relax(
            double[] tableaux,
            int tableau,
            int state,
            double relaxation,
            double[] x,
            double[] r,
            int at,
            BlockStep step);

    /**
     * Inverts, in place, the part of an n × n block whose unknowns have a mask that is not zero, and zeroes the rest.
     * Needs no pivoting if the block's symmetric part is definite.
     */
    default void invert(double[] blocks, int at, int n, double[] mask, int maskAt) {
        for (int i = 0; i < n; i++) {
            if (mask[maskAt + i] != 0) {
                exchange(blocks, at, i);
            }
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n && mask[maskAt + i] == 0; j++) {
                blocks[at + i * n + j] = 0;
                blocks[at + j * n + i] = 0;
            }
        }
    }
}
