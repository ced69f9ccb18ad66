package org.miscible.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.state.Field;
import org.miscible.state.State;

/** Solves μ(c) k⁻¹ v + ∇p = ρg, div v = q, and gives face fluxes that balance in every cell. */
public final class DarcyFlow {
    private final Model model;
    private final Domain domain;
    private final FlowField field;
    private final @Nullable Stratification stratification;
    private BitSet open;
    private DarcySystem system;

    public DarcyFlow(Model model, Domain domain) {
        this.model = model;
        this.domain = domain;
        field = FlowField.of(model, domain);
        boolean marches = model.timing() != null && model.fluid().isBuoyant();
        stratification = marches ? new Stratification(model, domain, field.outward()) : null;
        open = openWells(0);
        system = new DarcySystem(model, domain, open, stratification);
    }

    private BitSet openWells(double time) {
        BitSet wells = new BitSet();
        IntStream.range(0, model.wells().size())
                .filter(w -> model.wells().get(w).isOpen(time))
                .forEach(wells::set);
        return wells;
    }

    /** Opens and closes wells as they are at a time. That changes which cells are connected, so the solver starts afresh. */
    public void moveTo(double time) {
        BitSet now = openWells(time);
        if (!now.equals(open)) {
            open = now;
            system = new DarcySystem(model, domain, open, stratification);
        }
    }

    /** Of the last solve. Its arrays stay the same. */
    public FlowField field() {
        return field;
    }

    /** Absent unless buoyancy acts in a transient problem. */
    public @Nullable Stratification stratification() {
        return stratification;
    }

    /** Starts a new step, whose guess expects this share of the last step's change again. */
    public void extrapolate(double ratio) {
        system.extrapolate(ratio);
    }

    /** Solves for the fluid of a nodal concentration, with the given values of a time, and returns the iterations. */
    public int solve(double[][] concentration, double time) {
        moveTo(time);
        return system.solve(concentration, time, field);
    }

    /** The size of the flow over what unopposed buoyancy would drive. Infinite without buoyancy. */
    public double flowOverBuoyancy() {
        return system.flowOverBuoyancy();
    }

    /** A number that differs between problems whose guesses do not fit each other. */
    public double guessSignature() {
        return system.guessSignature();
    }

    /** Drops a restored guess unless it has this problem's signature. */
    public void keepGuessIf(double signature) {
        if (signature != system.guessSignature()) {
            system.forgetGuess();
        }
    }

    public List<Field> fields() {
        List<Field> fields = new ArrayList<>(system.fields());
        fields.add(new Field.OnMesh(
                State.PRESSURE, Field.Use.OUTPUT, Field.Place.CELL, 1, Double.NaN, new Field.Vector(field.pressure())));
        // Buoyancy builds on the last step's flux.
        fields.add(new Field.OnMesh(
                State.FLUX,
                stratification == null ? Field.Use.OUTPUT : Field.Use.BOTH,
                Field.Place.FACE,
                1,
                0,
                new Field.Vector(stratification == null ? field.outward() : stratification.lastFlux())));
        return fields;
    }
}
