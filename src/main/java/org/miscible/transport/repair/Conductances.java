package org.miscible.transport.repair;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.WaterTable;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.linalg.block.BlockRows;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Step;
import org.miscible.model.settings.Scheme;
import org.miscible.transport.assembly.TransportOperator;
import org.miscible.transport.terms.BoundaryFaces;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.SoluteTerms;
import org.miscible.transport.terms.Uptake;

/** The dispersive conductance of a face, n·Dn times area over width, as the penalty in the assembled equations holds it. */
final class Conductances {
    /** The rate at which transport evens out each cell, ghosts included, in 1/s; zero for a cell at rest. */
    final double[][] mixing;

    final Domain domain;
    final BlockMatrix matrix;
    final List<SoluteTerms> terms;
    final double[][] outward;
    final double penalty;

    private final double[] ones;
    private final @Nullable WaterTable table;

    /** Of each cell, ghosts too. Slivers count as thicker than they are, or they would pass debts back and forth for ever. */
    private final double[][] sliverFactors;

    Conductances(TransportOperator operator, BlockMatrix matrix, List<SoluteTerms> terms) {
        Scheme scheme = operator.model.transport().scheme();
        domain = operator.domain;
        this.matrix = matrix;
        this.terms = terms;
        outward = operator.flow.outward();
        table = operator.flow.waterTable();
        penalty = scheme.fixedPenalty() ? Scheme.defaultPenalty(domain.shape().dimension()) : scheme.penalty();

        ones = new double[domain.nodes()];
        Arrays.fill(ones, 1);
        mixing = domain.cells().newVector(1);
        sliverFactors = domain.subdomains().arrays(s -> terms.get(s).cells.sliverFactors);
    }

    /** Reads it off the diagonal of a step that has been solved, as a harmonic mean over the nodes that are not constrained. */
    void findMixing(Step step) {
        domain.subdomains().forEach(s -> {
            BlockRows rows = matrix.rows(s);
            CellTerms cells = terms.get(s).cells;
            int n = ones.length;
            if (rows.isUnused()) {
                Arrays.fill(mixing[s], 0);
                return;
            }
            for (int c = 0; c < rows.count(); c++) {
                double inverse = 0;
                double free = 0;
                for (int i = c * n; i < (c + 1) * n && rows.isUsed(c); i++) {
                    inverse += withoutUptake(rows.inverseDiagonal().at(i), cells, c, i) * cells.capacity[i];
                    free += rows.inverseDiagonal().isConstrained(i) ? 0 : 1;
                }
                double rate = inverse > 0 ? free / (inverse * cells.diagonalShare(c)) - step.rate() : 0;
                // A cell that is next to dry evens out at once, but holds no face.
                double thicker = sliverFactors[s][c]
                        * (table == null ? 1 : table.thinFactor(cells.patch.cell()[c]));
                mixing[s][c] = rate > 0 ? rate / (thicker * thicker) : 0;
            }
        });
        domain.cells().exchange(mixing, 1);
    }

    /** What local terms take up evens nothing out. */
    private static double withoutUptake(double inverseEntry, CellTerms cells, int c, int i) {
        Uptake uptake = cells.uptake;
        if (uptake == null) {
            return inverseEntry;
        }
        double taken = uptake.ofCell[c] * uptake.volumes[i] * cells.diagonalShare(c) + uptake.lumped(i);
        return inverseEntry / Math.max(Math.ulp(1.0), 1 - taken * inverseEntry);
    }

    /** Whether connection k of a subdomain, which lies on the boundary, has a weak Dirichlet value. */
    boolean isHeld(int s, int k) {
        BoundaryFaces boundary = terms.get(s).boundary;
        int f = boundary.faceOf(k);
        return f >= 0 && boundary.condition(f).concentration() != null && !boundary.isConstrained(f);
    }

    /** Whether a zone holds a slot. To a free cell, the face between them is like a boundary that is held. */
    boolean isInZone(int s, int c) {
        return c >= 0 && terms.get(s).cells.held.holds(c);
    }

    /** Of connection k, in m³/s; zero on a boundary that is not held. */
    double of(int s, int k) {
        Connections connections = domain.connections(s);
        if (connections.neighbour(k) < 0) {
            BoundaryFaces boundary = terms.get(s).boundary;
            return isHeld(s, k)
                    ? Math.max(0, boundary.conductance(boundary.faceOf(k)) - Math.max(0, outward[s][k])) / (2 * penalty)
                    : 0;
        }
        BlockRows rows = matrix.rows(s);
        rows.assemble(connections.cell(k));
        double coupling = -rows.sideSum(connections.cell(k), connections.position(k), ones, 0);
        double factor = isInZone(s, connections.neighbour(k)) ? 2 * penalty : penalty;
        double thicker = Math.min(sliverFactors[s][connections.cell(k)], sliverFactors[s][connections.neighbour(k)]);
        return Math.max(0, coupling - Math.max(0, -outward[s][k])) / (factor * thicker);
    }
}
