package org.miscible.transport.assembly;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.Smoother;
import org.miscible.bounds.sweeps.ProjectedGaussSeidel;
import org.miscible.fem.VertexMatrix;
import org.miscible.flow.FlowField;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.Operator;
import org.miscible.linalg.ReducedPreconditioner;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.multigrid.SparsePreconditioner;
import org.miscible.linalg.multigrid.WideMultigrid;
import org.miscible.linalg.sparse.Csr;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.domain.Vertices;
import org.miscible.model.Model;
import org.miscible.model.settings.Scheme;
import org.miscible.model.settings.SolverChoice;
import org.miscible.transport.assembly.VolumeAssembler.Stabilisation;
import org.miscible.transport.terms.SoluteTerms;

/** The matrix of continuous Galerkin or SUPG elements: a row for each vertex. */
public final class ContinuousOperator extends TransportOperator {
    /** Projected sweeps between two linear solves. They are few where each costs as much as a cycle, and gains less. */
    private static final int SWEEPS = 6;

    private static final int FEW_SWEEPS = 2;

    private final Stabilisation stabilisation;
    private final Vertices vertices;
    private final VectorSpace space;
    private final VertexMatrix matrix;

    /** For the load alone. */
    private final List<VolumeAssembler> upwinding;

    /** Whether {@link WideMultigrid} is used. The paper's solvers keep a symmetric cycle. */
    private final boolean wide;

    private final int blockSize;
    private final double[][] nodalLoad;

    private final List<InverseDiagonal> inverseDiagonals;

    /** Of the current matrix, once it has been needed. */
    private @Nullable ReducedPreconditioner multigrid;

    ContinuousOperator(Model model, Domain domain, FlowField flow) {
        super(model, domain, flow);
        int n = domain.nodes();
        blockSize = n * n;
        Scheme scheme = model.transport().scheme();
        stabilisation =
                scheme.kind() == Scheme.Kind.SUPG && scheme.advection() ? Stabilisation.SUPG : Stabilisation.NONE;
        vertices = new Vertices(domain);
        space = new VectorSpace(vertices.layout(), 1);
        matrix = new VertexMatrix(vertices, n);
        wide = model.transport().solver() == SolverChoice.AUTO && WideMultigrid.suits(matrix.matrix());
        upwinding = domain.subdomains().map(s -> new VolumeAssembler(cells.get(s), stabilisation, new double[0], 0));
        nodalLoad = domain.cells().newVector(n);
        inverseDiagonals = domain.subdomains().map(s -> new InverseDiagonal(space.length(s)));
    }

    @Override
    public VectorSpace space() {
        return space;
    }

    @Override
    void assemble(boolean newMatrix, List<SoluteTerms> terms, double[][] history, double time, double[][] load) {
        domain.subdomains().forEach(s -> {
            SoluteTerms.CellVisitor upwind = stabilisation == Stabilisation.NONE
                    ? null
                    : (c, density, brought) -> upwinding.get(s).stabiliseLoad(c, density, brought, nodalLoad[s]);
            terms.get(s).findLoad(rate, history[s], time, nodalLoad[s], upwind);
        });
        vertices.sum(nodalLoad, load);
        if (newMatrix) {
            multigrid = null;
            matrix.assemble((blocks, s) -> {
                RowAssembler assembler = BrickVolumeAssembler.orGeneral(cells.get(s), stabilisation, blocks);
                for (int c = 0; c < domain.owned(s); c++) {
                    assembler.assemble(c, cells.get(s).reaction(c, rate));
                }
                terms.get(s).boundary.addBlocks(blocks, blockSize);
            });
            domain.subdomains().forEach(s -> {
                Csr part = matrix.matrix().parts().get(s);
                for (int i = 0; i < part.rows(); i++) {
                    inverseDiagonals.get(s).setFromEntry(i, scaleOfRow(part, i));
                }
            });
        }
    }

    /** The diagonal entry; but pure advection leaves that at zero, and then a small part of the row's size. */
    private static double scaleOfRow(Csr part, int i) {
        double size = 0;
        for (int k = part.start()[i]; k < part.start()[i + 1]; k++) {
            size += Math.abs(part.value()[k]);
        }
        return Math.max(part.value()[part.find(i, i)], 0.01 * size);
    }

    @Override
    public Operator matrix() {
        return matrix.matrix();
    }

    @Override
    public List<InverseDiagonal> inverseDiagonals() {
        return inverseDiagonals;
    }

    @Override
    public void pick(double[][] nodal, double[][] x) {
        vertices.pick(nodal, x);
    }

    @Override
    public void sum(double[][] nodal, double[][] x) {
        vertices.sum(nodal, x);
    }

    @Override
    public void spread(double[][] x, double[][] nodal) {
        vertices.spread(x, nodal);
    }

    @Override
    public Smoother smoother() {
        return new ProjectedGaussSeidel(matrix.matrix(), wide && model.timing() == null ? FEW_SWEEPS : SWEEPS);
    }

    @Override
    ReducedPreconditioner newFactors() {
        return new SparsePreconditioner(matrix.matrix(), false);
    }

    @Override
    public ReducedPreconditioner multigrid() {
        if (multigrid == null) {
            multigrid = wide ? new WideMultigrid(matrix.matrix()) : new SparsePreconditioner(matrix.matrix(), true);
        }
        return multigrid;
    }

    /** Each vertex takes the weighted mean of its nodes. */
    @Override
    public void project(double[][] nodal) {
        double[][] load = space.create();
        double[][] first = space.create();
        vertices.pick(nodal, first);
        vertices.spread(first, nodalLoad);
        // Averaging the differences from the first node leaves a field that is continuous already as it is.
        domain.subdomains().forEach(s -> {
            for (int i = 0; i < cells.get(s).capacity.length; i++) {
                nodalLoad[s][i] = cells.get(s).capacity[i] * (nodal[s][i] - nodalLoad[s][i]);
            }
        });
        vertices.sum(nodalLoad, load);
        double[][] weight = space.create();
        vertices.sum(domain.subdomains().arrays(s -> cells.get(s).capacity), weight);
        domain.subdomains().forEach(s -> {
            for (int v = 0; v < space.length(s); v++) {
                first[s][v] += load[s][v] / weight[s][v];
            }
        });
        vertices.spread(first, nodal);
    }
}
