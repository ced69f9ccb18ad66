package org.miscible.simulation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.miscible.flow.FlowField;
import org.miscible.flow.WaterTable;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Probe;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.exchange.Well;
import org.miscible.state.StepRecord;
import org.miscible.transport.Transport;
import org.miscible.transport.budget.Diagnostics;

/** The history's columns for probes and exchanges. */
final class Observations {
    /**
     * For each exchange within cells, and each part of the boundary: the net rate; the rate that enters the rock, and its solute; the same of what
     * leaves; then a weight and its solute.
     */
    private static final int SUMS = 7;

    private final Model model;
    private final Domain domain;
    private final FlowField flow;
    private final Transport transport;

    /** The exchanges within cells that have columns, and by name the number of each. */
    private final List<CellExchange> inCells;

    private final Map<String, Integer> numbers = new HashMap<>();

    /** The columns that tell of the water, and so are the same for all species. */
    private final Set<String> rates = new HashSet<>();

    Observations(Domain domain, FlowField flow, Transport transport) {
        model = transport.model;
        this.domain = domain;
        this.flow = flow;
        this.transport = transport;
        inCells = flow.exchanges().stream()
                .filter(CellExchange::isReported)
                .map(model.exchanges()::own)
                .toList();
        inCells.forEach(exchange -> numbers.put(exchange.name(), numbers.size()));
    }

    Map<String, Double> at(double time) {
        Map<String, Double> columns = new LinkedHashMap<>();
        model.probes()
                .forEach((name, probe) ->
                        columns.put("probe." + name, concentration(probe, transport.state.concentration)));
        double[] sums =
                domain.subdomains().sums(SUMS * (inCells.size() + model.mesh().wall() + 1), this::addFlows);
        for (int e = 0; e < inCells.size(); e++) {
            CellExchange exchange = inCells.get(e);
            double[] total = total(sums, IntStream.of(e));
            double value = mean(total[4], total[3], total);
            if (exchange instanceof Well well) {
                value = well.injects(time, total[0]) ? well.concentration().at(0, 0, 0, time) : value;
            } else if (total[0] > 0) {
                value = total[2] / total[1];
            }
            putRate(columns, exchange, total[0]);
            columns.put(exchange.name() + ".concentration", value);
        }
        for (Exchange.OnFaces faces : model.exchanges().of(Exchange.OnFaces.class)) {
            Stream<Integer> parts = faces.conditions().keySet().stream().sorted();
            double[] total = total(sums, parts.mapToInt(part -> inCells.size() + part));
            putRate(columns, faces, total[0]);
            columns.put(faces.name() + ".concentration", mean(total[2] + total[4], total[1] + total[3], total));
            columns.put(
                    faces.name() + ".effluent", total[3] == 0 && total[1] > 0 ? 0 : mean(total[4], total[3], total));
        }
        return columns;
    }

    private void putRate(Map<String, Double> columns, Exchange exchange, double rate) {
        rates.add(exchange.name() + ".rate");
        columns.put(exchange.name() + ".rate", rate + 0.0);
    }

    /** Whether a column that has been given is a rate of water. */
    boolean isRate(String column) {
        return rates.contains(column);
    }

    /** The columns of the solute that does not flow: above a water table, and at the probes in stagnant pores. */
    Map<String, Double> ofStores() {
        Map<String, Double> columns = new LinkedHashMap<>();
        transport.diagnostics().retainedMass().ifPresent(mass -> columns.put(StepRecord.RETAINED_MASS, mass));
        double[][] stagnant = transport.stagnant();
        if (stagnant != null) {
            model.probes().forEach((name, probe) -> {
                if (!model.probes().containsKey(name + StepRecord.IMMOBILE)) {
                    columns.put("probe." + name + StepRecord.IMMOBILE, concentration(probe, stagnant));
                }
            });
        }
        return columns;
    }

    /** The same columns, with the heads of the present flow. A probe may be named a.head, and keeps its column. */
    Map<String, Double> withHeads(Map<String, Double> columns) {
        Map<String, Double> all = new LinkedHashMap<>(columns);
        flow.heads().forEach((name, head) -> {
            if (!name.startsWith("probe.") || !model.probes().containsKey(name.substring("probe.".length()))) {
                all.put(name, head);
            }
        });
        return all;
    }

    private void addFlows(double[] sums, int s) {
        Diagnostics diagnostics = transport.diagnostics();
        diagnostics.forEachExchangeCell(
                s,
                (exchange, inflow, value) ->
                        add(sums, Objects.requireNonNull(numbers.get(exchange.name())), 1, inflow, value));
        diagnostics.forEachBoundaryFace(
                s, (part, area, inflow, value) -> add(sums, inCells.size() + part, area, inflow, value));
    }

    private double concentration(Probe given, double[][] nodal) {
        WaterTable table = flow.waterTable();
        Probe probe = table == null ? given : given.belowWaterTable(model.mesh(), table::shown);

        return domain.subdomains().sum(s -> probe.sum(nodal[s], domain.nodes(), cell -> domain.ownedSlot(s, cell)))
                / probe.weight();
    }

    private static void add(double[] sums, int item, double weight, double rate, double concentration) {
        sums[SUMS * item] += rate;
        int direction = SUMS * item + (rate > 0 ? 1 : 3);
        sums[direction] += Math.abs(rate);
        sums[direction + 1] += Math.abs(rate) * concentration;
        sums[SUMS * item + 5] += weight;
        sums[SUMS * item + 6] += weight * concentration;
    }

    private static double[] total(double[] sums, IntStream items) {
        double[] total = new double[SUMS];
        items.forEach(item -> Arrays.setAll(total, k -> total[k] + sums[SUMS * item + k]));
        return total;
    }

    /** Where nothing flows, the concentration is the mean of what stands there. */
    private static double mean(double solute, double rate, double[] total) {
        return rate > 0 ? solute / rate : total[5] > 0 ? total[6] / total[5] : 0;
    }
}
