package org.miscible.transport.assembly;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.miscible.linalg.VectorSpace;
import org.miscible.transport.terms.BoundaryFaces;
import org.miscible.transport.terms.SoluteTerms;

/**
 * Strong Dirichlet conditions. The matrix stays whole: a constrained unknown just keeps its value, and its residual is the
 * solute that the boundary supplies there. Where faces with different values meet, it takes their mean by area.
 */
public final class DirichletConstraints {
    private final TransportOperator operator;
    private final List<SoluteTerms> terms;
    private final VectorSpace nodes;

    /** For each unknown, the area of the Dirichlet faces that it lies on. */
    private final double[][] area;

    private final double[][] unknowns;
    private final double[][] nodal;

    public DirichletConstraints(TransportOperator operator, List<SoluteTerms> terms, VectorSpace nodes) {
        this.operator = operator;
        this.terms = terms;
        this.nodes = nodes;
        area = operator.space().create();
        unknowns = operator.space().create();
        nodal = nodes.create();
        nodes.subdomains().forEach(s -> {
            BoundaryFaces boundary = terms.get(s).boundary;
            boundary.forEachDirichletNode((f, node, size, corners, corner) -> nodal[s][node] += size);
        });
        operator.sum(nodal, area);
    }

    /** Gives the constrained unknowns their values at a time, and takes them out of the solver's hands. */
    public void apply(double time, double[][] x) {
        nodes.clear(nodal);
        nodes.subdomains().forEach(s -> {
            BoundaryFaces boundary = terms.get(s).boundary;
            boundary.forEachDirichletNode((f, node, size, corners, corner) -> nodal[s][node] += size
                    * Objects.requireNonNull(boundary.condition(f).concentration())
                            .at(corners, corner, time));
        });
        operator.sum(nodal, unknowns);
        nodes.subdomains().forEach(s -> {
            for (int i = 0; i < operator.space().length(s); i++) {
                if (area[s][i] > 0) {
                    x[s][i] = unknowns[s][i] / area[s][i];
                    operator.inverseDiagonals().get(s).constrain(i);
                }
            }
        });
    }

    /** Shares the constrained unknowns' residuals out among their faces, but for those that a zone has taken over. */
    public void react(double[][] residual, @Nullable ZoneConstraints zones) {
        nodes.subdomains().forEach(s -> {
            for (int i = 0; i < unknowns[s].length; i++) {
                boolean own = area[s][i] > 0 && (zones == null || !zones.holds(s, i));
                unknowns[s][i] = own ? residual[s][i] / area[s][i] : 0;
            }
        });
        operator.spread(unknowns, nodal);
        nodes.subdomains().forEach(s -> terms.get(s).boundary.setReactions(nodal[s]));
    }
}
