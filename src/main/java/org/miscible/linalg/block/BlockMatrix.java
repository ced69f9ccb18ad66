package org.miscible.linalg.block;

import java.util.List;
import java.util.function.IntFunction;
import org.miscible.linalg.Operator;
import org.miscible.linalg.VectorSpace;

/** A matrix of n × n blocks, with a row for each cell and a block for each of its sides. The pattern is symmetric. */
public final class BlockMatrix implements Operator {
    private final VectorSpace space;
    private final BlockKernels kernels;
    private final List<BlockRows> parts;
    private final double[][] inverseDiagonal;

    private BlockMatrix(VectorSpace space, BlockKernels kernels, IntFunction<BlockRows> rows) {
        this.space = space;
        this.kernels = kernels;
        parts = space.subdomains().map(rows);
        inverseDiagonal = space.subdomains().arrays(s -> parts.get(s).inverseDiagonal());
    }

    /** {@code neighbours} lists, for each row of a subdomain, {@code sides} slots; negative where there is none. */
    public static BlockMatrix dense(VectorSpace space, int sides, IntFunction<int[]> neighbours) {
        BlockKernels kernels = BlockKernels.choose(space.block(), space.layout().total());
        return new BlockMatrix(space, kernels, s -> new DenseRows(kernels, space.block(), sides, neighbours.apply(s)));
    }

    /** The same in the compact form of {@link SquareRows} or {@link CubeRows}. */
    public static BlockMatrix ofGrid(VectorSpace space, IntFunction<int[]> neighbours) {
        BlockKernels kernels =
                BlockKernels.chooseForGrid(space.block(), space.layout().total());
        return new BlockMatrix(
                space,
                kernels,
                s -> space.block() == 4
                        ? new SquareRows(kernels, neighbours.apply(s))
                        : new CubeRows(kernels, neighbours.apply(s)));
    }

    public VectorSpace space() {
        return space;
    }

    public BlockKernels kernels() {
        return kernels;
    }

    public BlockRows rows(int s) {
        return parts.get(s);
    }

    /** {@link BlockRows#inverseDiagonal} of every subdomain. */
    public double[][] inverseDiagonal() {
        return inverseDiagonal;
    }

    /** Leaves every row assembled. */
    @Override
    public void apply(double[][] x, double[][] y) {
        int n = space.block();
        space.layout().forEachWithGhosts(x, n, s -> {
            BlockRows rows = parts.get(s);
            for (int row = 0; row < rows.count(); row++) {
                rows.assemble(row);
                rows.product(row, x[s], y[s], row * n);
            }
        });
    }
}
