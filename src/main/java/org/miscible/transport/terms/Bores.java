package org.miscible.transport.terms;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.FlowField;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.exchange.Well;

/**
 * The solute that wells carry from cell to cell. A bore holds nothing: what enters it mixes, and leaves by the wellhead and by
 * every completion that injects. Only bores with such crossflow count here, and an array "by bore" is empty if there is none.
 */
public final class Bores {
    private record Completion(int well, int number, int slot) {}

    /** Receives an amount or a rate of solute in a cell. */
    public interface Delivery {
        void into(int slot, double solute);
    }

    public interface Draw {
        /** {@code rate} is that of the fluid which enters the bore from the cell. */
        double from(int s, int slot, double rate);
    }

    private final Domain domain;
    private final List<Well> wells;
    private final List<SoluteTerms> terms;
    private final Exchanges exchanges;
    private final FlowField flow;
    private final List<List<Completion>> completions;

    /** Into the rock at every completion, in m³/s. */
    private double[] rates;

    /** By well, the part of its bore's concentration that comes from its head. */
    public final double[] fromHeads;

    /** By well: the fluid rate through its bore, and what of it returns to the rock. Zero without crossflow. */
    private final double[] throughput;

    private final double[] returned;
    private double crossflow;

    public Bores(Exchanges exchanges, Domain domain, List<SoluteTerms> terms, FlowField flow) {
        this.domain = domain;
        this.exchanges = exchanges;
        this.terms = terms;
        this.flow = flow;
        wells = exchanges.wells();
        rates = new double[exchanges.completionCount()];
        fromHeads = new double[wells.size()];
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
    public BitSet cells(int s) {
        BitSet slots = new BitSet();
        completions.get(s).forEach(completion -> slots.set(completion.slot));
        return slots;
    }

    /**
     * Follows a new flow.
     *
     * @return the highest concentration that enters at the head of a well with crossflow
     */
    public double follow(double time) {
        double highest = Double.NEGATIVE_INFINITY;
        crossflow = 0;
        if (rates.length > 0) {
            rates = domain.subdomains().sums(rates.length, this::writeRates);
        }
        for (int w = 0; w < wells.size(); w++) {
            Well well = wells.get(w);
            double injected = 0;
            double drawn = 0;
            double net = 0;
            for (int number = exchanges.firstCompletion(w); number < exchanges.firstCompletion(w + 1); number++) {
                injected += Math.max(0, rates[number]);
                drawn -= Math.min(0, rates[number]);
                net += rates[number];
            }
            boolean injects = well.injects(time, net);
            fromHeads[w] = injects ? net / injected * well.concentration().at(0, 0, 0, time) : 0;
            boolean crosses = injected > 0 && drawn > 0;
            throughput[w] = crosses ? Math.max(injected, drawn) : 0;
            returned[w] = crosses ? injected : 0;
            crossflow += Math.min(injected, drawn);
            if (crosses && well.injects(time, injected - drawn)) {
                highest = Math.max(highest, well.concentration().at(0, 0, 0, time));
            }
        }
        return highest;
    }

    private void writeRates(double[] part, int s) {
        for (ExchangeFlow exchange : flow.exchangeFlows(s)) {
            int well = exchanges.wellNumber(exchange.exchange());
            for (int k = 0; k < exchange.slot().length && well != Exchanges.NO_WELL; k++) {
                part[exchanges.firstCompletion(well) + exchange.place()[k]] = exchange.rate()[k];
            }
        }
    }

    /** By bore, the part of its concentration that comes from the rock. */
    public double[] mixture(double[][] concentration) {
        return collect((s, slot, rate) -> rate * terms.get(s).cells.mean(slot, concentration[s]));
    }

    /** By bore, the sum of what it draws from its cells, over its fluid rate. */
    public double[] collect(Draw draw) {
        if (crossflow == 0) {
            return new double[0];
        }
        return domain.subdomains().sums(wells.size(), (part, s) -> {
            for (Completion completion : completions.get(s)) {
                double rate = -rates[completion.number];
                if (rate > 0 && throughput[completion.well] > 0) {
                    part[completion.well] += draw.from(s, completion.slot, rate) / throughput[completion.well];
                }
            }
        });
    }

    /** Gives each cell of a subdomain that a bore feeds its fluid rate times the bore's value. */
    public void deliver(int s, double[] byBore, Delivery delivery) {
        for (int k = 0; k < completions.get(s).size() && crossflow > 0; k++) {
            Completion completion = completions.get(s).get(k);
            double rate = rates[completion.number];
            if (rate > 0) {
                delivery.into(completion.slot, rate * byBore[completion.well]);
            }
        }
    }

    /** Adds a multiple of those deliveries to a vector of the cells. */
    public void deliver(double[] byBore, double factor, double[][] cells) {
        if (crossflow > 0) {
            domain.subdomains().forEach(s -> deliver(s, byBore, (slot, solute) -> cells[s][slot] += factor * solute));
        }
    }

    /** The fluid rate that passes from cell to cell through all bores. */
    public double crossflow() {
        return crossflow;
    }

    /** The sum of those deliveries. */
    public double delivered(double[] byBore) {
        double sum = 0;
        for (int w = 0; w < byBore.length; w++) {
            sum += returned[w] * byBore[w];
        }
        return sum;
    }

    /** Makes the bores bring a mixture, from the next assembly on. */
    public void feed(double[] mixture) {
        if (!wells.isEmpty()) {
            domain.subdomains().forEach(s -> {
                double[] brought = terms.get(s).crossflow;
                completions.get(s).forEach(completion -> brought[completion.slot] = 0);
                deliver(s, mixture, (slot, solute) -> brought[slot] += solute);
            });
        }
    }
}
