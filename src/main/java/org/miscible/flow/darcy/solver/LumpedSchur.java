package org.miscible.flow.darcy.solver;

import java.util.Arrays;
import java.util.List;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.assembly.Faces;
import org.miscible.flow.darcy.assembly.PressureSpace;
import org.miscible.flow.darcy.assembly.WellBores;
import org.miscible.linalg.Operator;
import org.miscible.linalg.multigrid.Amg;
import org.miscible.linalg.sparse.Csr;
import org.miscible.linalg.sparse.SparseMatrix;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.parallel.Layout;

/**
 * An approximate inverse of the Schur complement B M⁻¹Bᵀ: one AMG V-cycle on B diag(M)⁻¹Bᵀ. The traces are eliminated
 * exactly first, which leaves the two-point matrix of the cells and the free bores.
 */
public final class LumpedSchur implements Operator {
    /**
     * On a grid the true complement is 2/3 of the lumped one for smooth pressures, and twice it for rough ones. The coarse levels
     * answer for the smooth ones, so their correction is enlarged.
     */
    private static final double COARSE_WEIGHT = 1.8;

    final PressureSpace pressures;
    final List<DarcyPatch> patches;
    final WellBores bores;
    private final Domain domain;
    private final SchurGraph graph;
    private final SparseMatrix matrix;
    private final Amg amg;

    private final List<Part> parts;
    private final double[][] changed;

    /** At each trace, the diagonal of M on this side of it; in the ghosts, on the other. */
    private final double[][] resistance;

    private final double[][] load;
    private final double[][] solution;

    /** The multigrid's aggregates follow the blocks' values at this moment. */
    public LumpedSchur(Domain domain, List<DarcyPatch> patches, SchurGraph graph, WellBores bores) {
        this.graph = graph;
        this.bores = bores;
        this.domain = domain;
        this.patches = patches;
        pressures = new PressureSpace(domain, domain.subdomains().map(s -> patches.get(s).faces));
        parts = domain.subdomains().map(Part::new);
        matrix = new SparseMatrix(graph.layout, domain.subdomains().map(s -> parts.get(s).rows));
        changed = graph.layout.newVector(1);
        resistance = pressures.space.create();
        load = graph.layout.newVector(1);
        solution = graph.layout.newVector(1);
        assemble();
        amg = Amg.ofConductances(matrix, COARSE_WEIGHT);
    }

    /** Follows the blocks' current values. */
    public void refresh() {
        assemble();
        amg.refresh(changed);
    }

    private void assemble() {
        double[] ofCompletions = bores.conductances();
        domain.subdomains().forEach(s -> {
            Faces faces = patches.get(s).faces;
            for (int t = 0; t < faces.traces; t++) {
                resistance[s][faces.cells + t] =
                        patches.get(s).block.diagonal(faces.ofConnection[faces.connectionOfTrace[t]]);
            }
        });
        Layout slots = pressures.space.layout();
        slots.forEachWithGhosts(resistance, 1, s -> parts.get(s).assemble(ofCompletions));
    }

    /** The two-point conductance of connection k of subdomain s; zero where the flux is given. */
    public double conductance(int s, int k) {
        Faces faces = patches.get(s).faces;
        int f = faces.ofConnection[k];
        if (f == Faces.FIXED) {
            return 0;
        }
        int trace = faces.to[f] - faces.cells;
        double beyond = trace >= 0 && trace < faces.traces ? resistance[s][pressures.mirror[s][trace]] : 0;
        return 1 / (patches.get(s).block.diagonal(f) + beyond);
    }

    /** The 2-norm of diag(S) p: the size of the terms that cancel in a residual. */
    public double magnitude(double[][] p) {
        return Math.sqrt(domain.subdomains().sum(s -> {
            Part part = parts.get(s);
            double sum = 0;
            for (int c = 0; c < part.faces.cells; c++) {
                double term = part.rows.value()[part.diagonal[c]] * p[s][c];
                sum += term * term;
            }
            return sum;
        }));
    }

    @Override
    public void apply(double[][] r, double[][] p) {
        domain.subdomains().forEach(s -> parts.get(s).condense(r[s], load[s]));
        amg.apply(load, solution);
        graph.layout.forEachWithGhosts(solution, 1, s -> parts.get(s).expand(r[s], solution[s], p[s]));
    }

    /** One subdomain's rows and traces. */
    private final class Part {
        final Csr rows;
        final int[] diagonal;
        private final int s;
        private final Faces faces;
        private final Connections connections;

        /** For each connection, its entry's place in the row. */
        private final byte[] entry;

        /** For each trace: the cell on this side and on the other; then each one's share in it, and the parallel resistance. */
        private final int[] ends;

        private final double[] shares;

        Part(int s) {
            this.s = s;
            faces = patches.get(s).faces;
            connections = domain.connections(s);
            int[] neighbour = graph.neighbours(s);
            rows = graph.rows(s, neighbour);
            diagonal = rows.diagonalPositions();
            entry = new byte[neighbour.length];
            for (int k = 0; k < entry.length; k++) {
                int c = connections.cell(k);
                entry[k] = (byte) (neighbour[k] < 0 ? -1 : rows.find(c, neighbour[k]) - rows.start()[c]);
            }
            ends = new int[2 * faces.traces];
            shares = new double[3 * faces.traces];
            for (int t = 0; t < faces.traces; t++) {
                ends[2 * t] = connections.cell(faces.connectionOfTrace[t]);
                ends[2 * t + 1] = neighbour[faces.connectionOfTrace[t]];
            }
        }

        void assemble(double[] ofCompletions) {
            double[] value = rows.value();
            DarcyPatch patch = patches.get(s);
            double[] conductance = patch.work;
            for (int f = 0; f < faces.count(); f++) {
                conductance[f] = 1 / patch.block.diagonal(f);
            }
            for (int t = 0; t < faces.traces; t++) {
                double mine = resistance[s][faces.cells + t];
                double theirs = resistance[s][pressures.mirror[s][t]];
                double series = 1 / (mine + theirs);
                conductance[faces.ofConnection[faces.connectionOfTrace[t]]] = series;
                shares[3 * t] = theirs * series;
                shares[3 * t + 1] = mine * series;
                shares[3 * t + 2] = mine * theirs * series;
            }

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
                changed[s][c] = same && value[diagonal[c]] == sum ? 0 : 1;
                value[diagonal[c]] = sum;
            }
            for (int f = faces.firstOutlet; f < faces.count(); f++) {
                value[diagonal[faces.from[f]]] += conductance[f];
                changed[s][faces.from[f]] = 1;
            }
            graph.joinBores(s, rows, ofCompletions);
            Arrays.fill(changed[s], faces.cells, rows.rows(), 1);
        }

        void condense(double[] r, double[] cells) {
            System.arraycopy(r, 0, cells, 0, faces.cells);
            for (int t = 0; t < faces.traces; t++) {
                cells[ends[2 * t]] += r[faces.cells + t] * shares[3 * t];
            }
        }

        /** Symmetric in the two sides, so that both copies of a trace get the same bits. */
        void expand(double[] r, double[] cells, double[] p) {
            System.arraycopy(cells, 0, p, 0, faces.cells);
            for (int t = 0; t < faces.traces; t++) {
                p[faces.cells + t] = shares[3 * t] * cells[ends[2 * t]]
                        + shares[3 * t + 1] * cells[ends[2 * t + 1]]
                        + shares[3 * t + 2] * r[faces.cells + t];
            }
            Arrays.fill(p, faces.cells + faces.traces, faces.slots, 0);
        }
    }
}
