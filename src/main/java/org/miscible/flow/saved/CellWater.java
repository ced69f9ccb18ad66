package org.miscible.flow.saved;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.miscible.fem.CellMap;
import org.miscible.flow.FlowField;
import org.miscible.flow.WaterTable;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.SourceZone;
import org.miscible.state.Field;

/**
 * The water in each cell: θ = φ s + e, with s the saturation and e what specific storage has taken up. Both are linear in time within a span.
 *
 * <p>The saved flows fill a cell by its specific yield, which need not be φ, and know nothing of sorption. What its capacity φ R s + e gains
 * beyond them comes from above the water table, and what it loses beyond them stays there.
 */
final class CellWater implements WaterTable {
    /** Of the water in the pores, e stays within this share. The rest drains as a water table does. */
    private static final double MOST_ELASTIC = 0.5;

    final double[][] volume;

    private final Model model;
    private final List<Model> species;
    private final Domain domain;
    private final GridBlocks blocks;
    private final SpanReader reader;

    /** e at the span's start. */
    private final double[][] elastic;

    private final FlowField.Water saturation;
    private final FlowField.Water content;

    /** By the name of each zone that is loaded with solute: its cells' volumes, and its mean saturation. */
    private final Map<String, double[]> zoneVolumes = new HashMap<>();

    private final Map<String, Double> zoneSaturations = new HashMap<>();

    // The start of the step before, and this one's start and end.
    private double earlier;
    private double before;
    private double after;

    CellWater(Model model, Domain domain, SpanReader reader, boolean moves) {
        this.model = model;
        species = model.bySpecies();
        this.domain = domain;
        this.reader = reader;
        blocks = model.mesh().blocks().orElseThrow();
        elastic = domain.cells().newOwnedVector(1);
        volume = domain.subdomains()
                .arrays(s -> CellMap.volumes(
                        model.mesh(), Arrays.stream(domain.patch(s).cell(), 0, domain.owned(s))));
        if (model.hasWaterTable()) {
            model.exchanges()
                    .of(SourceZone.Loaded.class)
                    .forEach(
                            zone -> zoneVolumes.put(zone.name(), CellMap.volumes(model.mesh(), zone.cells().stream())));
        }
        saturation = new FlowField.Water(
                cell -> saturation(cell, earlier), cell -> saturation(cell, before), cell -> saturation(cell, after));
        content = moves
                ? new FlowField.Water(
                        cell -> content(cell, earlier),
                        cell -> content(cell, before),
                        cell -> content(cell, after),
                        this::stored)
                : FlowField.Water.constant(cell -> content(cell, 0));
    }

    void follow(Step step) {
        after = step.end();
        before = after - step.length();
        earlier = step.ratio() > 0 ? before - step.length() / step.ratio() : before;
        zoneSaturations.clear();
        for (SourceZone.Loaded zone : model.exchanges().of(SourceZone.Loaded.class)) {
            double[] volumes = zoneVolumes.getOrDefault(zone.name(), new double[0]);
            double wet = 0;
            for (int k = 0, cell = zone.cells().nextSetBit(0);
                    k < volumes.length;
                    k++, cell = zone.cells().nextSetBit(cell + 1)) {
                wet += volumes[k] * saturation(cell, after);
            }
            zoneSaturations.put(zone.name(), wet / zone.volume());
        }
    }

    /** Comes before the reader goes on to the next span. */
    void endSpan() {
        domain.subdomains()
                .forEach(s -> Arrays.setAll(elastic[s], c -> elastic[s][c] + elasticRate(s, c) * reader.length()));
    }

    /** The end of the last step, in s. */
    double time() {
        return after;
    }

    private double saturation(int cell, double time) {
        return reader.saturation(blocks.of(cell), time);
    }

    private double content(int cell, double time) {
        int s = domain.owner(cell);
        int c = domain.ownedSlot(s, cell);
        return model.medium().porosity().at(cell) * saturation(cell, time)
                + elastic[s][c]
                + elasticRate(s, c) * (time - reader.span().start());
    }

    /** What storage has taken up in the step, over the cell's volume. */
    private double stored(int cell) {
        int s = domain.owner(cell);
        int c = domain.ownedSlot(s, cell);
        return -released(s, c) * (after - before) / volume[s][c];
    }

    /** From storage into a cell, in m³/s. */
    double released(int s, int c) {
        int cell = domain.patch(s).cell()[c];
        return (reader.flows.elastic()[blocks.of(cell)] + reader.flows.drained()[blocks.of(cell)]) * blocks.share(cell);
    }

    private double savedElasticRate(int s, int c) {
        int cell = domain.patch(s).cell()[c];
        return -reader.flows.elastic()[blocks.of(cell)] * blocks.share(cell) / volume[s][c];
    }

    private double elasticRate(int s, int c) {
        if (Double.isInfinite(reader.length())) {
            return 0;
        }
        int cell = domain.patch(s).cell()[c];
        double limit = MOST_ELASTIC * leastCapacity(cell) * reader.endSaturation(blocks.of(cell));
        double rate = savedElasticRate(s, c);
        double last = elastic[s][c] + rate * reader.length();
        return Math.abs(last) <= limit ? rate : (Math.copySign(limit, last) - elastic[s][c]) / reader.length();
    }

    /** φ, unless a species has a retardation below 1. */
    private double leastCapacity(int cell) {
        double least = model.medium().porosity().at(cell);
        for (Model own : species) {
            least = Math.min(least, own.capacity(cell));
        }
        return least;
    }

    /** The capacity that a cell gains from above the water table, in m³/s. */
    double uptake(Model ofSpecies, int s, int c) {
        int cell = domain.patch(s).cell()[c];
        int block = blocks.of(cell);
        double wetting = ofSpecies.capacity(cell)
                * (reader.endSaturation(block) - reader.startSaturation(block))
                / reader.length();
        return volume[s][c] * (wetting + (elasticRate(s, c) - savedElasticRate(s, c)))
                + reader.flows.drained()[block] * blocks.share(cell);
    }

    FlowField.Water content() {
        return content;
    }

    Field field() {
        return Field.ofCells("restart_elastic_water", 1, elastic);
    }

    @Override
    public FlowField.Water saturation() {
        return saturation;
    }

    @Override
    public boolean isThin(int cell) {
        return Math.min(reader.startSaturation(blocks.of(cell)), reader.endSaturation(blocks.of(cell))) < THIN;
    }

    @Override
    public double saturationOf(SourceZone.Loaded zone) {
        return Objects.requireNonNull(zoneSaturations.get(zone.name()));
    }
}
