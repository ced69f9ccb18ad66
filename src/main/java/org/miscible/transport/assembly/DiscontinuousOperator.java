package org.miscible.transport.assembly;

import java.util.List;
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
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.linalg.block.BlockRows;
import org.miscible.linalg.block.CubeRows;
import org.miscible.linalg.block.DenseRows;
import org.miscible.linalg.block.SquareRows;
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

    /** A cell moves with its line if the ties along that are this many times as strong as all else in its row. */
    private static final double TIGHT = 10;

    private static final double[] ONES = {1, 1, 1, 1, 1, 1, 1, 1};

    private final BlockMatrix matrix;
    private final List<InverseDiagonal> inverseDiagonals;
    private final List<RowAssembler> assemblers;
    private final ProjectedSor sweeps;

    private final OptionalInt thinAxis;
    private final double[][] outward;

/** The subdomains whose direction of sweeping has been chosen for this matrix. */
private final boolean[] directed;


    /** Whether the velocity balances in every cell, so that a uniform concentration stays as it is. */
    private final boolean balanced;

    /** Of the solute that was assembled last, for the blocks of the boundary. */
    private List<SoluteTerms> terms = List.of();

    private double assembledAt = Double.NaN;
    private @Nullable Vertices vertices;

    DiscontinuousOperator(Model model, Domain domain, FlowField flow) {
        super(model, domain, flow);
        VectorSpace space = new VectorSpace(domain.cells(), domain.nodes());
        outward = flow.outward();
directed = new boolean[domain.subdomains().count()];
        balanced = flow.isBalanced() && model.transport().scheme().advection();
        boolean grid = balanced && model.suitsGridAssembly();
        IntFunction<int[]> neighbours = s -> domain.connections(s).neighbour();
        matrix = grid
                ? BlockMatrix.ofGrid(
                        space, neighbours, model.transport().scheme().penalty())
                : BlockMatrix.dense(space, domain.mesh().connectionsOfCell(), neighbours);
        assemblers = domain.subdomains().map(s -> assemblerOf(matrix.rows(s), cells.get(s)));
        inverseDiagonals = domain.subdomains().map(matrix::inverseDiagonal);
        thinAxis = grid ? domain.mesh().grid().orElseThrow().thinAxis() : OptionalInt.empty();
        sweeps = new ProjectedSor(matrix, thinAxis);
    }

    private static RowAssembler assemblerOf(BlockRows rows, CellTerms cells) {
        if (rows instanceof CubeRows cubes) {
            return new CubeAssembler(cubes, cells);
        }
        return rows instanceof SquareRows squares ? new SquareAssembler(squares, cells) : new GeneralAssembler((DenseRows) rows, cells);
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
                directed[s] = false;
rows.renew(c -> assembleRow(s, c));
            } else if (newStep) {
                rows.forgetUse();
            }
            if (model.transport().scheme().strong()) {
                // Assembling a row later would free its constrained unknowns.
                boundary.forEachCell(rows::assemble);
            }
        });
    }

    /**
     * Also gives the row Young's best factor of relaxation, for a Jacobi rate of one less the share of storage in its diagonal
     * block. Advection makes the eigenvalues complex, and calls for a smaller factor.
     */
    private void assembleRow(int s, int c) {

        BlockRows rows = matrix.rows(s);
        if (!directed[s]) {
directed[s] = true;
sweeps.setBackward(s, flowToLaterCells(s) < 0);
}
assemblers.get(s).assemble(c, cells.get(s).reaction(c, rate));
        int n = domain.nodes();
        Connections connections = domain.connections(s);
        double[] values = rows.values(c);
        terms.get(s).boundary.addBlock(c, values, rows.diagonalAt(c));
        double total = 0;
        for (int e = rows.diagonalAt(c), end = e + n * n; e < end; e++) {
            total += values[e];
        }
        double carried = 0;
        for (int k = connections.first(c), end = connections.end(c); k < end; k++) {
            carried += 0.5 * Math.abs(outward[s][k]);
        }
        double tied = thinAxis.isPresent() ? ties(rows, c, thinAxis.getAsInt()) : 0;
        boolean inLine = tied > TIGHT * (total - tied);
        total -= inLine ? tied : 0;
        double rho = Math.max(0, 1 - (rate * cells.get(s).capacityOf(c) + SKEW_WEIGHT * carried) / total);
        sweeps.setRelaxation(
                s, c, total > 0 ? Math.min(LARGEST_RELAXATION, 2 / (1 + Math.sqrt(1 - rho * rho))) : 1, inLine);
    }

    /** The net rate from cells to those after them in a subdomain. */
private double flowToLaterCells(int s) {
Connections connections = domain.connections(s);
double sum = 0;
for (int c = 0, owned = domain.owned(s); c < owned; c++) {
for (int k = connections.first(c), end = connections.end(c); k < end; k++) {
sum += connections.neighbour(k) > c && connections.neighbour(k) < owned ? outward[s][k] : 0;
}
}
return sum;
}

/** The part of the sum of a diagonal block that ties the cell to its neighbours along an axis, within the subdomain. */
    private static double ties(BlockRows rows, int c, int axis) {
        double sum = 0;
        for (int side = 2 * axis; side < 2 * axis + 2; side++) {
            int other = rows.columns()[c * rows.width() + 1 + side];
            sum -= other != c && other < rows.count() ? rows.sideSum(c, side, ONES, 0) : 0;
        }
        return sum;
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
