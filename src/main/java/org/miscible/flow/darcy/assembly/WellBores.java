package org.miscible.flow.darcy.assembly;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.exchange.Exchanges;

/**
 * What ties a well's completions together across subdomains: one pressure. Completion k takes in C_k (p_bore + δ_k − p_k), with
 * C its conductance and δ the weight of the {@link WellColumn}. Where the total rate Q is given, p_bore is eliminated, which leaves
 *
 * <pre>Q C_k / ΣC + C_k (δ_k − δ̄ + p̄ − p_k),</pre>
 *
 * with means weighted by C. The second term is the outlet's.
 */
public final class WellBores {
    private final Exchanges exchanges;
    private final Domain domain;
    private final List<DarcyPatch> patches;
    private final WellColumn column;
    private final boolean anyFree;

    /** By well: ΣC, and the rate that a free bore is given. */
    private double[] conductance = new double[0];

    private final double[] rate;

    private interface Term {
        double of(int s, Outlet outlet);
    }

    /** {@code free} says by well whether its bore is open, and its pressure unknown. */
    public WellBores(Model model, Domain domain, IntPredicate free, List<DarcyPatch> patches) {
        exchanges = model.exchanges();
        this.domain = domain;
        this.patches = patches;
        column = new WellColumn(model, domain);
        rate = new double[exchanges.wells().size()];
        anyFree = IntStream.range(0, rate.length).anyMatch(free);
    }

    /** The sum of a term over each well's completions. */
    private double[] sums(Term term) {
        return sums(rate.length, outlet -> outlet.well, term);
    }

    private double[] sums(int count, ToIntFunction<Outlet> group, Term term) {
        if (!anyFree) {
            return new double[0];
        }
        return domain.subdomains().sums(count, (row, s) -> {
            for (Outlet outlet : patches.get(s).exchanges.outlets) {
                if (outlet.well != Exchanges.NO_WELL) {
                    row[group.applyAsInt(outlet)] += term.of(s, outlet);
                }
            }
        });
    }

    private void forEachCompletion(Consumer<Outlet> action) {
        domain.subdomains().forEach(s -> {
            for (Outlet outlet : patches.get(s).exchanges.outlets) {
                if (outlet.well != Exchanges.NO_WELL) {
                    action.accept(outlet);
                }
            }
        });
    }

    /** Adds the columns' weight to the potentials that have been sampled, and shares out the given rates. */
    public void control(double[][] concentration, double time) {
        if (rate.length == 0) {
            return;
        }
        double[] weight = column.excessPotentials(concentration);
        conductance = sums((s, outlet) -> outlet.conductance);
        double[] weighted = sums((s, outlet) -> outlet.conductance * weight[outlet.completion]);
        Arrays.setAll(rate, w -> exchanges.wells().get(w).control().at(0, 0, 0, time));
        forEachCompletion(outlet -> {
            int w = outlet.well;
            outlet.potential =
                    weight[outlet.completion] + (outlet.isFree() ? -weighted[w] / conductance[w] : outlet.potential);
            outlet.given = outlet.isFree() ? rate[w] * (outlet.conductance / conductance[w]) : 0;
        });
    }

    /** Sets the slot at the far end of each outlet into a free bore to p̄. */
    public void level(double[][] p) {
        if (anyFree) {
            double[] weighted = sums((s, outlet) -> outlet.conductance * p[s][outlet.slot]);
            domain.subdomains().forEach(s -> {
                Faces faces = patches.get(s).faces;
                for (int f = faces.firstOutlet; f < faces.count(); f++) {
                    Outlet outlet = patches.get(s).outlet(f);
                    if (outlet.isFree()) {
                        p[s][faces.to[f]] = weighted[outlet.well] / conductance[outlet.well];
                    }
                }
            });
        }
    }

    /** Makes each free bore's rates add up to the given one, which the solver leaves them only near. */
    public void balance() {
        if (anyFree) {
            double[] total = sums((s, outlet) -> outlet.rate());
            forEachCompletion(outlet -> {
                int w = outlet.well;
                if (outlet.isFree()) {
                    outlet.setRate(outlet.rate() + (rate[w] - total[w]) * outlet.conductance / conductance[w]);
                }
            });
        }
    }

    /** Of every completion; empty if no bore is free. */
    public double[] conductances() {
        return sums(exchanges.completionCount(), outlet -> outlet.completion, (s, outlet) -> outlet.conductance);
    }
}
