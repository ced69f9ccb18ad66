package org.miscible.transport;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.miscible.bounds.Box;
import org.miscible.linalg.VectorSpace;

/**
 * Strong Dirichlet conditions. The matrix stays whole: a constrained unknown just keeps its value, and its residual is the
 * solute that the boundary supplies there. Where faces with different values meet, it takes their mean by area.
 */
final class DirichletConstraints {
    private final Equations equations;
    private final List<CellTerms> terms;
    private final VectorSpace nodes;

    /** For each unknown, the area of the Dirichlet faces that it lies on. */
    private final double[][] area;

    private final double[][] unknowns;
    private final double[][] nodal;

    DirichletConstraints(Equations equations, List<CellTerms> terms, VectorSpace nodes) {
        this.equations = equations;
        this.terms = terms;
        this.nodes = nodes;
        area = equations.space().create();
        unknowns = equations.space().create();
        nodal = nodes.create();
        nodes.subdomains()
                .forEach(s ->
                        terms.get(s).boundary.forEachPin((f, node, size, corners, corner) -> nodal[s][node] += size));
        equations.sum(nodal, area);
    }

    /** Gives the constrained unknowns their values at a time, and takes them out of the solver's hands. */
    void apply(double time, double[][] x) {
        nodes.clear(nodal);
        nodes.subdomains().forEach(s -> {
            BoundaryFaces boundary = terms.get(s).boundary;
            boundary.forEachPin((f, node, size, corners, corner) -> nodal[s][node] += size
                    * Objects.requireNonNull(boundary.condition(f).concentration())
                            .at(corners, corner, time));
        });
        equations.sum(nodal, unknowns);
        nodes.subdomains().forEach(s -> {
            for (int i = 0; i < equations.space().length(s); i++) {
                if (area[s][i] > 0) {
                    x[s][i] = unknowns[s][i] / area[s][i];
                    equations.within(Box.UNBOUNDED).inverseDiagonal(s).constrain(i);
                }
            }
        });
    }

    /** Shares the constrained unknowns' residuals out among their faces. */
    void react(double[][] residual) {
        nodes.subdomains()
                .forEach(s -> Arrays.setAll(unknowns[s], i -> area[s][i] > 0 ? residual[s][i] / area[s][i] : 0));
        equations.spread(unknowns, nodal);
        nodes.subdomains().forEach(s -> terms.get(s).boundary.setReactions(nodal[s]));
    }
}
