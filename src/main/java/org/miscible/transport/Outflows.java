package org.miscible.transport;

import java.util.Arrays;
import java.util.List;
import org.miscible.linalg.BlockMatrix;
import org.miscible.linalg.BlockRows;
import org.miscible.mesh.Domain;
import org.miscible.mesh.Patch;
import org.miscible.model.Scheme;

/**
 * What each cell can give up to a {@link Repair}, measured from one bound: its content, and all that left it in the step.
 *
 * <p>Flows are gross. Two cells also trade equal amounts by dispersion, and so do a cell and a held face. A difference in their
 * shares then drives the flux that it should, and shares vary smoothly where the net flux is small.
 */
final class Outflows {
    /** For each way out of each cell; valid once {@link #total} has been asked for that cell. */
    final double[][] gross;

    /** Of the nodes that are not pinned; zero in a steady problem. */
    final double[][] content;

    private final Domain domain;
    private final BlockMatrix matrix;
    private final List<CellTerms> terms;
    private final Ledger ledger;
    private final Conductances conductances;
    private final int n;
    private final int sides;
    

    /** Of each cell's mean from the bound. */
    private final double[][] distance;

    private final double[][] total;
    private final boolean[][] measured;
    private double[][] opposed = new double[0][];
    private Bound bound = new Bound(0, 1);
    private double implicit;

    Outflows(Domain domain, BlockMatrix matrix, List<CellTerms> terms, Ledger ledger, Conductances conductances) {
        this.domain = domain;
        this.matrix = matrix;
        this.terms = terms;
        this.ledger = ledger;
        this.conductances = conductances;
n = domain.shape().nodes();
        sides = domain.shape().sides();
        
        gross = domain.cells().newVector(ledger.ways);
        content = domain.cells().newOwnedVector(1);
        distance = domain.cells().newVector(1);
        total = domain.cells().newOwnedVector(1);
        measured = new boolean[domain.subdomains().count()][];
        domain.subdomains().forEach(s -> measured[s] = new boolean[domain.patch(s).owned()]);
    }

    /** Starts anew. {@code opposed} is what the other bound's multipliers took from each cell, which counts as an outflow. */
    void measure(Step step, Bound from, double[][] concentration, double[][] opposed) {
        this.opposed = opposed;
        bound = from;
        implicit = step.implicit();
        domain.subdomains().forEach(s -> measureContents(s, concentration[s], step.isSteady()));
        domain.cells().exchange(distance, 1);
    }

    private void measureContents(int s, double[] values, boolean steady) {
        double[] capacity = terms.get(s).capacity;
        double level = bound.value();
        for (int c = 0; c < content[s].length; c++) {
            double volume = 0;
            double all = 0;
            double free = 0;
            for (int i = c * n; i < (c + 1) * n; i++) {
                double amount = capacity[i] * (values[i] - level);
                volume += capacity[i];
                all += amount;
                free += amount == 0 || isPinned(s, c, i) ? 0 : amount;
            }
            content[s][c] = steady ? 0 : bound.sign() * free;
            distance[s][c] = Math.max(0, bound.sign() * all / volume);
        }
        Arrays.fill(measured[s], false);
    }

    /** All that a cell can give up. Few cells are ever asked, so it is found only then. */
    double total(int s, int c) {
        if (!measured[s][c]) {
            Patch patch = domain.patch(s);
            double sum = content[s][c] + opposed[s][c];
            for (int way = 0; way < ledger.ways; way++) {
                int other = ledger.destination(patch, c, way);
                // A held face lies half as far from the cell's centre as a neighbour's centre does.
                double shared = other < 0 ? 2 * distance[s][c] : Math.min(distance[s][c], distance[s][other]);
                double traded = way < sides && shared > 0 ? implicit * conductances.of(s, c * sides + way) * shared : 0;
gross[s][c * ledger.ways + way] = Math.max(0, ledger.outflow(bound, s, c, way)) + traded;
                sum += gross[s][c * ledger.ways + way];
            }
            total[s][c] = sum;
            measured[s][c] = true;
        }
        return total[s][c];
    }

    int ways() {
        return ledger.ways;
    }

    /** What a cell gave to wells, and to whatever else draws its own fluid. */
    double drawn(int s, int c) {
        total(s, c);
        return gross[s][c * ledger.ways + ledger.wayOf(Ledger.Way.LOCAL_FLUID)];
    }

    double capacity(int s, int c) {
        return terms.get(s).capacityOf(c);
    }

    boolean isPinned(int s, int c, int node) {
        BlockRows rows = matrix.rows(s);
        return rows.inverseDiagonal()[node] == 0 && rows.isAssembled(c);
    }
}
