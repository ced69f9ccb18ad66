package org.miscible.transport.repair;

import java.util.Arrays;
import java.util.List;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Step;
import org.miscible.model.settings.Scheme;
import org.miscible.transport.budget.Bound;
import org.miscible.transport.budget.CellBudget;
import org.miscible.transport.terms.Bores;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.SoluteTerms;
import org.miscible.transport.terms.Way;

/**
 * What each cell can give up to a {@link Repair}, measured from one bound: its content, and all that left it in the step.
 *
 * <p>Flows are gross. Two cells also trade equal amounts by dispersion, and so do a cell and a held face. A difference in their
 * shares then drives the flux that it should, and shares vary smoothly where the net flux is small. In a short step a
 * cell's content does that as well, and trade between cells is left out for what it costs.
 */
final class Outflows {
    /** Trade sets in once a step is this many times the time in which a cell evens out: dispersion then crosses several cells. */
    private static final double LONG_STEP = 200;

    /** For each way out of each cell; valid once {@link #total} has been asked for that cell. */
    final double[][] gross;

    final Domain domain;
    final Bores bores;
    final int ways;
    private final BlockMatrix matrix;
    private final List<SoluteTerms> terms;
    private final CellBudget budget;
    private final Conductances conductances;
    private final int n;
    private final boolean strong;

    /** Of each cell's mean from the bound, times how fully it trades. */
    private final double[][] distance;

    private final double[][] total;
    private final boolean[][] measured;
    private double[][] opposed = new double[0][];
    private Bound bound = new Bound(0, 1);
    private double[][] concentration = new double[0][];
    private double part;
    private Step step = Step.STEADY;

    Outflows(Scheme scheme, CellBudget budget, Conductances conductances, Bores bores) {
        domain = conductances.domain;
        matrix = conductances.matrix;
        terms = conductances.terms;
        this.budget = budget;
        this.conductances = conductances;
        n = domain.nodes();
        this.bores = bores;
        ways = budget.ways;
        strong = scheme.strong();

        gross = budget.scratch;
        distance = domain.cells().newVector(1);
        total = domain.cells().newOwnedVector(1);
        measured = new boolean[domain.subdomains().count()][];
        domain.subdomains().forEach(s -> measured[s] = new boolean[domain.owned(s)]);
    }

    /**
     * Starts anew.
     *
     * @param part of the flows that may be cut
     * @param opposed what the other bound's multipliers took from each cell, which counts as an outflow
     */
    void measure(Step step, Bound from, double part, double[][] concentration, double[][] opposed) {
        this.opposed = opposed;
        bound = from;
        this.step = step;
        this.part = part;
        this.concentration = concentration;
        domain.subdomains().forEach(this::findDistances);
        domain.cells().exchange(distance, 1);
    }

    private void findDistances(int s) {
        for (int c = 0; c < total[s].length; c++) {
            double mixings = step.implicit() * conductances.mixing[s][c];
            double trading = step.isSteady() ? 1 : mixings > LONG_STEP ? 1 - LONG_STEP / mixings : 0;
            distance[s][c] = trading == 0 ? 0 : trading * meanDistance(s, c);
        }
        Arrays.fill(measured[s], false);
    }

    private double meanDistance(int s, int c) {
        CellTerms cells = terms.get(s).cells;
        return Math.max(0, bound.margin(cells.mass(c, concentration[s]) / cells.capacityOf(c), 1));
    }

    /** Of a cell's nodes that are not constrained, until its values change; in a steady problem, only what local terms take up. */
    double content(int s, int c) {
        SoluteTerms own = terms.get(s);
        double[] values = concentration[s];
        double sum = 0;
        for (int i = c * n; i < (c + 1) * n; i++) {
            sum += isConstrained(s, c, i) ? 0 : own.holding(c, i, step) * (values[i] - bound.value());
        }
        return bound.sign() * sum;
    }

    /** All that a cell can give up. Few cells are ever asked, so it is found only then. */
    double total(int s, int c) {
        if (!measured[s][c] && isInZone(s, c)) {
            // Nothing that a zone gives is cut.
            Arrays.fill(gross[s], c * ways, (c + 1) * ways, 0);
            total[s][c] = 0;
        } else if (!measured[s][c]) {
            Connections connections = domain.connections(s);
            double sum = content(s, c) + opposed[s][c];
            for (int way = 0; way < ways; way++) {
                double traded = way < connections.perCell() ? traded(s, c, connections.first(c) + way) : 0;
                gross[s][c * ways + way] = part * Math.max(0, budget.outflow(bound, s, c, way)) + traded;
                sum += gross[s][c * ways + way];
            }
            total[s][c] = sum;
            measured[s][c] = true;
        }
        return total[s][c];
    }

    private double traded(int s, int c, int k) {
        int other = domain.connections(s).neighbour(k);
        // A held face lies half as far from the cell's centre as a neighbour's centre does.
        boolean held = other < 0 || isInZone(s, other);
        double shared = held ? 2 * meanDistance(s, c) : Math.min(distance[s][c], distance[s][other]);
        return shared > 0 ? step.implicit() * conductances.of(s, k) * shared : 0;
    }

    /** By bore, the solute that it goes without if cells give up shares of their outflows, over its fluid rate. */
    double[] withheld(double[][] share) {
        return bores.collect((s, slot, rate) ->
                share[s][slot] * drawn(s, slot) * rate / Math.max(rate, -terms.get(s).cells.local[slot]));
    }

    /** What a cell gave to wells, and to whatever else draws its own fluid. */
    private double drawn(int s, int c) {
        total(s, c);
        return gross[s][c * ways + budget.wayOf(Way.LOCAL_FLUID)];
    }

    double capacity(int s, int c) {
        return terms.get(s).cells.capacityOf(c);
    }

    boolean isInZone(int s, int c) {
        return conductances.isInZone(s, c);
    }

    boolean isConstrained(int s, int c, int node) {
        return (strong || isInZone(s, c))
                && matrix.rows(s).isUsed(c)
                && matrix.inverseDiagonal(s).isConstrained(node);
    }
}
