package org.miscible.transport.assembly;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.sweeps.ProjectedSor;
import org.miscible.fem.VertexMatrix;
import org.miscible.flow.FlowField;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.ReducedPreconditioner;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.block.BlockIlu;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.linalg.block.BlockRows;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.domain.Vertices;
import org.miscible.model.Model;
import org.miscible.transport.terms.BoundaryFaces;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.SoluteTerms;

/** The matrix of discontinuous Galerkin elements: a block row for each cell. */
public final class DiscontinuousOperator extends TransportOperator {
    private static final double SKEW_WEIGHT = 0.35;
    private static final double LARGEST_RELAXATION = 1.7;

    private final BlockMatrix matrix;
    private final List<InverseDiagonal> inverseDiagonals;
    private final List<RowAssembler> assemblers;
    private final ProjectedSor sweeps;

    private final double[][] outward;

    /** Whether the velocity balances in every cell, so that a uniform concentration stays as it is. */
    private final boolean balanced;

    /** Of the solute that was assembled last, for the blocks of the boundary. */
    private List<SoluteTerms> terms = List.of();

    private @Nullable Vertices vertices;

    DiscontinuousOperator(Model model, Domain domain, FlowField flow) {
        super(model, domain, flow);
        VectorSpace space = new VectorSpace(domain.cells(), domain.nodes());
        outward = flow.outward();
        balanced = flow.isBalanced() && model.transport().scheme().advection();
        boolean grid = balanced && model.suitsGridAssembly();
        IntFunction<int[]> neighbours = s -> domain.connections(s).neighbour();
        matrix = grid
                ? BlockMatrix.ofGrid(space, neighbours)
                : BlockMatrix.dense(space, domain.mesh().connectionsOfCell(), neighbours);
        BiFunction<BlockRows, CellTerms, RowAssembler> assembler = !grid
                ? GeneralAssembler::new
                : domain.shape().dimension() == 3 ? CubeAssembler::new : SquareAssembler::new;
        assemblers = domain.subdomains().map(s -> assembler.apply(matrix.rows(s), cells.get(s)));
        inverseDiagonals = domain.subdomains().map(matrix::inverseDiagonal);
        sweeps = new ProjectedSor(matrix);
    }

    @Override
    public BlockMatrix matrix() {
        return matrix;
    }

    @Override
    public VectorSpace space() {
        return matrix.space();
    }

    @Override
    void assemble(boolean newMatrix, List<SoluteTerms> terms, double[][] history, double time, double[][] load) {
        this.terms = terms;
        domain.subdomains().forEach(s -> {
            BoundaryFaces boundary = terms.get(s).boundary;
            BlockRows rows = matrix.rows(s);
            terms.get(s).findLoad(rate, history[s], time, load[s], null);
            if (balanced) {
                terms.get(s).findRestLevels(history[s], sweeps.restLevels(s));
            }
            if (newMatrix) {
                rows.renew(c -> assembleRow(s, c));
                boundary.forEachCell(rows::assemble);
                if (boundary.count() > 0) {
                    boundary.addBlocks(rows.values(), rows.diagonalAt(1));
                }
                boundary.forEachCell(rows::finish);
            }
        });
    }

    /**
     * Also gives the row Young's best factor of relaxation, for a Jacobi rate of one less the share of storage in its diagonal
     * block. Advection makes the eigenvalues complex, and calls for a smaller factor.
     */
    private void assembleRow(int s, int c) {

        BlockRows rows = matrix.rows(s);
        assemblers.get(s).assemble(c, cells.get(s).reaction(c, rate));
        int n = domain.nodes();
        Connections connections = domain.connections(s);
        double[] values = rows.values();
        double total = 0;
        for (int e = rows.diagonalAt(c), end = e + n * n; e < end; e++) {
            total += values[e];
        }
        double carried = 0;
        for (int k = connections.first(c), end = connections.end(c); k < end; k++) {
            carried += 0.5 * Math.abs(outward[s][k]);
        }
        double rho = Math.max(0, 1 - (rate * cells.get(s).capacityOf(c) + SKEW_WEIGHT * carried) / total);
        sweeps.setRelaxation(s, c, total > 0 ? Math.min(LARGEST_RELAXATION, 2 / (1 + Math.sqrt(1 - rho * rho))) : 1);
    }

    @Override
    public List<InverseDiagonal> inverseDiagonals() {
        return inverseDiagonals;
    }

    @Override
    public ProjectedSor smoother() {
        return sweeps;
    }

    @Override
    ReducedPreconditioner newFactors() {
        return new BlockIlu(matrix);
    }

    @Override
    public ReducedPreconditioner multigrid() {
        if (vertices == null) {
            vertices = new Vertices(domain);
        }
        int size = domain.nodes() * domain.nodes();
        VertexMatrix coarse = new VertexMatrix(vertices, domain.nodes());
        coarse.assemble((blocks, s) -> {
            RowAssembler assembler =
                    BrickVolumeAssembler.orGeneral(cells.get(s), VolumeAssembler.Stabilisation.STREAMLINE, blocks);
            for (int c = 0; c < domain.owned(s); c++) {
                assembler.assemble(c, cells.get(s).reaction(c, rate));
            }
            terms.get(s).boundary.addBlocks(blocks, size);
        });
        return new ContinuousCoarseSpace(matrix, incompleteFactors(), vertices, coarse.matrix());
    }

    /**
     * Writes, for each connection between cells, the part of its outward solute rate that comes from the neighbour's values. The
     * scheme is conservative, so the rest is the negative of the same part as the neighbour sees it.
     *
     * @param atRest gets 1 for each cell, ghosts too, whose row was never needed and so has no rates; else 0
     */
    public void neighbourRates(double[][] concentration, double[][] rates, double[][] atRest) {
        int n = domain.nodes();

        domain.cells().forEachWithGhosts(concentration, n, s -> {
            Connections connections = domain.connections(s);
            BlockRows rows = matrix.rows(s);
            for (int c = 0; c < rows.count(); c++) {
                atRest[s][c] = rows.isAssembled(c) ? 0 : 1;
                for (int j = 0, k = connections.first(c); j < connections.perCell() && rows.isAssembled(c); j++, k++) {
                    int other = connections.neighbour(k);
                    if (other >= 0) {
                        rates[s][k] = rows.sideSum(c, j, concentration[s], other * n);
                    }
                }
            }
        });
        domain.cells().exchange(atRest, 1);
    }
}
