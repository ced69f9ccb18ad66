package org.miscible.flow;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.mesh.Domain;
import org.miscible.model.Model;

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
    public void extrapolate(double trend) {
        system.extrapolate(trend);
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

    /** The count of values in each of the two vectors of {@link #saveGuess}. */
    public int guessLength() {
        return system.guessLength();
    }

    /** A number that differs between problems whose guesses do not fit each other. */
    public double guessSignature() {
        return system.guessSignature();
    }

    /** Copies out the last two solutions, from which the next solve starts. */
    public void saveGuess(double[] last, double[] beforeLast) {
        system.saveGuess(last, beforeLast);
    }

    public void restoreGuess(double[] last, double[] beforeLast) {
        system.restoreGuess(last, beforeLast);
    }
}
