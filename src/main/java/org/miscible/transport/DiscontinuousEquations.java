package org.miscible.transport;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.Box;
import org.miscible.bounds.VariationalInequality;
import org.miscible.bounds.sweeps.ProjectedSor;
import org.miscible.fem.VertexMatrix;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.ReducedPreconditioner;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.block.BlockIlu;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.linalg.block.BlockRows;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.domain.Vertices;
import org.miscible.model.Model;
import org.miscible.model.Scheme;

/** The equations of discontinuous Galerkin elements: a block row for each cell. */
final class DiscontinuousEquations implements Equations {
    private static final double SKEW_WEIGHT = 0.35;
    private static final double LARGEST_RELAXATION = 1.7;

    private final Domain domain;
    private final List<CellTerms> terms;
    private final Sources sources;
    private final BlockMatrix matrix;
    private final List<InverseDiagonal> inverseDiagonals;
    private final List<RowAssembler> assemblers;
    private final ProjectedSor sweeps;
    private final double[][] load;
    private final double[][] outward;

    /** Whether the velocity balances in every cell, so that a uniform concentration stays as it is. */
    private final boolean balanced;

    private double rate;
    private @Nullable BlockIlu factors;
    private @Nullable Vertices vertices;

    DiscontinuousEquations(Model model, Domain domain, Velocity velocity, List<CellTerms> terms) {
        this.domain = domain;
        this.terms = terms;
        sources = velocity.sources();
        VectorSpace space = new VectorSpace(domain.cells(), domain.shape().nodes());
        outward = velocity.outward();
        Scheme scheme = model.transport().scheme();
        balanced = velocity instanceof FaceFluxes && scheme.advection();
        boolean grid = balanced && model.suitsGridAssembly();
        matrix = grid
                ? BlockMatrix.ofGrid(space, domain::neighbours)
                : BlockMatrix.dense(space, domain.shape().sides(), domain::neighbours);
        assemblers = domain.subdomains().map(s -> {
            BlockRows rows = matrix.rows(s);
            if (!grid) {
                return new GeneralAssembler(rows, s, domain.patch(s), scheme, sources, terms.get(s)::newProbe);
            }
            Dispersion dispersion = terms.get(s).dispersion();
            return domain.shape().dimension() == 3
                    ? new CubeAssembler(rows, domain, s, scheme, velocity, dispersion)
                    : new SquareAssembler(rows, domain, s, scheme, velocity, dispersion);
        });
        inverseDiagonals = domain.subdomains().map(matrix::inverseDiagonal);
        sweeps = new ProjectedSor(matrix);
        load = space.createOwned();
    }

    BlockMatrix matrix() {
        return matrix;
    }

    @Override
    public VectorSpace space() {
        return matrix.space();
    }

    @Override
    public void assemble(boolean newMatrix, double rate, double[][] history, double time) {
        this.rate = rate;
        domain.subdomains().forEach(s -> {
            CellTerms cells = terms.get(s);
            BlockRows rows = matrix.rows(s);
            cells.assemble(null, rate, history[s], time, load[s]);
            if (balanced) {
                cells.findRestLevels(history[s], sweeps.restLevels(s));
            }
            if (newMatrix) {
                rows.renew(c -> assembleRow(s, c));
                cells.boundary.forEachCell(rows::assemble);
                if (cells.boundary.count() > 0) {
                    cells.boundary.addBlocks(rows.values(), rows.diagonalAt(1));
                }
                cells.boundary.forEachCell(rows::finish);
            }
        });
    }

    /**
     * Also gives the row Young's best factor of relaxation, for a Jacobi rate of one less the share of storage in its diagonal
     * block. Advection makes the eigenvalues complex, and calls for a smaller factor.
     */
    private void assembleRow(int s, int c) {
        CellTerms cells = terms.get(s);
        BlockRows rows = matrix.rows(s);
        assemblers.get(s).assemble(c, cells.reaction(c, rate));
        int n = domain.shape().nodes();
        int sides = domain.shape().sides();
        double[] values = rows.values();
        double total = 0;
        for (int e = rows.diagonalAt(c), end = e + n * n; e < end; e++) {
            total += values[e];
        }
        double carried = 0;
        for (int k = c * sides; k < (c + 1) * sides; k++) {
            carried += 0.5 * Math.abs(outward[s][k]);
        }
        double rho = Math.max(0, 1 - (rate * cells.capacityOf(c) + SKEW_WEIGHT * carried) / total);
        sweeps.setRelaxation(s, c, total > 0 ? Math.min(LARGEST_RELAXATION, 2 / (1 + Math.sqrt(1 - rho * rho))) : 1);
    }

    @Override
    public VariationalInequality within(Box box) {
        return new VariationalInequality(space(), matrix, inverseDiagonals, load, box);
    }

    @Override
    public ProjectedSor smoother() {
        return sweeps;
    }

    @Override
    public ReducedPreconditioner incompleteFactors() {
        if (factors == null) {
            factors = new BlockIlu(matrix);
        }
        return factors;
    }

    @Override
    public ReducedPreconditioner multigrid() {
        if (vertices == null) {
            vertices = new Vertices(domain);
        }
        int size = domain.shape().nodes() * domain.shape().nodes();
        VertexMatrix coarse = new VertexMatrix(vertices, domain.shape().nodes());
        domain.subdomains().forEach(s -> {
            CellTerms cells = terms.get(s);
            RowAssembler assembler = new VolumeAssembler(
                    cells.newProbe(), VolumeAssembler.Stabilisation.STREAMLINE, sources, s, coarse.blocks(s), size);
            for (int c = 0; c < domain.patch(s).owned(); c++) {
                assembler.assemble(c, cells.reaction(c, rate));
            }
            cells.boundary.addBlocks(coarse.blocks(s), size);
        });
        coarse.assemble();
        return new ContinuousCoarseSpace(matrix, incompleteFactors(), vertices, coarse.matrix());
    }

    /**
     * Writes, for each shared side, the part of its outward solute rate that comes from the neighbour's values. The
     * scheme is conservative, so the rest is the negative of the same part as the neighbour sees it.
     *
     * @param atRest gets 1 for each cell, ghosts too, whose row was never needed and so has no rates; else 0
     */
    void neighbourRates(double[][] concentration, double[][] rates, double[][] atRest) {
        int n = domain.shape().nodes();
        int sides = domain.shape().sides();
        domain.cells().forEachWithGhosts(concentration, n, s -> {
            int[] neighbour = domain.patch(s).neighbour();
            BlockRows rows = matrix.rows(s);
            for (int c = 0; c < rows.count(); c++) {
                atRest[s][c] = rows.isAssembled(c) ? 0 : 1;
                for (int side = 0; side < sides && rows.isAssembled(c); side++) {
                    int other = neighbour[c * sides + side];
                    if (other >= 0) {
                        rates[s][c * sides + side] = rows.sideSum(c, side, concentration[s], other * n);
                    }
                }
            }
        });
        domain.cells().exchange(atRest, 1);
    }
}
