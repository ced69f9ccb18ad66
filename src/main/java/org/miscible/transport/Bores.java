package org.miscible.transport;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Well;

/**
 * The solute that wells carry from cell to cell. A bore holds nothing: what enters it mixes, and leaves by the wellhead and by
 * every completion that injects. Only bores with such crossflow count here, and an array "by bore" is empty if there is none.
 */
final class Bores {
    private record Completion(int well, int number, int slot) {}

    /** Receives an amount or a rate of solute in a cell. */
    interface Delivery {
        void into(int slot, double solute);
    }

    private interface Draw {
        /** {@code rate} is that of the fluid which enters the bore from the cell. */
        double from(int s, int slot, double rate);
    }

    private final Domain domain;
    private final List<Well> wells;
    private final List<CellTerms> terms;
    private final Sources sources;
    private final List<List<Completion>> completions;

    /** By well: the fluid rate through its bore, and what of it returns to the rock. Zero without crossflow. */
    private final double[] throughput;

    private final double[] returned;
    private double crossflow;

    Bores(List<Well> wells, Domain domain, List<CellTerms> terms, Sources sources) {
        this.domain = domain;
        this.wells = wells;
        this.terms = terms;
        this.sources = sources;
        completions = domain.subdomains().map(this::completionsOf);
        throughput = new double[wells.size()];
        returned = new double[wells.size()];
    }

    private List<Completion> completionsOf(int s) {
        List<Completion> found = new ArrayList<>();
        for (int well = 0, number = 0; well < wells.size(); well++) {
            for (Well.Completion completion : wells.get(well).completions()) {
                found.add(new Completion(well, number++, domain.ownedSlot(s, completion.cell())));
            }
        }
        found.removeIf(completion -> completion.slot < 0);
        return found;
    }

    /** The slots of the cells in a subdomain that any well is open to. */
    BitSet cells(int s) {
        BitSet slots = new BitSet();
        completions.get(s).forEach(completion -> slots.set(completion.slot));
        return slots;
    }

    /**
     * Follows a new flow.
     *
     * @return the highest concentration that enters at the head of a well with crossflow
     */
    double follow(double time) {
        double highest = Double.NEGATIVE_INFINITY;
        crossflow = 0;
        for (int w = 0, number = 0; w < wells.size(); w++) {
            double injected = 0;
            double drawn = 0;
            for (int end = number + wells.get(w).completions().size(); number < end; number++) {
                injected += Math.max(0, sources.completions()[number]);
                drawn -= Math.min(0, sources.completions()[number]);
            }
            boolean crosses = injected > 0 && drawn > 0;
            throughput[w] = crosses ? Math.max(injected, drawn) : 0;
            returned[w] = crosses ? injected : 0;
            crossflow += Math.min(injected, drawn);
            if (crosses && wells.get(w).injects(time, injected - drawn)) {
                highest = Math.max(highest, wells.get(w).concentration().at(0, 0, 0, time));
            }
        }
        return highest;
    }

    /** By bore, the part of its concentration that comes from the rock. */
    double[] mixture(double[][] concentration) {
        return collect((s, slot, rate) -> rate * terms.get(s).mean(slot, concentration[s]));
    }

    /** By bore, the solute that it goes without if cells give up shares of their outflows, over its fluid rate. */
    double[] withheld(Outflows outflows, double[][] share) {
        return collect((s, slot, rate) ->
                share[s][slot] * outflows.drawn(s, slot) * rate / Math.max(rate, -sources.local()[s][slot]));
    }

    private double[] collect(Draw draw) {
        double[] totals = new double[crossflow > 0 ? wells.size() : 0];
        if (crossflow > 0) {
            double[][] parts = domain.subdomains().arrays(s -> {
                double[] part = new double[totals.length];
                for (Completion completion : completions.get(s)) {
                    double rate = -sources.completions()[completion.number];
                    if (rate > 0 && throughput[completion.well] > 0) {
                        part[completion.well] += draw.from(s, completion.slot, rate) / throughput[completion.well];
                    }
                }
                return part;
            });
            domain.subdomains().sum(parts, totals.length, totals);
        }
        return totals;
    }

    /** Gives each cell of a subdomain that a bore feeds its fluid rate times the bore's value. */
    void deliver(int s, double[] byBore, Delivery delivery) {
        for (int k = 0; k < completions.get(s).size() && crossflow > 0; k++) {
            Completion completion = completions.get(s).get(k);
            double rate = sources.completions()[completion.number];
            if (rate > 0) {
                delivery.into(completion.slot, rate * byBore[completion.well]);
            }
        }
    }

    /** Adds a multiple of those deliveries to a vector of the cells. */
    void deliver(double[] byBore, double factor, double[][] cells) {
        if (crossflow > 0) {
            domain.subdomains().forEach(s -> deliver(s, byBore, (slot, solute) -> cells[s][slot] += factor * solute));
        }
    }

    /** The fluid rate that passes from cell to cell through all bores. */
    double crossflow() {
        return crossflow;
    }

    /** The sum of those deliveries. */
    double delivered(double[] byBore) {
        double sum = 0;
        for (int w = 0; w < byBore.length; w++) {
            sum += returned[w] * byBore[w];
        }
        return sum;
    }

    /** Makes the bores bring a mixture, from the next assembly on. */
    void feed(double[] mixture) {
        if (!wells.isEmpty()) {
            domain.subdomains().forEach(s -> {
                double[] brought = terms.get(s).crossflow;
                completions.get(s).forEach(completion -> brought[completion.slot] = 0);
                deliver(s, mixture, (slot, solute) -> brought[slot] += solute);
            });
        }
    }
}
