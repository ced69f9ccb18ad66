package org.miscible.simulation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.miscible.fem.Locator;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Well;
import org.miscible.transport.Transport;

/** The history's columns for probes, wells and boundaries. */
final class Observations {
    /**
     * For each well or part of the boundary: the net rate; the rate that enters the rock, and its solute; the same of what
     * leaves; then a weight and its solute.
     */
    private static final int SUMS = 7;

    private final Model model;
    private final Domain domain;
    private final double[] completionRates;
    private final Transport transport;

    Observations(Model model, Domain domain, double[] completionRates, Transport transport) {
        this.model = model;
        this.domain = domain;
        this.completionRates = completionRates;
        this.transport = transport;
    }

    Map<String, Double> at(double time) {
        Map<String, Double> columns = new LinkedHashMap<>();
        model.monitors().probes().forEach((name, hits) -> columns.put("probe." + name, probe(hits)));
        int wells = model.wells().size();
        double[][] parts = new double[domain.subdomains().count()]
                [SUMS * (wells + model.boundaries().size())];
        domain.subdomains().forEach(s -> {
            for (int well = 0, number = 0; well < wells; well++) {
                for (Well.Completion completion : model.wells().get(well).completions()) {
                    int slot = domain.ownedSlot(s, completion.cell());
                    double rate = completionRates[number++];
                    if (slot >= 0) {
                        add(parts[s], well, 1, rate, transport.diagnostics().drawn(s, slot));
                    }
                }
            }
            transport
                    .diagnostics()
                    .forEachBoundaryFace(
                            s, (part, area, inflow, value) -> add(parts[s], wells + part, area, inflow, value));
        });
        double[] sums = new double[parts[0].length];
        domain.subdomains().sum(parts, sums.length, sums);
        for (int w = 0; w < wells; w++) {
            Well well = model.wells().get(w);
            double[] total = total(sums, List.of(w));
            columns.put("well." + well.name() + ".rate", total[0] + 0.0);
            columns.put(
                    "well." + well.name() + ".concentration",
                    well.injects(time, total[0])
                            ? well.concentration().at(0, 0, 0, time)
                            : mean(total[4], total[3], total));
        }
        model.monitors().boundaries().forEach((name, indices) -> {
            double[] total =
                    total(sums, indices.stream().map(part -> wells + part).toList());
            columns.put("boundary." + name + ".rate", total[0] + 0.0);
            columns.put("boundary." + name + ".concentration", mean(total[2] + total[4], total[1] + total[3], total));
            columns.put(
                    "boundary." + name + ".effluent",
                    total[3] == 0 && total[1] > 0 ? 0 : mean(total[4], total[3], total));
        });
        return columns;
    }

    /** On a face, the mean of the cells that share it. */
    private double probe(List<Locator.Hit> hits) {
        int n = domain.shape().nodes();
        return domain.subdomains().sum(s -> {
                    double sum = 0;
                    for (Locator.Hit hit : hits) {
                        int slot = domain.ownedSlot(s, hit.cell());
                        for (int i = 0; i < n && slot >= 0; i++) {
                            sum += hit.basis()[i] * transport.concentration()[s][slot * n + i];
                        }
                    }
                    return sum;
                })
                / hits.size();
    }

    private static void add(double[] sums, int item, double weight, double rate, double concentration) {
        sums[SUMS * item] += rate;
        int direction = SUMS * item + (rate > 0 ? 1 : 3);
        sums[direction] += Math.abs(rate);
        sums[direction + 1] += Math.abs(rate) * concentration;
        sums[SUMS * item + 5] += weight;
        sums[SUMS * item + 6] += weight * concentration;
    }

    private static double[] total(double[] sums, List<Integer> items) {
        double[] total = new double[SUMS];
        items.forEach(item -> Arrays.setAll(total, k -> total[k] + sums[SUMS * item + k]));
        return total;
    }

    /** Where nothing flows, the concentration is the mean of what stands there. */
    private static double mean(double solute, double rate, double[] total) {
        return rate > 0 ? solute / rate : total[5] > 0 ? total[6] / total[5] : 0;
    }
}
