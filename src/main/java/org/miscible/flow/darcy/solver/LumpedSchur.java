package org.miscible.flow.darcy.solver;

import java.util.List;
import java.util.function.Supplier;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.assembly.Faces;
import org.miscible.flow.darcy.assembly.PressureSpace;
import org.miscible.flow.darcy.assembly.TotalRates;
import org.miscible.flow.darcy.assembly.VelocityBlock;
import org.miscible.flow.darcy.control.WellBores;
import org.miscible.linalg.Operator;
import org.miscible.mesh.domain.Domain;

/**
 * An approximate inverse of the Schur complement B M⁻¹Bᵀ: one multigrid V-cycle on B diag(M)⁻¹Bᵀ. The traces are eliminated
 * exactly first, which leaves the two-point equations of the cells and the free bores.
 */
public final class LumpedSchur implements Operator {
    final PressureSpace pressures;
    final List<DarcyPatch> patches;
    final WellBores bores;
    private final Domain domain;
    private final TotalRates totals;
    private final Supplier<SchurGraph> graph;
    private final List<Part> parts;
    private TwoPointSolver solver;

    /** At each trace, the diagonal of M on this side of it; in the ghosts, on the other. */
    private final double[][] resistance;

    /**
     * The multigrid's coarse cells follow the blocks' values at this moment.
     *
     * @param onGrid whether the mesh is a whole box with line blocks and no free bores
     */
    public LumpedSchur(
            Domain domain,
            List<DarcyPatch> patches,
            Supplier<SchurGraph> graph,
            WellBores bores,
            TotalRates totals,
            boolean onGrid) {
        this.totals = totals;
        this.graph = graph;
        this.bores = bores;
        this.domain = domain;
        this.patches = patches;
        pressures = new PressureSpace(domain, domain.subdomains().map(s -> patches.get(s).faces), totals);
        parts = domain.subdomains().map(Part::new);
        resistance = pressures.space.create();
        solver = onGrid
                ? new GridSolver(domain, domain.mesh().grid().orElseThrow(), patches)
                : new AlgebraicSolver(domain, patches, graph.get(), bores);
        refresh();
    }

    /** The patches' blocks, which must all be of one kind. */
    <T extends VelocityBlock> List<T> blocks(Class<T> kind) {
        return domain.subdomains().map(s -> kind.cast(patches.get(s).block));
    }

    public boolean isAlgebraic() {
        return solver instanceof AlgebraicSolver;
    }

    /** Changes to algebraic multigrid, whose aggregates follow the blocks' values at this moment. */
    public void makeAlgebraic() {
        solver = new AlgebraicSolver(domain, patches, graph.get(), bores);
        domain.subdomains().forEach(s -> parts.get(s).revision = -1);
        refresh();
    }

    /** Whether a subdomain's block has changed since the last refresh. */
    public boolean lags(int s) {
        return parts.get(s).revision != patches.get(s).revision();
    }

    /** Follows the blocks' current values. */
    public void refresh() {
        domain.subdomains().forEach(s -> parts.get(s).findResistances(resistance[s]));
        pressures
                .space
                .layout()
                .forEachWithGhosts(resistance, 1, s -> parts.get(s).assemble(resistance[s]));
        solver.refresh();
        totals.refresh();
    }

    /** The two-point conductance of connection k of subdomain s; zero where the flux is given. */
    public double conductance(int s, int k) {
        Faces faces = patches.get(s).faces;
        int f = faces.ofConnection[k];
        if (f == Faces.FIXED) {
            return 0;
        }
        int trace = Math.max(faces.from[f], faces.to[f]) - faces.cells;
        double beyond = trace >= 0 && trace < faces.traces ? parts.get(s).beyond[trace] : 0;
        return 1 / (patches.get(s).block.diagonal(f) + beyond);
    }

    /** The 2-norm of diag(S) p: the size of the terms that cancel in a residual. */
    public double magnitude(double[][] p) {
        return Math.sqrt(domain.subdomains().sum(s -> parts.get(s).magnitudeSquare(p[s])));
    }

    @Override
    public void apply(double[][] r, double[][] p) {
        domain.subdomains().forEach(s -> {
            parts.get(s).condense(r[s], p[s]);
            solver.load(s, p[s]);
        });
        solver.solve(p);
        domain.subdomains().forEach(s -> {
            parts.get(s).expand(r[s], p[s]);
            totals.relax(s, r[s], p[s]);
        });
        pressures.join(p);
    }

    /** One subdomain's traces. */
    private final class Part {
        /** Of the block that the conductances come from. */
        long revision = -1;

        /** For each trace: the resistance on the other side, the cell on this side, its share, and half the parallel resistance. */
        final double[] beyond;

        private final int[] cell;
        private final double[] share;
        private final double[] parallel;
        private final double[] diagonal;
        private final int s;
        private final DarcyPatch patch;
        private final Faces faces;

        Part(int s) {
            this.s = s;
            patch = patches.get(s);
            faces = patch.faces;
            beyond = new double[faces.traces];
            cell = new int[faces.traces];
            share = new double[faces.traces];
            parallel = new double[faces.traces];
            diagonal = new double[faces.slots];
            for (int t = 0; t < faces.traces; t++) {
                cell[t] = domain.connections(s).cell(faces.connectionOfTrace[t]);
            }
        }

        private int face(int trace) {
            return faces.ofConnection[faces.connectionOfTrace[trace]];
        }

        void findResistances(double[] resistance) {
            for (int t = 0; t < faces.traces; t++) {
                resistance[faces.cells + t] = patch.block.diagonal(face(t));
            }
        }

        /** Does nothing unless the block has changed, or a neighbour's next to it. */
        void assemble(double[] resistance) {
            if (takeBeyond(resistance) || lags(s)) {
                revision = patch.revision();
                double[] conductance = patch.work;
                patch.block.invertDiagonal(conductance);
                joinTraces(resistance, conductance);
                faces.sumAround(conductance, diagonal);
                solver.assemble(s, conductance);
            }
        }

        private boolean takeBeyond(double[] resistance) {
            boolean changed = false;
            for (int t = 0; t < faces.traces; t++) {
                changed |= beyond[t] != resistance[pressures.mirror[s][t]];
                beyond[t] = resistance[pressures.mirror[s][t]];
            }
            return changed;
        }

        private void joinTraces(double[] resistance, double[] conductance) {
            for (int t = 0; t < faces.traces; t++) {
                double mine = resistance[faces.cells + t];
                double series = 1 / (mine + beyond[t]);
                conductance[face(t)] = series;
                share[t] = beyond[t] * series;
                parallel[t] = 0.5 * mine * share[t];
            }
        }

        double magnitudeSquare(double[] p) {
            double sum = 0;
            for (int c = 0; c < faces.cells; c++) {
                double term = diagonal[c] * p[c];
                sum += term * term;
            }
            return sum;
        }

        void condense(double[] r, double[] cells) {
            System.arraycopy(r, 0, cells, 0, faces.cells);
            for (int t = 0; t < cell.length; t++) {
                cells[cell[t]] += r[faces.cells + t] * share[t];
            }
        }

        /** Sets this side's half of each trace. */
        void expand(double[] r, double[] p) {
            for (int t = 0; t < cell.length; t++) {
                p[faces.cells + t] = share[t] * p[cell[t]] + parallel[t] * r[faces.cells + t];
            }
        }
    }
}
