package org.miscible.transport.budget;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import org.miscible.flow.ExchangeFlow;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.exchange.SavedExchange;
import org.miscible.model.exchange.Well;
import org.miscible.transport.terms.SoluteTerms;
import org.miscible.transport.terms.Way;

/**
 * What each exchange of water passes within the cells of one subdomain. The cell budget has only their sum in a cell, so each is
 * measured by its own rate and concentration, and takes a share of what the repair changes in that sum.
 */
final class ExchangeTerms {
    /** It is not zero, so that a change in a cell where none has a claim is shared evenly. */
    private static final double NO_CLAIM = Double.MIN_NORMAL;

    private final CellBudget budget;
    private final int s;
    private final SoluteTerms terms;

    // For each cell of each flow in turn: its water's concentration, and the cell's two amounts before the repair.
    private double[] carried = new double[0];
    private double[] local = new double[0];
    private double[] injected = new double[0];

    ExchangeTerms(CellBudget budget, int s) {
        this.budget = budget;
        this.s = s;
        terms = budget.terms.get(s);
    }

    private List<ExchangeFlow> flows() {
        return budget.exchangeFlows(s);
    }

    /** Of a solution that the cell budget has recorded. */
    void measure(double[] solution) {
        List<ExchangeFlow> flows = flows();
        int count = 0;
        for (ExchangeFlow flow : flows) {
            count += flow.slot().length;
        }
        if (carried.length != count) {
            carried = new double[count];
            local = new double[count];
            injected = new double[count];
        }
        int localWay = budget.wayOf(Way.LOCAL_FLUID);
        int injectedWay = injectedWay();
        for (int e = 0, at = 0; e < flows.size(); e++) {
            ExchangeFlow flow = flows.get(e);
            for (int k = 0; k < flow.slot().length; k++, at++) {
                int c = flow.slot()[k];
                carried[at] =
                        flow.injects(k) ? terms.entering(e, k) : flow.evaporates(k) ? 0 : terms.cells.mean(c, solution);
                local[at] = budget.solute[s][c * budget.ways + localWay];
                injected[at] = budget.solute[s][c * budget.ways + injectedWay];
            }
        }
    }

    /** A model without injection has the one way. */
    private int injectedWay() {
        return budget.wayOf(budget.inner.contains(Way.INJECTION) ? Way.INJECTION : Way.LOCAL_FLUID);
    }

    /**
     * Adds what passes in so many seconds, with the repair's changes. A well's sums still need {@link #atWellhead}.
     *
     * @param crossflow whether any bore carries water from cell to cell
     */
    void add(double[] row, ToIntFunction<Exchange> termOf, double seconds, boolean crossflow) {
        int localWay = budget.wayOf(Way.LOCAL_FLUID);
        int injectedWay = injectedWay();
        double[] claims = sumClaims(localWay, injectedWay, crossflow);
        double[] booked = budget.solute[s];
        int at = 0;
        for (ExchangeFlow flow : flows()) {
            int term = termOf.applyAsInt(flow.exchange());
            boolean isWell = flow.exchange() instanceof Well;
            RetainedSolute retained = flow.exchange().equals(SavedExchange.WATER_TABLE) ? budget.retained : null;
            int in = Amounts.WIDTH * term + Amounts.SOLUTE;
            for (int k = 0; k < flow.slot().length; k++, at++) {
                int first = flow.slot()[k] * budget.ways;
                double change =
                        (local[at] - booked[first + localWay]) * share(localClaim(flow, k), claims[first + localWay]);
                if (injectedWay != localWay) {
                    double share = share(injectedClaim(flow, k, crossflow), claims[first + injectedWay]);
                    change += (injected[at] - booked[first + injectedWay]) * share;
                }
                double water = seconds * flow.rate()[k];
                double solute = water * carried[at];
                if (retained != null) {
                    retained.note(s, flow.slot()[k], solute + change);
                    continue;
                }
                Amounts.add(row, term, Amounts.WATER, water);
                if (isWell) {
                    row[in] += change + (water > 0 ? solute : 0);
                    row[in + 1] -= water > 0 ? 0 : solute;
                } else if (solute > 0 || (solute == 0 && water > 0)) {
                    row[in] += solute + change;
                } else {
                    row[in + 1] -= solute + change;
                }
            }
        }
    }

    /** By cell and way, in the cell budget's spare room. */
    private double[] sumClaims(int localWay, int injectedWay, boolean crossflow) {
        double[] claims = budget.scratch[s];
        for (ExchangeFlow flow : flows()) {
            for (int c : flow.slot()) {
                claims[c * budget.ways + localWay] = 0;
                claims[c * budget.ways + injectedWay] = 0;
            }
        }
        for (ExchangeFlow flow : flows()) {
            for (int k = 0; k < flow.slot().length; k++) {
                int first = flow.slot()[k] * budget.ways;
                claims[first + localWay] += localClaim(flow, k);
                claims[first + injectedWay] += injectedWay == localWay ? 0 : injectedClaim(flow, k, crossflow);
            }
        }
        return claims;
    }

    private static double share(double claim, double all) {
        return claim == NO_CLAIM && all > Integer.MAX_VALUE * NO_CLAIM ? 0 : claim / all;
    }

    /** The repair cuts what is drawn. */
    private static double localClaim(ExchangeFlow flow, int k) {
        return Math.max(NO_CLAIM, flow.evaporates(k) ? 0 : -flow.rate()[k]);
    }

    /** Where bores have crossflow, the change is in what they deliver. */
    private static double injectedClaim(ExchangeFlow flow, int k, boolean crossflow) {
        boolean claims = flow.injects(k) && (!crossflow || flow.exchange() instanceof Well);
        return Math.max(NO_CLAIM, claims ? flow.rate()[k] : 0);
    }

    /** Turns the sums over all of a well's cells into what passes its head. The rest is crossflow, which stays in the domain. */
    static void atWellhead(double[] row, int term) {
        int at = Amounts.WIDTH * term;
        double given = row[at];
        double drawn = row[at + 1];
        double lifted = drawn > given ? (drawn - given) / drawn : 0;
        double solute = row[at + Amounts.SOLUTE] - lifted * row[at + Amounts.SOLUTE + 1];
        Arrays.fill(row, at, at + Amounts.WIDTH, 0);
        Amounts.add(row, term, Amounts.WATER, given - drawn);
        Amounts.add(row, term, Amounts.SOLUTE, solute);
    }
}
