package org.miscible.transport.assembly;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.sweeps.ProjectedSor;
import org.miscible.fem.VertexMatrix;
import org.miscible.flow.FlowField;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.ReducedPreconditioner;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.block.BlockIlu;
import org.miscible.linalg.block.BlockLines;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.linalg.block.BlockRows;
import org.miscible.linalg.block.CubeRows;
import org.miscible.linalg.block.DenseRows;
import org.miscible.linalg.block.SquareRows;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.domain.Vertices;
import org.miscible.model.Model;
import org.miscible.transport.assembly.polyhedra.PolyhedronRows;
import org.miscible.transport.assembly.polyhedra.Stacks;
import org.miscible.transport.terms.BoundaryFaces;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.SoluteTerms;
import org.miscible.transport.terms.Uptake;

/** The matrix of discontinuous Galerkin elements: a block row for each cell. */
public final class DiscontinuousOperator extends TransportOperator {
    private final BlockMatrix matrix;
    private final List<InverseDiagonal> inverseDiagonals;
    private final List<RowAssembler> assemblers;
    private final ProjectedSor sweeps;

    private final List<SweepTuning> tunings;

    /** Whether the velocity balances in every cell, so that a uniform concentration stays as it is. */
    private final boolean balanced;

    /** Of the solute that was assembled last, for the blocks of the boundary. */
    private List<SoluteTerms> terms = List.of();

    private double assembledAt = Double.NaN;
    private @Nullable Vertices vertices;
    private @Nullable ReducedPreconditioner multigrid;

    DiscontinuousOperator(Model model, Domain domain, FlowField flow) {
        super(model, domain, flow);
        VectorSpace space = new VectorSpace(domain.cells(), domain.nodes());
        balanced = flow.isBalanced() && model.transport().scheme().advection();
        boolean grid = balanced && model.suitsGridAssembly();
        IntFunction<int[]> neighbours = s -> domain.connections(s).neighbour();
        matrix = grid
                ? BlockMatrix.ofGrid(
                        space, neighbours, model.transport().scheme().penalty())
                : BlockMatrix.dense(
                        space, domain.mesh().connectionsOfCell(), domain.shape().sides(), neighbours);
        assemblers = domain.subdomains().map(s -> assemblerOf(matrix.rows(s), cells.get(s)));
        inverseDiagonals = domain.subdomains().map(matrix::inverseDiagonal);
        OptionalInt thinAxis = grid ? domain.mesh().grid().orElseThrow().thinAxis() : OptionalInt.empty();
        List<Optional<BlockLines.Lines>> lines =
                domain.subdomains().map(s -> Stacks.in(domain.mesh(), domain.patch(s), thinAxis));
        sweeps = new ProjectedSor(matrix, s -> lines.get(s).orElse(null));
        tunings = domain.subdomains()
                .map(s -> new SweepTuning(
                        sweeps, s, matrix.rows(s), cells.get(s), lines.get(s).orElse(null)));
    }

    private RowAssembler assemblerOf(BlockRows rows, CellTerms cells) {
        if (rows instanceof CubeRows cubes) {
            return new CubeAssembler(cubes, cells);
        }
        if (rows instanceof DenseRows dense && balanced && PolyhedronRows.suits(model)) {
            return new PolyhedronRows(dense, cells)::assemble;
        }
        return rows instanceof SquareRows squares
                ? new SquareAssembler(squares, cells)
                : new GeneralAssembler((DenseRows) rows, cells);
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
        boolean newStep = time != assembledAt;
        assembledAt = time;
        multigrid = newMatrix ? null : multigrid;
        domain.subdomains().forEach(s -> {
            BoundaryFaces boundary = terms.get(s).boundary;
            BlockRows rows = matrix.rows(s);
            boolean zeros = arrays.isZeros(load[s]);
            if (!zeros || !terms.get(s).isUnloaded(time)) {
                load[s] = zeros ? new double[load[s].length] : load[s];
                terms.get(s).findLoad(rate, history[s], time, load[s], null);
            }
            if (balanced) {
                terms.get(s).findRestLevels(history[s], sweeps.restLevels(s));
            }
            if (newMatrix) {

                rows.renew(c -> assembleRow(s, c));
            } else if (newStep) {
                rows.forgetUse();
            }
            // Assembling a row later would free its constrained unknowns.
            cells.get(s).held.forEachHeld(rows::assemble);
            if (model.transport().scheme().strong()) {
                boundary.forEachCell(rows::assemble);
            }
        });
    }

    private void assembleRow(int s, int c) {
        BlockRows rows = matrix.rows(s);
        assemblers.get(s).assemble(c, cells.get(s).reaction(c, rate));
        terms.get(s).boundary.addBlock(c, rows.values(c), rows.diagonalAt(c));
        CellTerms own = cells.get(s);
        if (own.uptake != null) {
            own.uptake.findMixing(c, rows.values(c), rows.diagonalAt(c), own.reaction(c, rate) * own.diagonalShare(c));
            own.uptake.addToDiagonal(c, rows.values(c), rows.diagonalAt(c));
        }
        tunings.get(s).tune(c, rate);
    }

    @Override
    public List<InverseDiagonal> inverseDiagonals() {
        return inverseDiagonals;
    }

    @Override
    public boolean isIdle(int s) {
        return matrix.rows(s).isUnused();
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
        if (multigrid == null) {
            multigrid = newMultigrid();
        }
        return multigrid;
    }

    private ReducedPreconditioner newMultigrid() {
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
            Uptake uptake = cells.get(s).uptake;
            for (int c = 0; c < domain.owned(s) && uptake != null; c++) {
                uptake.addToDiagonal(c, blocks, c * size);
            }
        });
        return new ContinuousCoarseSpace(matrix, incompleteFactors(), vertices, coarse.matrix());
    }

    /**
     * Writes, for each connection between cells, a part of its outward solute rate. The scheme is conservative, so the rest is the
     * negative of the part that the neighbour has.
     *
     * @param atRest gets 1 for each cell, ghosts too, whose row was never needed and so has no rates; else 0
     */
    public void findHalfFluxes(double[][] concentration, double[][] rates, double[][] atRest) {
        domain.cells().forEachWithGhosts(concentration, domain.nodes(), s -> {
            Connections connections = domain.connections(s);
            BlockRows rows = matrix.rows(s);
            for (int c = 0; c < rows.count(); c++) {
                atRest[s][c] = rows.isUsed(c) ? 0 : 1;
                if (rows.isUsed(c)) {
                    rows.halfFluxes(c, concentration[s], rates[s], connections.first(c));
                }
            }
        });
        domain.cells().exchange(atRest, 1);
    }
}
