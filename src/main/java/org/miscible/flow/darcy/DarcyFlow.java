package org.miscible.flow.darcy;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.FlowField;
import org.miscible.flow.Velocity;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.CellExchange;
import org.miscible.state.Field;
import org.miscible.state.State;

/** Solves μ(c) k⁻¹ v + ∇p = ρg, div v = q, and gives flows that balance in every cell. The rock is rigid and full. */
public final class DarcyFlow implements FlowField {
    private final Model model;
    private final Domain domain;
    private final double[][] outward;

    /** In each cell, in Pa. */
    private final double[][] pressure;

    /** Absent unless buoyancy acts in a transient problem. */
    private final @Nullable Stratification stratification;

    /** Absent once a flow that can never change has been found. What follows it outlives it. */
    private @Nullable DarcySystem system;

    private List<CellExchange> exchanges;
    private List<List<ExchangeFlow>> flows;
    private Guess guess;
    private long version;

    public DarcyFlow(Model model, Domain domain) {
        this.model = model;
        this.domain = domain;
        outward = domain.newConnectionVector();
        pressure = domain.cells().newOwnedVector(1);
        stratification =
                model.timing() != null && model.fluid().isBuoyant() ? new Stratification(model, domain, outward) : null;
        setUp(0);
    }

    private void setUp(double time) {
        // The old solver's memory can serve the new one.
        system = null;
        DarcySystem made = new DarcySystem(model, domain, time, stratification);
        exchanges = made.exchanges;
        flows = made.flows;
        guess = made.guess;
        system = made;
    }

    /** Opens and closes exchanges as they are at a time. That changes which cells are connected, so the solver starts afresh. */
    @Override
    public void moveTo(double time) {
        if (system != null && !system.holdsAt(time)) {
            setUp(time);
        }
    }

    @Override
    public int solve(Step step, double[][] concentration) {
        if (stratification != null) {
            stratification.anticipate(concentration, step.implicit(), step.ratio() > 0);
        }
        moveTo(step.end());
        if (system == null || !system.follow(concentration, step.end())) {
            guess.keep();
            return 0;
        }
        version++;
        int iterations = system.solve(concentration, step.end(), outward, pressure);
        if (system.constant) {
            system = null;
        }
        return iterations;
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
        return Water.constant(model.medium().porosity());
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
        return fields;
    }
}
