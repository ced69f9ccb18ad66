package org.miscible.transport.terms;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.fem.CellMap;
import org.miscible.flow.WaterTable;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.exchange.SourceZone;
import org.miscible.model.field.NodeSampler;

/** The solute that is added to a subdomain, or taken from it, at given rates and without water. */
final class Sources {
    /** An exchange's cells in the subdomain, and the solute rate into each. */
    private record Part(Exchange exchange, int[] slots, double[] rates) {}

    /** The sum of the densities at each node, and its integral over each cell. Both are empty if no source is here. */
    final double[] density;

    final double[] rate;

    /** Whether any density is other than zero, and whether any is positive. */
    boolean acts;

    boolean adds;

    private final Patch patch;
    private final CellMap map;
    private final int n;
    private final List<Part> parts;
    private final boolean varies;
    private final @Nullable WaterTable table;
    private double sampledAt = Double.NaN;

    /** Under a water table, which may move, sources act in the wet rock alone. */
    Sources(Model model, Patch patch, @Nullable WaterTable table, boolean moves) {
        this.table = table;
        this.patch = patch;
        map = new CellMap(model.mesh());
        n = model.mesh().shape().nodes();
        parts = model.exchanges().loads().stream()
                .map(this::partOf)
                .filter(part -> part.slots.length > 0)
                .toList();
        varies = (table != null && moves) || parts.stream().anyMatch(part -> variesInTime(part.exchange));
        density = new double[parts.isEmpty() ? 0 : patch.owned() * n];
        rate = new double[parts.isEmpty() ? 0 : patch.owned()];
    }

    private Part partOf(Exchange exchange) {
        int[] slots = IntStream.range(0, patch.owned())
                .filter(c ->
                        !(exchange instanceof SourceZone zone) || zone.cells().get(patch.cell()[c]))
                .toArray();
        return new Part(exchange, slots, new double[slots.length]);
    }

    private static boolean variesInTime(Exchange exchange) {
        return exchange instanceof SourceZone.Loaded zone
                ? zone.rate().variesInTime() || zone.open().variesInTime()
                : ((Exchange.OfSolute) exchange).density().variesInTime();
    }

    void sample(double time) {
        if (parts.isEmpty() || time == sampledAt || (!Double.isNaN(sampledAt) && !varies)) {
            return;
        }
        Arrays.fill(density, 0);
        Arrays.fill(rate, 0);
        adds = false;
        acts = false;
        for (Part part : parts) {
            add(part, time);
        }
        sampledAt = time;
    }

    private void add(Part part, double time) {
        NodeSampler sampler =
                part.exchange instanceof Exchange.OfSolute given ? new NodeSampler(given.density(), time) : null;
        double even = part.exchange instanceof SourceZone.Loaded zone ? densityOf(zone, time) : 0;
        for (int k = 0; k < part.slots.length; k++) {
            int c = part.slots[k];
            map.moveTo(patch.cell()[c]);
            double wet = table == null ? 1 : table.saturation().after().at(patch.cell()[c]);
            double sum = 0;
            for (int i = 0; i < n; i++) {
                double value = wet * (sampler == null ? even : sampler.at(map.corners(), 3 * i));
                adds |= value > 0;
                acts |= value != 0;
                density[c * n + i] += value;
                sum += value * map.nodeVolumes()[i];
            }
            part.rates[k] = sum;
            rate[c] += sum;
        }
    }

    /** For each volume of wet rock. */
    private double densityOf(SourceZone.Loaded zone, double time) {
        double density = zone.density(time);
        double saturation = table == null ? 1 : table.saturationOf(zone);
        if (density != 0 && WaterTable.isDry(saturation)) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "[%s] is dry at t = %.1f d, so no water takes its solute. Let it reach down into cells that stay wet, close it"
                            + " with open, or give the solute to the recharge as its concentration.",
                    zone.name(),
                    time / 86400));
        }
        return density / saturation;
    }

    void forEachCell(SoluteTerms.LoadVisitor visitor) {
        for (Part part : parts) {
            for (int k = 0; k < part.slots.length; k++) {
                visitor.visit(part.exchange, part.slots[k], part.rates[k]);
            }
        }
    }
}
