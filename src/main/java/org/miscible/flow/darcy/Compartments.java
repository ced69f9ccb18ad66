package org.miscible.flow.darcy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.assembly.Gauges;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Law;
import org.miscible.model.field.CellField;
import org.miscible.state.Field;

/**
 * The connected groups of cells that touch no given pressure, on a boundary or in an exchange. Their pressure is free
 * up to a constant, so each gets a gauge: an outlet from one cell to a fixed pressure. No fluid passes through it as
 * long as the group's rates add up to zero.
 */
final class Compartments {
    /** Rates may miss balance by this share of their sum, as formulas do through quadrature. */
    private static final double IMBALANCE = 1e-6;

    /** The gauge cell of each closed group. */
    final int[] gauges;

    private final Domain domain;

    /** For each cell, its closed group or -1. Empty if there is no closed group. */
    private final int[] group;

    /** With the exchanges that are open at a time. */
    Compartments(Model model, Domain domain, double time) {
        this.domain = domain;
        Mesh mesh = model.mesh();
        int[] labels = new int[Gauges.mayBeNeeded(model) ? mesh.cellCount() : 0];
        BitSet held = new BitSet();
        Map<Integer, List<CellExchange>> bores = new HashMap<>();
        for (CellExchange exchange : model.exchanges().of(CellExchange.class)) {
            Law law = exchange.isOpen(time) ? exchange.law() : null;
            if (law instanceof Law.Head) {
                exchange.cells().forEach(held::set);
            } else if (law instanceof Law.Bore) {
                for (int cell : exchange.cells().toArray()) {
                    bores.computeIfAbsent(cell, unused -> new ArrayList<>()).add(exchange);
                }
            }
        }
        CellField permeability = model.medium().permeability().diagonal().get(0);
        IntStream.Builder found = IntStream.builder();
        BitSet seen = new BitSet();
        int[] members = new int[labels.length];
        Arrays.fill(labels, -1);
        for (int seed = 0, closed = 0; seed < labels.length; seed++) {
            if (mesh.isActive(seed) && !seen.get(seed)) {
                int count = flood(model, bores, seed, seen, members, held);
                if (Arrays.stream(members, 0, count).noneMatch(held::get)) {
                    found.add(Arrays.stream(members, 0, count)
                            .reduce((a, b) -> permeability.at(b) > permeability.at(a) ? b : a)
                            .orElseThrow());
                    for (int k = 0; k < count; k++) {
                        labels[members[k]] = closed;
                    }
                    closed++;
                }
            }
        }
        gauges = found.build().toArray();
        group = gauges.length == 0 ? new int[0] : labels;
    }

    /** Lists the cells connected to a seed by rock or by bores, and marks those on a pressure boundary as held. */
    private static int flood(
            Model model, Map<Integer, List<CellExchange>> bores, int seed, BitSet seen, int[] members, BitSet held) {
        seen.set(seed);
        members[0] = seed;
        int count = 1;
        for (int next = 0; next < count; next++) {
            for (int j = 0; j < model.mesh().connectionsOfCell(); j++) {
                int other = model.mesh().neighbour(members[next], j);
                if (other < 0 && model.exchanges().on(~other).pressure() != null) {
                    held.set(members[next]);
                } else if (other >= 0 && !seen.get(other)) {
                    seen.set(other);
                    members[count++] = other;
                }
            }
            for (CellExchange bore : bores.getOrDefault(members[next], List.of())) {
                for (int cell : bore.cells().toArray()) {
                    if (!seen.get(cell)) {
                        seen.set(cell);
                        members[count++] = cell;
                    }
                }
            }
        }
        return count;
    }

    /** Over each closed group. */
    private double[] sums(Field.Values value) {
        return domain.subdomains().sums(gauges.length, (row, s) -> {
            for (int c = 0; c < domain.owned(s); c++) {
                int label = group[domain.patch(s).cell()[c]];
                if (label >= 0) {
                    row[label] += value.at(s, c);
                }
            }
        });
    }

    /** Fails if a closed group's given rates do not add up to zero. */
    void requireBalance(List<DarcyPatch> patches, double time) {
        if (gauges.length == 0) {
            return;
        }
        double[] net = sums((s, c) -> patches.get(s).cellLoad[c]);
        double[] gross = sums((s, c) -> patches.get(s).grossLoad[c]);
        for (int k = 0; k < gauges.length; k++) {
            if (Math.abs(net[k]) > IMBALANCE * gross[k]) {
                double[] xyz = new double[3 * domain.nodes()];
                domain.mesh().centre(gauges[k], xyz);
                double size = Math.abs(net[k]);
                String where = String.format(Locale.ROOT, "(%.6g, %.6g, %.6g)", xyz[0], xyz[1], xyz[2]);
                String rate = String.format(Locale.ROOT, "%.6g s: %.6g m3/s (%.6g m3/d)", time, size, 86400 * size);
                throw new InputException("the rates do not balance at t = " + rate + " more "
                        + (net[k] > 0 ? "enters than leaves" : "leaves than enters")
                        + " the cells connected to " + where
                        + ", and no pressure is given there. Make the wells, inflows and sources"
                        + " add up to zero, or give a boundary or a well a pressure.");
            }
        }
    }

    /** Shifts each closed group's pressure to a mean of zero. */
    void centre(List<DarcyPatch> patches, double[][] pressure) {
        if (gauges.length > 0) {
            double[] volume = sums((s, c) -> patches.get(s).volume(c));
            double[] integral = sums((s, c) -> patches.get(s).volume(c) * pressure[s][c]);
            domain.subdomains().forEach(s -> {
                for (int c = 0; c < domain.owned(s); c++) {
                    int label = group[domain.patch(s).cell()[c]];
                    pressure[s][c] -= label < 0 ? 0 : integral[label] / volume[label];
                }
            });
        }
    }
}
