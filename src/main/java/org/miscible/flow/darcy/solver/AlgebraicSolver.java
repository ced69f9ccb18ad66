package org.miscible.flow.darcy.solver;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.assembly.Faces;
import org.miscible.flow.darcy.control.WellBores;
import org.miscible.linalg.multigrid.Amg;
import org.miscible.linalg.sparse.Csr;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;

/** {@link Amg} on the cells and the free bores of any mesh. Its aggregates follow the values at the first refresh. */
final class AlgebraicSolver implements TwoPointSolver {
    private final Domain domain;
    private final SchurGraph graph;
    private final WellBores bores;
    private final List<Part> parts;
    private final double[][] changed;
    private final double[][] load;
    private final double[][] solution;
    private @Nullable Amg amg;

    AlgebraicSolver(Domain domain, List<DarcyPatch> patches, SchurGraph graph, WellBores bores) {
        this.domain = domain;
        this.graph = graph;
        this.bores = bores;
        parts = domain.subdomains().map(s -> new Part(s, patches.get(s).faces));
        changed = graph.layout.newVector(1);
        load = graph.layout.newVector(1);
        solution = graph.layout.newVector(1);
    }

    @Override
    public void assemble(int s, double[] conductance) {
        parts.get(s).assemble(conductance, changed[s]);
    }

    @Override
    public void refresh() {
        double[] ofCompletions = bores.conductances();
        domain.subdomains().forEach(s -> {
            Csr rows = parts.get(s).rows;
            graph.joinBores(s, rows, ofCompletions);
            Arrays.fill(changed[s], domain.owned(s), rows.rows(), 1);
        });
        if (amg == null) {
            List<Csr> rows = domain.subdomains().map(s -> parts.get(s).rows);
            amg = Amg.ofConductances(new SparseMatrix(graph.layout, rows), COARSE_WEIGHT);
        } else {
            amg.refresh(changed);
        }
        domain.subdomains().forEach(s -> Arrays.fill(changed[s], 0));
    }

    @Override
    public void load(int s, double[] b) {
        System.arraycopy(b, 0, load[s], 0, domain.owned(s));
    }

    @Override
    public void solve(double[][] p) {
        Objects.requireNonNull(amg).apply(load, solution);
        domain.subdomains().forEach(s -> System.arraycopy(solution[s], 0, p[s], 0, domain.owned(s)));
    }

    /** One subdomain's rows. */
    private final class Part {
        final Csr rows;
        private final int[] diagonal;
        private final Faces faces;
        private final Connections connections;

        /** For each connection, its entry's place in the row. */
        private final byte[] entry;

        Part(int s, Faces faces) {
            this.faces = faces;
            connections = domain.connections(s);
            int[] neighbour = graph.neighbours(s);
            rows = graph.rows(s, neighbour);
            diagonal = rows.diagonalPositions();
            entry = new byte[neighbour.length];
            for (int k = 0; k < entry.length; k++) {
                int c = connections.cell(k);
                entry[k] = (byte) (neighbour[k] < 0 ? -1 : rows.find(c, neighbour[k]) - rows.start()[c]);
            }
        }

        void assemble(double[] conductance, double[] changed) {
            double[] value = rows.value();
            for (int c = 0; c < faces.cells; c++) {
                double sum = 0;
                boolean same = true;
                for (int k = connections.first(c), end = connections.end(c); k < end; k++) {
                    double own = faces.ofConnection[k] == Faces.FIXED ? 0 : conductance[faces.ofConnection[k]];
                    sum += own;
                    if (entry[k] >= 0) {
                        same &= value[rows.start()[c] + entry[k]] == -own;
                        value[rows.start()[c] + entry[k]] = -own;
                    }
                }
                changed[c] = same && value[diagonal[c]] == sum ? 0 : 1;
                value[diagonal[c]] = sum;
            }
            for (int f = faces.firstOutlet; f < faces.count(); f++) {
                value[diagonal[faces.from[f]]] += conductance[f];
                changed[faces.from[f]] = 1;
            }
        }
    }
}
