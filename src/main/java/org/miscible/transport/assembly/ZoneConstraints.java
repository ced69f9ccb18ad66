package org.miscible.transport.assembly;

import java.util.Arrays;
import java.util.List;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.VectorSpace;
import org.miscible.transport.terms.HeldCells;
import org.miscible.transport.terms.SoluteTerms;

/**
 * Held zones. Each node of a held cell has equal lower and upper bounds, which is to say that it is constrained. Its multiplier,
 * the residual of its equation, is the solute that the zone gives there.
 */
public abstract class ZoneConstraints {
    final TransportOperator operator;
    final List<SoluteTerms> terms;
    final int n;

    private ZoneConstraints(TransportOperator operator, List<SoluteTerms> terms) {
        this.operator = operator;
        this.terms = terms;
        n = operator.domain.nodes();
    }

    public static ZoneConstraints of(TransportOperator operator, List<SoluteTerms> terms, VectorSpace nodes) {
        return operator instanceof DiscontinuousOperator
                ? new OnNodes(operator, terms)
                : new OnVertices(operator, terms, nodes);
    }

    /** Gives the zones that are open from the start their concentrations, in a nodal field of the scheme's space. */
    public final void start(double[][] nodal) {
        // At a change a schedule still has its old value.
        double time = Math.nextUp(0.0);
        operator.followZones(time);
        setInitial(time, nodal);
    }

    abstract void setInitial(double time, double[][] nodal);

    /** Gives the held unknowns their values at the end of the assembled step, and takes them out of the solver's hands. */
    public abstract void apply(double time, double[][] x);

    /** Tells each held cell what its zone gives it. */
    public abstract void react(double[][] residual);

    /** Whether a zone has an unknown, as of the last {@link #apply}. */
    abstract boolean holds(int s, int unknown);

    final HeldCells held(int s) {
        return operator.cells.get(s).held;
    }

    final void fill(int s, double time, double[] nodal) {
        held(s).forEachHeld(time, value -> c -> Arrays.fill(nodal, c * n, (c + 1) * n, value));
    }

    /** Books the sum over each held cell's nodes. An empty array stands for zeros. */
    final void book(int s, double[] nodal) {
        double[] gains = terms.get(s).heldGain;
        Arrays.fill(gains, 0);
        held(s).forEachHeld(c -> {
            for (int i = c * n; i < (c + 1) * n && nodal.length > 0; i++) {
                gains[c] += nodal[i];
            }
        });
    }

    /** Each node is an unknown, and only the zones' own cells are visited. */
    private static final class OnNodes extends ZoneConstraints {
        OnNodes(TransportOperator operator, List<SoluteTerms> terms) {
            super(operator, terms);
        }

        @Override
        void setInitial(double time, double[][] nodal) {
            operator.domain.subdomains().forEach(s -> fill(s, time, nodal[s]));
        }

        @Override
        public void apply(double time, double[][] x) {
            operator.domain.subdomains().forEach(s -> {
                fill(s, time, x[s]);
                InverseDiagonal inverseDiagonal = operator.inverseDiagonals().get(s);
                held(s).forEachHeld(c -> {
                    for (int i = c * n; i < (c + 1) * n; i++) {
                        inverseDiagonal.constrain(i);
                    }
                });
            });
        }

        @Override
        public void react(double[][] residual) {
            operator.domain.subdomains().forEach(s -> book(s, residual[s]));
        }

        @Override
        boolean holds(int s, int unknown) {
            return held(s).holds(unknown / n);
        }
    }

    /** The held cells around a vertex share its residual equally. Where two zones meet, it takes the mean of those cells. */
    private static final class OnVertices extends ZoneConstraints {
        private final VectorSpace nodes;

        /** For each vertex, the held cells around it. */
        private final double[][] count;

        private final double[][] vertices;
        private final double[][] nodal;

        OnVertices(TransportOperator operator, List<SoluteTerms> terms, VectorSpace nodes) {
            super(operator, terms);
            this.nodes = nodes;
            count = operator.space().create();
            vertices = operator.space().create();
            nodal = nodes.create();
        }

        private void set(double time, double[][] x) {
            nodes.clear(nodal);
            nodes.subdomains().forEach(s -> held(s).forEachHeld(c -> Arrays.fill(nodal[s], c * n, (c + 1) * n, 1)));
            operator.sum(nodal, count);
            nodes.subdomains().forEach(s -> fill(s, time, nodal[s]));
            operator.sum(nodal, vertices);
            nodes.subdomains().forEach(s -> {
                for (int v = 0; v < operator.space().length(s); v++) {
                    x[s][v] = holds(s, v) ? vertices[s][v] / count[s][v] : x[s][v];
                }
            });
        }

        @Override
        void setInitial(double time, double[][] field) {
            double[][] x = operator.space().create();
            operator.pick(field, x);
            set(time, x);
            operator.spread(x, field);
        }

        @Override
        public void apply(double time, double[][] x) {
            set(time, x);
            nodes.subdomains().forEach(s -> {
                for (int v = 0; v < operator.space().length(s); v++) {
                    if (holds(s, v)) {
                        operator.inverseDiagonals().get(s).constrain(v);
                    }
                }
            });
        }

        @Override
        public void react(double[][] residual) {
            nodes.subdomains().forEach(s -> {
                for (int v = 0; v < operator.space().length(s); v++) {
                    vertices[s][v] = holds(s, v) ? residual[s][v] / count[s][v] : 0;
                }
            });
            operator.spread(vertices, nodal);
            nodes.subdomains().forEach(s -> book(s, nodal[s]));
        }

        @Override
        boolean holds(int s, int unknown) {
            return count[s][unknown] > 0;
        }
    }
}
