package org.miscible.flow.darcy.control;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.assembly.Faces;
import org.miscible.flow.darcy.outlets.Outlet;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.exchange.Exchanges;

/**
 * What ties a well's completions together across subdomains: one pressure. Completion k takes in C_k (p_bore + δ_k − p_k), with
 * C its conductance and δ the weight of the {@link WellColumn}. Where the total rate Q is given, p_bore is eliminated, which leaves
 *
 * <pre>Q C_k / ΣC + C_k (δ_k − δ̄ + p̄ − p_k),</pre>
 *
 * with means weighted by C. The second term is the outlet's. At its limit, p_bore is given instead.
 */
public final class WellBores {
    /** In the two-point equations, a bore at its limit keeps this share of its ties to the cells. */
    private static final double LOOSE = 1e-9;

    private final Exchanges exchanges;
    private final Domain domain;
    private final List<DarcyPatch> patches;
    private final WellColumn column;
    private final boolean anyFree;

    /** By well: ΣC, and the rate that a free bore is given. */
    private double[] conductance = new double[0];

    private final double[] rate;

    /** By well, ΣCδ. */
    private double[] columnWeight = new double[0];

    final WellLimits limits;

    private interface Term {
        double of(int s, Outlet outlet);
    }

    /** {@code free} says by well whether its bore is open, and its pressure unknown. */
    public WellBores(Model model, Domain domain, IntPredicate free, List<DarcyPatch> patches) {
        limits = new WellLimits(model, free);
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
            for (Outlet outlet : patches.get(s).exchanges.completions) {
                row[group.applyAsInt(outlet)] += term.of(s, outlet);
            }
        });
    }

    private void forEachCompletion(Consumer<Outlet> action) {
        domain.subdomains().forEach(s -> patches.get(s).exchanges.completions.forEach(action));
    }

    /** Adds the columns' weight to the potentials that have been sampled, and shares out the given rates. Returns whether a limit needs another look. */
    public boolean control(double[][] concentration, double time) {
        if (rate.length == 0) {
            return false;
        }
        double[] weight = column.excessPotentials(concentration);
        conductance = sums((s, outlet) -> outlet.conductance);
        double[] weighted = sums((s, outlet) -> outlet.conductance * weight[outlet.completion]);
        boolean changed = limits.sample(time);
        Arrays.setAll(rate, limits::rate);
        columnWeight = weighted;
        forEachCompletion(outlet -> {
            int w = outlet.well;
            outlet.limited = limits.holds(w);
            outlet.potential = outlet.limited ? limits.potential(w) : outlet.potential;
            outlet.potential =
                    weight[outlet.completion] + (outlet.isFree() ? -weighted[w] / conductance[w] : outlet.potential);
            outlet.given = outlet.isFree() ? rate[w] * (outlet.conductance / conductance[w]) : 0;
        });
        return changed;
    }

    /** Sets the slot at the far end of each outlet into a free bore to p̄, and into any other to zero. */
    public void level(double[][] p) {
        if (anyFree) {
            double[] weighted = sums((s, outlet) -> outlet.conductance * p[s][outlet.slot]);
            domain.subdomains().forEach(s -> {
                Faces faces = patches.get(s).faces;
                for (Outlet outlet : patches.get(s).exchanges.completions) {
                    p[s][faces.to[faces.firstOutlet + outlet.number]] =
                            outlet.isFree() ? weighted[outlet.well] / conductance[outlet.well] : 0;
                }
            });
        }
    }

    /** By well, what would flow into the rock at its limit, if the cells kept their potentials: a solution plus a datum. */
    double[] ratesAtLimits(double[][] p, double datum) {
        double[] rates =
                sums((s, outlet) -> outlet.conductance * (limits.potential(outlet.well) - datum - p[s][outlet.slot]));
        Arrays.setAll(rates, w -> rates[w] + columnWeight[w]);
        return rates;
    }

    /** ΣC of a well. */
    double conductance(int well) {
        return conductance[well];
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
        return sums(
                exchanges.completionCount(),
                outlet -> outlet.completion,
                (s, outlet) -> outlet.limited ? LOOSE * outlet.conductance : outlet.conductance);
    }
}
