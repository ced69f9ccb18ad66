package org.miscible.transport.repair;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.parallel.Subdomains;
import org.miscible.transport.terms.Bores;

/**
 * Finds the share s of its {@link Outflows} that each cell K gives up, from
 *
 * <pre>s_K · total_K = multipliers_K + Σ s_L · flow(L → K),  s ≤ 1.</pre>
 *
 * A cell pays its debt by raising its share, and so passes some debt downstream. In a short step that dies away within a few
 * cells. Where it does not, {@link ShareEquations} finishes the job.
 */
final class Shares {
    private static final int MOST_SWEEPS = 200;

    /** Payments for each cell of the mesh, beyond which a Krylov method is cheaper. */
    private static final double MOST_PAYMENTS = 100;

    /** A debt below this share of a cell's total cannot be told from zero. */
    private static final double ROUND_OFF = 1e-14;

    /** An empty cell drops a debt below this share of what a full one would absorb. */
    private static final double NEGLIGIBLE = 1e-6;

    /** A cell absorbs a debt of this many precisions too, if that is no more than the next share of its content. */
    private static final double COARSE = 100;

    private static final double UNFELT = 1e-4;

    final double[][] share;

    /** What each cell still owes: next to nothing, unless its share is 1. */
    final double[][] debt;

    private final Domain domain;
    private final Outflows outflows;
    private final int mostIterations;
    private final double[][] capacity;

    /** The cells whose debt has grown since they last paid, and those in which other subdomains or bores may raise it. */
    private final List<BitSet> waiting;

    private final List<BitSet> exposed;
    private @Nullable ShareEquations equations;
    private double precision;

    /** For each bore, the solute that it no longer gets, over the fluid rate through it. */
    private double[] withheld = new double[0];

    Shares(Outflows outflows, int mostIterations) {
        domain = outflows.domain;
        this.outflows = outflows;
        this.mostIterations = mostIterations;
        share = domain.cells().newVector(1);
        debt = domain.cells().newVector(1);
        capacity = domain.cells().newOwnedVector(1);
        domain.subdomains().forEach(s -> Arrays.setAll(capacity[s], c -> outflows.capacity(s, c)));
        waiting = domain.subdomains().map(s -> new BitSet());
        exposed = domain.subdomains().map(s -> {
            BitSet cells = outflows.bores.cells(s);
            Connections connections = domain.connections(s);
            for (int k = 0; k < connections.count(); k++) {
                if (connections.neighbour(k) >= capacity[s].length) {
                    cells.set(connections.cell(k));
                }
            }
            return cells;
        });
    }

    /** A debt that changes a cell's concentration by less than {@code precision} is paid from its content alone. */
    void solve(double[][] multipliers, double precision) {
        this.precision = precision;
        Subdomains subdomains = domain.subdomains();
        VectorSpace space = new VectorSpace(domain.cells(), 1);
        space.clear(share);
        space.copy(multipliers, debt);
        withheld = outflows.withheld(share);
        subdomains.forEach(this::findDebtors);
        double payments = 0;
        double mostPayments = MOST_PAYMENTS * domain.cells().total();
        for (int sweeps = 0; sweeps < MOST_SWEEPS && payments < mostPayments; sweeps++) {
            double paid = subdomains.sum(this::sweep);
            if (paid == 0) {
                return;
            }
            payments += paid;
            domain.cells().accumulate(debt);
            double[] earlier = withheld;
            withheld = outflows.withheld(share);
            VectorSpace.combine(1, withheld, -1, earlier, earlier.length);
            outflows.bores.deliver(earlier, 1, debt);
        }
        if (equations == null) {
            equations = new ShareEquations(outflows, mostIterations);
        }
        equations.solve(multipliers, share, debt);
        withheld = outflows.withheld(share);
    }

    private void findDebtors(int s) {
        BitSet cells = waiting.get(s);
        for (int c = 0; c < capacity[s].length; c++) {
            if (owes(s, c)) {
                cells.set(c);
            }
        }
    }

    private boolean owes(int s, int c) {
        return debt[s][c] > NEGLIGIBLE * precision * capacity[s][c] && share[s][c] < 1;
    }

    /** Visits the waiting cells forward and back. Returns how many paid. */
    private double sweep(int s) {
        BitSet cells = waiting.get(s);
        int owned = capacity[s].length;
        cells.or(exposed.get(s));
        int count = 0;
        for (int c = cells.nextSetBit(0); c >= 0 && c < owned; c = cells.nextSetBit(c + 1)) {
            count += visit(s, c, cells);
        }
        for (int c = cells.previousSetBit(owned - 1); c >= 0; c = cells.previousSetBit(c - 1)) {
            count += visit(s, c, cells);
        }
        return count;
    }

    private int visit(int s, int c, BitSet cells) {
        cells.clear(c);
        return owes(s, c) && !absorbs(s, c) && pay(s, c, cells) ? 1 : 0;
    }

    private boolean absorbs(int s, int c) {
        double left = (1 - share[s][c]) * outflows.content(s, c);
        double unseen = precision * capacity[s][c];
        return debt[s][c] <= unseen ? debt[s][c] <= left : debt[s][c] <= COARSE * unseen && debt[s][c] <= UNFELT * left;
    }

    private boolean pay(int s, int c, BitSet cells) {
        double total = outflows.total(s, c);
        double[] owed = debt[s];
        if (owed[c] <= ROUND_OFF * total) {
            return false;
        }
        double left = 1 - share[s][c];
        boolean affordable = owed[c] < left * total;
        double rise = affordable ? owed[c] / total : left;
        share[s][c] = affordable ? Math.min(1, share[s][c] + rise) : 1;
        owed[c] = affordable ? 0 : owed[c] - rise * total;
        Connections connections = domain.connections(s);
        double[] gross = outflows.gross[s];
        for (int k = connections.first(c), at = c * outflows.ways; k < connections.end(c); k++, at++) {
            int other = connections.neighbour(k);
            if (other >= 0 && gross[at] > 0) {
                owed[other] += rise * gross[at];
                cells.set(other);
            }
        }
        return true;
    }

    /** The share of its content that a cell gives up: that of its outflows, and any debt too small to pass on. */
    double ofContent(int s, int c) {
        return debt[s][c] > 0 && absorbs(s, c) ? share[s][c] + debt[s][c] / outflows.content(s, c) : share[s][c];
    }

    /** All that bores no longer bring to cells. */
    double keptFromBores() {
        return outflows.bores.delivered(withheld);
    }

    /** Visits the cells of a subdomain that bores feed, with what each no longer gets. */
    void forEachBoreShortfall(int s, Bores.Delivery visitor) {
        outflows.bores.deliver(s, withheld, visitor);
    }
}
