package org.miscible.flow;

import java.util.BitSet;
import java.util.List;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Well;

/**
 * What ties a well's completions together across subdomains: one pressure. Completion k takes in C_k (p_bore + δ_k − p_k), with
 * C its conductance and δ the weight of the {@link WellColumn}. Where the total rate Q is given, p_bore is eliminated, which leaves
 *
 * <pre>Q C_k / ΣC + C_k (δ_k − δ̄ + p̄ − p_k),</pre>
 *
 * with means weighted by C. The second term is the outlet's.
 */
final class WellBores {
    private final Model model;
    private final Domain domain;
    private final List<DarcyPatch> patches;
    private final WellColumn column;
    private final boolean anyFree;

    /** By well: ΣC, and its rate or pressure. */
    private double[] conductance = new double[0];

    private final double[] control;

    private interface Term {
        double of(int s, Wells wells, int k);
    }

    private interface Action {
        void on(int s, Wells wells, int k);
    }

    WellBores(Model model, Domain domain, BitSet open, List<DarcyPatch> patches) {
        this.model = model;
        this.domain = domain;
        this.patches = patches;
        column = new WellColumn(model, domain);
        anyFree = open.stream().anyMatch(w -> model.wells().get(w).hasFreeBore());
        control = new double[model.wells().size()];
    }

    /** The sum of a term over each well's completions. */
    private double[] sums(Term term) {
        double[] totals = new double[control.length];
        if (totals.length > 0) {
            double[][] parts = new double[domain.subdomains().count()][totals.length];
            forEachCompletion((s, wells, k) -> parts[s][wells.openings.get(k).well()] += term.of(s, wells, k));
            domain.subdomains().sum(parts, totals.length, totals);
        }
        return totals;
    }

    private void forEachCompletion(Action action) {
        domain.subdomains().forEach(s -> {
            Wells wells = patches.get(s).wells;
            for (int k = 0; k < wells.openings.size(); k++) {
                if (wells.openings.get(k).well() != Wells.GAUGE) {
                    action.on(s, wells, k);
                }
            }
        });
    }

    /** Sets the conductances, the given rates and the outlets' potentials. */
    void control(double[][] concentration, double time) {
        domain.subdomains().forEach(s -> patches.get(s).wells.weigh(concentration[s]));
        if (control.length == 0) {
            return;
        }
        double[] weight = column.excessPotentials(concentration);
        conductance = sums((s, wells, k) -> wells.conductance[k]);
        double[] weighted = sums((s, wells, k) ->
                wells.conductance[k] * weight[wells.openings.get(k).number()]);
        for (int w = 0; w < control.length; w++) {
            Well well = model.wells().get(w);
            control[w] = well.control().at(0, 0, 0, time)
                    + (well.byPressure() ? model.fluid().weight() * well.bottom() : 0);
        }
        forEachCompletion((s, wells, k) -> {
            int w = wells.openings.get(k).well();
            boolean fixed = wells.isFixed(k);
            wells.potential[k] =
                    weight[wells.openings.get(k).number()] + (fixed ? control[w] : -weighted[w] / conductance[w]);
            wells.given[k] = fixed ? 0 : control[w] * (wells.conductance[k] / conductance[w]);
        });
    }

    /** Sets the slot at the far end of each outlet into a free bore to p̄. */
    void level(double[][] p) {
        if (anyFree) {
            double[] weighted = sums((s, wells, k) ->
                    wells.conductance[k] * p[s][wells.openings.get(k).slot()]);
            forEachCompletion((s, wells, k) -> {
                int w = wells.openings.get(k).well();
                Faces faces = patches.get(s).faces;
                if (k < wells.outlets && wells.isFree(k)) {
                    p[s][faces.to[faces.firstOutlet + k]] = weighted[w] / conductance[w];
                }
            });
        }
    }

    /** Makes each free bore's rates add up to the given one, which the solver leaves them only near. */
    void balance() {
        if (anyFree) {
            double[] total = sums((s, wells, k) -> wells.rate[k]);
            forEachCompletion((s, wells, k) -> {
                int w = wells.openings.get(k).well();
                wells.rate[k] += wells.isFree(k) ? (control[w] - total[w]) * wells.conductance[k] / conductance[w] : 0;
            });
        }
    }

    /** Writes the rate of every completion, for every rank. */
    void gatherRates(double[] rates) {
        gather((s, wells, k) -> wells.rate[k], rates);
    }

    /** Of every completion; empty if no bore is free. */
    double[] conductances() {
        double[] all = new double[anyFree ? model.completionCount() : 0];
        gather((s, wells, k) -> wells.conductance[k], all);
        return all;
    }

    private void gather(Term term, double[] byCompletion) {
        if (byCompletion.length > 0) {
            double[][] parts = domain.subdomains().arrays(s -> new double[byCompletion.length]);
            forEachCompletion((s, wells, k) -> parts[s][wells.openings.get(k).number()] = term.of(s, wells, k));
            domain.subdomains().sum(parts, byCompletion.length, byCompletion);
        }
    }

    /** By well, the part of its bore's concentration that comes from its head. */
    double[] fromHeads(double[] rates, double time) {
        double[] concentration = new double[control.length];
        for (int w = 0, number = 0; w < control.length; w++) {
            Well well = model.wells().get(w);
            double injected = 0;
            double net = 0;
            for (int end = number + well.completions().size(); number < end; number++) {
                injected += Math.max(0, rates[number]);
                net += rates[number];
            }
            concentration[w] = well.injects(time, net)
                    ? net / injected * well.concentration().at(0, 0, 0, time)
                    : 0;
        }
        return concentration;
    }
}
