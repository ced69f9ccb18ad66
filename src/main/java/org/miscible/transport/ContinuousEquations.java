package org.miscible.transport;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.Box;
import org.miscible.bounds.Smoother;
import org.miscible.bounds.VariationalInequality;
import org.miscible.bounds.sweeps.ProjectedGaussSeidel;
import org.miscible.fem.VertexMatrix;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.ReducedPreconditioner;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.multigrid.SparsePreconditioner;
import org.miscible.linalg.sparse.Csr;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.domain.Vertices;
import org.miscible.model.Model;
import org.miscible.model.Scheme;

/** The equations of continuous Galerkin or SUPG elements: a row for each vertex. */
final class ContinuousEquations implements Equations {
    private final Domain domain;
    private final List<CellTerms> terms;
    private final boolean stabilised;
    private final Vertices vertices;
    private final VectorSpace space;
    private final VertexMatrix matrix;
    private final List<RowAssembler> assemblers;
    private final int blockSize;
    private final double[][] nodalLoad;
    private final double[][] load;
    private final List<InverseDiagonal> inverseDiagonals;
    private @Nullable ReducedPreconditioner factors;

    ContinuousEquations(Model model, Domain domain, Velocity velocity, List<CellTerms> terms) {
        this.domain = domain;
        this.terms = terms;
        int n = domain.shape().nodes();
        blockSize = n * n;
        stabilised = model.transport().scheme().kind() == Scheme.Kind.SUPG;
        vertices = new Vertices(domain);
        space = new VectorSpace(vertices.layout(), 1);
        matrix = new VertexMatrix(vertices, n);
        VolumeAssembler.Stabilisation stabilisation =
                stabilised ? VolumeAssembler.Stabilisation.SUPG : VolumeAssembler.Stabilisation.NONE;
        assemblers = domain.subdomains()
                .map(s -> new VolumeAssembler(
                        terms.get(s).newProbe(), stabilisation, velocity.sources(), s, matrix.blocks(s), blockSize));
        nodalLoad = domain.cells().newVector(n);
        load = space.create();
        inverseDiagonals = domain.subdomains().map(s -> new InverseDiagonal(space.length(s)));
    }

    @Override
    public VectorSpace space() {
        return space;
    }

    @Override
    public void assemble(boolean newMatrix, double rate, double[][] history, double time) {
        // SUPG's load is a by-product of its blocks.
        boolean blocks = newMatrix || stabilised;
        domain.subdomains().forEach(s -> {
            terms.get(s).assemble(blocks ? assemblers.get(s) : null, rate, history[s], time, nodalLoad[s]);
            if (newMatrix) {
                terms.get(s).boundary.addBlocks(matrix.blocks(s), blockSize);
            }
        });
        vertices.sum(nodalLoad, load);
        if (newMatrix) {
            matrix.assemble();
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
    public VariationalInequality within(Box box) {
        return new VariationalInequality(space, matrix.matrix(), inverseDiagonals, load, box);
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
        return new ProjectedGaussSeidel(matrix.matrix());
    }

    @Override
    public ReducedPreconditioner incompleteFactors() {
        if (factors == null) {
            factors = new SparsePreconditioner(matrix.matrix(), false);
        }
        return factors;
    }

    @Override
    public ReducedPreconditioner multigrid() {
        return new SparsePreconditioner(matrix.matrix(), true);
    }

    /** Makes a nodal field continuous without changing its mass: each vertex takes the weighted mean of its nodes. */
    void project(double[][] nodal) {
        double[][] first = space.create();
        vertices.pick(nodal, first);
        vertices.spread(first, nodalLoad);
        // Averaging the differences from the first node leaves a field that is continuous already as it is.
        domain.subdomains().forEach(s -> {
            for (int i = 0; i < terms.get(s).capacity.length; i++) {
                nodalLoad[s][i] = terms.get(s).capacity[i] * (nodal[s][i] - nodalLoad[s][i]);
            }
        });
        vertices.sum(nodalLoad, load);
        double[][] weight = space.create();
        vertices.sum(domain.subdomains().arrays(s -> terms.get(s).capacity), weight);
        domain.subdomains().forEach(s -> {
            for (int v = 0; v < space.length(s); v++) {
                first[s][v] += load[s][v] / weight[s][v];
            }
        });
        vertices.spread(first, nodal);
    }
}
