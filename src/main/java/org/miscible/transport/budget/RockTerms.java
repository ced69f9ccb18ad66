package org.miscible.transport.budget;

import java.util.Arrays;
import org.miscible.fem.CellMap;
import org.miscible.flow.FlowField;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.field.CellField;
import org.miscible.transport.terms.Way;

/** The terms that may act in every cell of one subdomain. Each costs nothing in a case that lacks it. */
final class RockTerms {
    /** Of the flows through a cell's faces, the share by which they may miss balance through round-off. */
    private static final double ROUND_OFF = 1e-11;

    private final CellBudget budget;
    private final Domain domain;
    private final FlowField flow;
    private final int s;

    /** Of each cell; empty unless water is stored. */
    private final double[] volume;

    // The rates at which a version of a prescribed velocity makes water within cells, and loses it.
    private long version = -1;
    private double made;
    private double lost;

    RockTerms(CellBudget budget, int s) {
        this.budget = budget;
        this.s = s;
        domain = budget.operator.domain;
        flow = budget.operator.flow;
        int count = flow.water().changes() ? domain.owned(s) : 0;
        volume = CellMap.volumes(domain.mesh(), Arrays.stream(domain.patch(s).cell(), 0, count));
    }

    /** The water that each cell has released in the step, or taken up. */
    void addStorage(double[] row, int term) {
        CellField gained = flow.water().gained();
        int[] cell = domain.patch(s).cell();
        for (int c = 0; c < volume.length; c++) {
            Amounts.add(row, term, Amounts.WATER, -volume[c] * gained.at(cell[c]));
        }
    }

    void addDecay(double[] row, int term) {
        double[] booked = budget.solute[s];
        if (budget.terms.get(s).cells.decays && budget.locals == null) {
            for (int at = budget.wayOf(Way.DECAY); at < booked.length; at += budget.ways) {
                Amounts.add(row, term, Amounts.SOLUTE, -booked[at]);
            }
        }
    }

    /** The water that appears in so many seconds where the velocity diverges, and vanishes where it converges. It is clean. */
    void addDivergence(double[] row, int term, double seconds) {
        if (flow.isBalanced()) {
            return;
        }
        if (version != flow.version()) {
            version = flow.version();
            findDivergence();
        }
        Amounts.add(row, term, Amounts.WATER, seconds * made);
        Amounts.add(row, term, Amounts.WATER, -seconds * lost);
    }

    private void findDivergence() {
        Connections connections = domain.connections(s);
        double[] outward = flow.outward()[s];
        made = 0;
        lost = 0;
        for (int c = 0, owned = domain.owned(s); c < owned; c++) {
            double net = 0;
            double gross = 0;
            for (int k = connections.first(c), end = connections.end(c); k < end; k++) {
                net += outward[k];
                gross += Math.abs(outward[k]);
            }
            if (Math.abs(net) > ROUND_OFF * gross) {
                made += Math.max(0, net);
                lost -= Math.min(0, net);
            }
        }
    }
}
