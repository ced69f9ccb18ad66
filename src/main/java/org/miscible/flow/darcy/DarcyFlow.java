package org.miscible.flow.darcy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.FlowField;
import org.miscible.flow.Velocity;
import org.miscible.flow.darcy.outlets.Storage;
import org.miscible.linalg.ConvergenceException;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.Timing;
import org.miscible.model.exchange.CellExchange;
import org.miscible.state.Field;
import org.miscible.state.State;

/** Solves μ(c) k⁻¹ v + ∇p = ρg, Ss ∂h/∂t + div v = q, and gives flows that balance in every cell. The rock is full. */
public final class DarcyFlow implements FlowField {
    /** Under formulas of time, the flow at the start is that after this share of the first step. */
    private static final double FIRST_MOMENT = 1e-9;

    private final Model model;
    private final Domain domain;
    private final double[][] outward;

    /** In each cell, in Pa. */
    private final double[][] pressure;

    /** Absent unless buoyancy acts in a transient problem. */
    private final @Nullable Stratification stratification;

    private final @Nullable Storage storage;

    /** Absent unless the case has storage or speaks of heads. */
    private final @Nullable CellHeads heads;

    private final Piezometers piezometers;
    private final Water water;

    /** Absent once a flow that can never change has been found. What follows it outlives it. */
    private @Nullable DarcySystem system;

    private List<CellExchange> exchanges;
    private List<List<ExchangeFlow>> flows;
    private Guess guess;
    private List<Field> switchFields;
    private List<String> idleWells = List.of();
    private long version;

    /** The iterations that {@link #start} took, which count for the first step; and its failure, which is that step's too. */
    private int spent;

    private @Nullable ConvergenceException failure;

    /** Whether the stored water has its heads. */
    private boolean started;

    private boolean seenBelowTheTop;

    public DarcyFlow(Model model, Domain domain) {
        this.model = model;
        this.domain = domain;
        outward = domain.newConnectionVector();
        pressure = domain.cells().newOwnedVector(1);
        stratification =
                model.timing() != null && model.fluid().isBuoyant() ? new Stratification(model, domain, outward) : null;
        storage = model.storesWater() ? new Storage(model, domain) : null;
        heads = storage != null || model.flow().inHeads() ? CellHeads.of(model, domain, pressure) : null;
        piezometers = new Piezometers(model, domain);
        water = storage == null ? Water.constant(model.medium().porosity()) : storage.water();
        setUp(0);
    }

    private void setUp(double time) {
        // The old solver's memory can serve the new one.
        system = null;
        DarcySystem made = new DarcySystem(model, domain, time, stratification, storage);
        // Transport sees the storage as a change of the water.
        exchanges = made.exchanges.stream()
                .filter(exchange -> !(exchange instanceof Storage))
                .toList();
        flows = domain.subdomains()
                .map(s -> made.flows.get(s).stream()
                        .filter(flow -> !(flow.exchange() instanceof Storage))
                        .toList());
        switchFields = made.switches.fields();
        guess = made.guess;
        system = made;
    }

    /** Opens and closes exchanges as they are at a time. That changes which cells are connected, so the solver starts afresh. */
    @Override
    public void moveTo(double time) {
        started = true;
        if (system != null && !system.holdsAt(time)) {
            setUp(time);
        }
    }

    /** Without storage this is the first step's own flow, found early, and only if it has a head to report. */
    @Override
    public void start(double[][] concentration) {
        Timing timing = model.timing();
        started = true;
        try {
            if (storage != null) {
                Piezometers.Solution solution = new Piezometers.Solution(concentration, pressure, outward, flows);
                spent = InitialHeads.find(model, domain, storage, Objects.requireNonNull(heads), solution);
                piezometers.read(solution);
                version++;
            } else if (!piezometers.readings.isEmpty()) {
                double time = timing == null ? 0 : (timing.drifts() ? FIRST_MOMENT : 1) * timing.after(0);
                spent = solve(Step.backwardEuler(time, 0, 0), concentration);
            }
        } catch (ConvergenceException e) {
            if (storage != null) {
                throw new ConvergenceException(e, " This was the flow at the start.");
            }
            failure = e;
        }
    }

    @Override
    public int solve(Step step, double[][] concentration) {
        if (storage != null && !started) {
            start(concentration);
        }
        if (failure != null) {
            throw failure;
        }
        if (stratification != null) {
            stratification.anticipate(concentration, step.implicit(), step.ratio() > 0);
        }
        moveTo(step.end());
        if (storage != null) {
            storage.begin(step.isSteady() ? Step.backwardEuler(step.end(), step.end(), 0) : step);
        }
        int iterations = spent + follow(step.end(), concentration);
        spent = 0;
        if (storage != null) {
            storage.book(Objects.requireNonNull(heads), Objects.requireNonNull(system).flows);
            version++;
        }
        return iterations;
    }

    private int follow(double time, double[][] concentration) {
        if (system == null || !system.follow(concentration, time)) {
            guess.keep();
            return 0;
        }
        version++;
        int iterations = system.solve(concentration, time, outward, pressure);
        piezometers.read(new Piezometers.Solution(concentration, pressure, outward, flows));
        idleWells = system.switches.idleWells();
        if (system.constant) {
            system = null;
        }
        return iterations;
    }

    @Override
    public Map<String, Double> heads() {
        return Collections.unmodifiableMap(piezometers.readings);
    }

    @Override
    public @Nullable Rise rise() {
        return storage;
    }

    @Override
    public List<String> cautions() {
        List<String> cautions = new ArrayList<>();
        idleWells.forEach(
                name -> cautions.add(
                        name
                                + " stands idle, because the rock around it is already beyond its limit. The limit is the lowest head or pressure for a well that pumps, and the highest for one that injects."));
        if (heads != null && model.flow().inHeads() && !seenBelowTheTop) {
            Optional<String> dry = heads.belowTheTop();
            dry.ifPresent(cautions::add);
            seenBelowTheTop = dry.isPresent();
        }
        return cautions;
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
        return water;
    }

    @Override
    public List<CellExchange> exchanges() {
        return exchanges;
    }

    @Override
    public List<ExchangeFlow> exchangeFlows(int s) {
        return flows.get(s);
    }

    @Override
    public boolean isBalanced() {
        return true;
    }

    @Override
    public boolean dependsOnConcentration() {
        return model.fluid().dependsOnConcentration();
    }

    @Override
    public void begin(double ratio) {
        guess.begin(ratio);
    }

    @Override
    public boolean limitsStep() {
        return stratification != null;
    }

    @Override
    public double longestStep(double[][] concentration, double length) {
        return stratification == null ? Double.POSITIVE_INFINITY : stratification.longestStep(concentration, length);
    }

    @Override
    public double flowOverBuoyancy() {
        return system == null || !model.fluid().isBuoyant() ? Double.POSITIVE_INFINITY : system.flowOverBuoyancy();
    }

    @Override
    public void accept() {
        if (stratification != null) {
            stratification.accept();
        }
        if (storage != null) {
            storage.accept();
        }
    }

    @Override
    public List<Field> fields() {
        List<Field> fields = new ArrayList<>(guess.fields());
        fields.add(new Field.OnMesh(
                State.PRESSURE, Field.Use.OUTPUT, Field.Place.CELL, 1, Double.NaN, new Field.Vector(pressure)));
        // Buoyancy builds on the last step's flows.
        Field.Vector flux = stratification == null
                ? new Field.Vector(outward, s -> version)
                : new Field.Vector(stratification.lastFlux);
        fields.add(Field.ofFaces(State.FLUX, stratification == null ? Field.Use.OUTPUT : Field.Use.BOTH, flux));
        if (storage != null) {
            fields.addAll(storage.fields());
        } else if (heads != null) {
            fields.add(new Field.OnMesh(State.HEAD, Field.Use.OUTPUT, Field.Place.CELL, 1, Double.NaN, heads));
        }
        fields.addAll(switchFields);
        if (spent > 0 || version == 0) {
            fields.add(new Field.Scalars(
                    "restart_flow_spent", () -> new double[] {spent}, stored -> spent = (int) stored[0]));
        }
        return fields;
    }
}
