package org.miscible.transport.budget;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.miscible.bounds.Box;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.FlowField;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.SavedExchange;
import org.miscible.state.Field;
import org.miscible.transport.assembly.TransportOperator;
import org.miscible.transport.terms.CellTerms;

/**
 * The solute that a falling water table has left behind, in the water that does not drain and on the solid. It decays there but does
 * not move, and goes back into the flow when the table rises again. Rock that has never been wet has its cell's initial concentration.
 */
public final class RetainedSolute {
    // For each cell: the capacity that has been left behind, in m³; its solute; and the solute that the flow gained
    // from above in the last step.
    private static final int CAPACITY = 0;
    private static final int SOLUTE = 1;
    private static final int LAST = 2;
    private static final int WIDTH = 3;

    private static final double ROUND_OFF = 1e-10;

    /**
     * Amounts of solute in one step.
     *
     * @param fresh what came from rock that had never been wet
     * @param grown what the decay of parents made
     */
    public record Moved(double leftBehind, double takenBack, double fresh, double decayed, double grown) {}

    private record Ancestor(RetainedSolute store, double yield) {}

    private final List<Ancestor> parents = new ArrayList<>();
    private final int species;

    /** For each cell, what decayed in the last step. */
    private final double[][] decayed;

    private final Domain domain;
    private final FlowField flow;
    private final List<CellTerms> cells;
    private final double[][] store;
    private final double[][] initial;

    /** For each cell, what the step's own rate has given the flow. */
    private final double[][] gained;

    RetainedSolute(Model model, TransportOperator operator) {
        species = model.speciesNumber();
        domain = operator.domain;
        flow = operator.flow;
        cells = operator.cells;
        store = domain.cells().newOwnedVector(WIDTH);
        gained = domain.cells().newOwnedVector(1);
        decayed = domain.cells().newOwnedVector(1);
        initial = domain.subdomains().arrays(s -> initialMeans(model, domain.patch(s)));
    }

    /** The parent must book each step first. */
    public void descendFrom(RetainedSolute parent, double yield) {
        parents.add(new Ancestor(parent, yield));
    }

    private static double[] initialMeans(Model model, Patch patch) {
        Mesh mesh = model.mesh();
        double[] corners = new double[3 * mesh.shape().nodes()];
        return Arrays.stream(patch.cell(), 0, patch.owned())
                .mapToDouble(cell -> {
                    mesh.corners(cell, corners);
                    return IntStream.range(0, mesh.shape(cell).nodes())
                            .mapToDouble(i -> model.solute().initial().at(cell, i, corners))
                            .average()
                            .orElseThrow();
                })
                .toArray();
    }

    private Optional<ExchangeFlow> uptake(int s) {
        return flow.exchangeFlows(s, species).stream()
                .filter(own -> own.exchange().equals(SavedExchange.WATER_TABLE))
                .findFirst();
    }

    /** Sets the concentration of what the cells of a subdomain take up in a step. */
    public void offer(int s, Step step, Box bounds) {
        uptake(s).ifPresent(uptake -> {
            for (int k = 0; k < uptake.slot().length; k++) {
                int c = uptake.slot()[k];
                double share = shareFromStore(s, c, uptake.rate()[k], step);
                double left = share > 0
                        ? bounds.clip(remaining(s, c, step.length())
                                * store[s][WIDTH * c + SOLUTE]
                                / store[s][WIDTH * c + CAPACITY])
                        : 0;
                uptake.brought()[k] = bounds.clip(share * left + (1 - share) * fresh(s, c, step));
            }
        });
    }

    /** The store is drawn on evenly over a flow step, so that what a cell takes up has no jump within it. */
    private double shareFromStore(int s, int c, double rate, Step step) {
        double time = Math.max(step.length(), flow.holdsUntil() - (step.end() - step.length()));
        double share = rate > 0 ? store[s][WIDTH * c + CAPACITY] / (rate * time) : 0;
        return share > 1 - ROUND_OFF ? 1 : share;
    }

    private double remaining(int s, int c, double time) {
        return cells.get(s).decays ? StrictMath.exp(-cells.get(s).decay[c] * time) : 1;
    }

    private double fresh(int s, int c, Step step) {
        return initial[s][c] * remaining(s, c, step.end());
    }

    /** Tells the solute that a cell has gained from above the water table at the step's own rate, after the repair. */
    void note(int s, int c, double amount) {
        gained[s][c] = amount;
    }

    /** Collective. Books a step, all of whose amounts have been noted. */
    Moved book(Step step) {
        double[] sums = domain.subdomains().sums(5, (row, s) -> {
            double[] rates = new double[domain.owned(s)];
            uptake(s).ifPresent(uptake -> uptake.addRates(rates));
            for (int c = 0; c < rates.length; c++) {
                book(s, c, rates[c], step, row);
                gained[s][c] = 0;
                for (Ancestor parent : parents) {
                    double grown = parent.yield * parent.store.decayed[s][c];
                    store[s][WIDTH * c + SOLUTE] += grown;
                    row[4] += grown;
                }
            }
        });
        return new Moved(sums[0], sums[1], sums[2], sums[3], sums[4]);
    }

    private void book(int s, int c, double rate, Step step, double[] row) {
        double[] own = store[s];
        int at = WIDTH * c;
        double amount = gained[s][c] + step.bdf2Coefficient() * own[at + LAST];
        double capacity = own[at + CAPACITY];
        double solute = own[at + SOLUTE];
        double remaining = remaining(s, c, step.length());
        own[at + LAST] = amount;
        double fresh = 0;
        double undecayed;
        if (rate > 0) {
            double share = shareFromStore(s, c, rate, step);
            // Fresh rock has its share of the solute that came, which the time scheme has weighed.
            double fromFresh = (1 - share) * fresh(s, c, step);
            double fromStore = share > 0 ? share * remaining * solute / capacity : 0;
            fresh = fromFresh == 0 ? 0 : amount * fromFresh / (fromFresh + Math.copySign(fromStore, fromFresh));
            own[at + CAPACITY] = Math.max(0, capacity - share * rate * step.length());
            undecayed = capacity > 0
                    ? remaining * solute * own[at + CAPACITY] / capacity
                    : parents.isEmpty() ? 0 : remaining * solute;
            row[1] += amount - fresh;
            row[2] += fresh;
        } else {
            own[at + CAPACITY] -= rate * step.length();
            undecayed = remaining * solute - remaining(s, c, step.length() / 2) * amount;
            row[0] -= amount;
        }
        own[at + SOLUTE] -= amount - fresh;
        if (remaining < 1) {
            decayed[s][c] = own[at + SOLUTE] - undecayed;
            row[3] += decayed[s][c];
            own[at + SOLUTE] = undecayed;
        }
    }

    double mass(int s) {
        double sum = 0;
        for (int at = SOLUTE; at < store[s].length; at += WIDTH) {
            sum += store[s][at];
        }
        return sum;
    }

    public Field field() {
        return Field.ofCells("restart_retained", WIDTH, store);
    }
}
