package org.miscible.flow.saved;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.FlowField;
import org.miscible.flow.Velocity;
import org.miscible.flow.WaterTable;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.PillarGrid;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Probe;
import org.miscible.model.Step;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.SavedExchange;
import org.miscible.model.exchange.SavedFlows;
import org.miscible.model.field.CellField;
import org.miscible.state.Field;
import org.miscible.state.State;

/** Flows that another program has saved. Each holds for its whole flow step, and our steps land on the ends of those. */
public final class SavedFlow implements FlowField {
    /** Of a cell's gross flow, the share by which it may miss balance through round-off. */
    private static final double ROUND_OFF = 1e-14;

    private final Model model;
    private final Domain domain;
    private final SavedFlows saved;
    private final GridBlocks blocks;
    private final SpanReader reader;
    private final CellWater water;
    /** By species. */
    private final List<Model> species;

    private final List<PackageFlows> packages;
    private final List<CellExchange> exchanges = new ArrayList<>();
    private final double[][] outward;

    /** Whether solute may be left above a water table. */
    private final boolean retains;

    /** By species, and then by subdomain. */
    private List<List<List<ExchangeFlow>>> flows;

    private long version;

    /** Whether the flows are those of the reader's span. */
    private boolean spread;

    public SavedFlow(Model model, Domain domain) {
        this.model = model;
        this.domain = domain;
        saved = Objects.requireNonNull(model.flow().saved());
        blocks = model.mesh().blocks().orElseThrow();
        reader = new SpanReader(saved, blocks.count());
        water = new CellWater(model, domain, reader, saved.movesWater());
        species = model.bySpecies();
        packages = species.stream()
                .map(own -> new PackageFlows(own, domain, saved))
                .toList();
        exchanges.addAll(model.exchanges().of(SavedExchange.class));
        retains = saved.movesWater() || (saved.hasWaterTable() && evaporates());
        if (retains) {
            exchanges.add(SavedExchange.WATER_TABLE);
        }
        exchanges.add(SavedExchange.IMBALANCE);
        outward = domain.newConnectionVector();
        flows = Collections.nCopies(species.size(), domain.subdomains().map(s -> List.of()));
    }

    @Override
    public int solve(Step step, double[][] concentration) {
        while (reader.endsBefore(step.end())) {
            water.endSpan();
            reader.next();
            spread = false;
        }
        water.follow(step);
        if (!spread) {
            spread = true;
            version++;
            packages.get(0).lowerEvaporation(reader.flows);
            flows = packages.stream()
                    .map(own -> own.of(reader.flows.stresses(), reader.span().step()))
                    .toList();
            domain.subdomains().forEach(this::spread);
            domain.exchangeConnections(outward);
        }
        return 0;
    }

    /** Finds a subdomain's flows through faces, and closes the balance of each cell. */
    private void spread(int s) {
        Connections connections = domain.connections(s);
        new FaceFlows(model.mesh(), saved, reader.flows.inflow()).find(domain.patch(s), outward[s]);
        double[] gained = new double[domain.owned(s)];
        exchangeFlows(s).forEach(flow -> flow.addRates(gained));
        ExchangeFlow imbalance = flowOf(s, SavedExchange.IMBALANCE, c -> {
            double lacking = -gained[c] - water.released(s, c);
            double gross = 0;
            for (int k = connections.first(c); k < connections.end(c); k++) {
                lacking += outward[s][k];
                gross += Math.abs(outward[s][k]);
            }
            return Math.abs(lacking) > ROUND_OFF * gross ? lacking : 0;
        });
        flows.forEach(own -> own.get(s).add(imbalance));
        if (retains) {
            double[] lost = evaporationWhileDrying(s);
            for (Model own : species) {
                exchangeFlows(s, own.speciesNumber())
                        .add(flowOf(s, SavedExchange.WATER_TABLE, c -> water.uptake(own, s, c) + lost[c]));
            }
        }
    }

    /** From cells that fall dry with no wet one below. That water leaves its solute above the water table. */
    private double[] evaporationWhileDrying(int s) {
        double[] rates = new double[domain.owned(s)];
        for (ExchangeFlow flow : exchangeFlows(s)) {
            for (int k = 0; k < flow.slot().length; k++) {
                if (flow.evaporates(k)
                        && reader.endSaturation(blocks.of(domain.patch(s).cell()[flow.slot()[k]])) < WaterTable.THIN) {
                    rates[flow.slot()[k]] += flow.rate()[k];
                }
            }
        }
        return rates;
    }

    /** In the cells where its rate is not zero. */
    private ExchangeFlow flowOf(int s, SavedExchange exchange, IntToDoubleFunction rate) {
        double[] all = new double[domain.owned(s)];
        Arrays.setAll(all, rate);
        int[] slots = IntStream.range(0, all.length).filter(c -> all[c] != 0).toArray();
        double[] rates = Arrays.stream(slots).mapToDouble(c -> all[c]).toArray();
        return new ExchangeFlow(
                exchange, slots, slots, rates, new double[exchange.concentration() == null ? 0 : slots.length]);
    }

    @Override
    public void moveTo(double time) {
        reader.moveTo(time);
        water.follow(Step.backwardEuler(time, 0, 0));
        spread = false;
    }

    @Override
    public long version() {
        return version;
    }

    @Override
    public double[][] outward() {
        return outward;
    }

    @Override
    public Velocity velocity(int s) {
        return Velocity.ofFlows(domain.connections(s), outward[s]);
    }

    @Override
    public Water water() {
        return water.content();
    }

    @Override
    public @Nullable WaterTable waterTable() {
        return saved.hasWaterTable() ? water : null;
    }

    @Override
    public double holdsUntil() {
        return reader.span().end();
    }

    @Override
    public List<CellExchange> exchanges() {
        return exchanges;
    }

    @Override
    public List<ExchangeFlow> exchangeFlows(int s) {
        return exchangeFlows(s, model.speciesNumber());
    }

    @Override
    public List<ExchangeFlow> exchangeFlows(int s, int number) {
        return flows.get(number).get(s);
    }

    @Override
    public boolean isBalanced() {
        return true;
    }

    @Override
    public boolean converges() {
        return evaporates()
                && domain.subdomains()
                        .any(s -> exchangeFlows(s).stream()
                                .anyMatch(flow ->
                                        IntStream.range(0, flow.slot().length).anyMatch(flow::evaporates)));
    }

    private double head(int cell) {
        return water.shown(cell) > 0 ? reader.head(blocks.of(cell), water.time()) : Double.NaN;
    }

    /** Those of the blocks that the probes lie in. */
    @Override
    public Map<String, Double> heads() {
        Map<String, Double> heads = new LinkedHashMap<>();
        model.probes().forEach((name, probe) -> {
            Probe wet = probe.belowWaterTable(model.mesh(), water::shown);
            double sum = 0;
            for (Probe.Point point : wet.points()) {
                sum += point.weight() * head(point.hit().cell());
            }
            heads.put("probe." + name + ".head", sum / wet.weight());
        });
        return heads;
    }

    @Override
    public List<Field> fields() {
        PillarGrid grid = model.mesh().pillars().orElseThrow();
        List<Field> fields = new ArrayList<>(List.of(
                output(
                        State.PRESSURE,
                        cell -> model.fluid().headWeight()
                                * (head(cell) - (grid.top(cell, 0) + grid.bottom(cell, 0)) / 2)),
                output(State.HEAD, this::head),
                Field.ofFaces(State.FLUX, Field.Use.OUTPUT, new Field.Vector(outward, s -> version())),
                Field.inBudget(() -> 0, signature -> {})));
        if (saved.hasWaterTable()) {
            fields.add(output(State.SATURATION, water::shown));
        }
        if (saved.movesWater()) {
            fields.add(water.field());
        }
        return fields;
    }

    private Field output(String name, CellField value) {
        return new Field.OnMesh(
                name,
                Field.Use.OUTPUT,
                Field.Place.CELL,
                1,
                Double.NaN,
                (s, c) -> value.at(domain.patch(s).cell()[c]));
    }
}
