package org.miscible.flow.darcy.outlets;

import org.miscible.flow.ExchangeFlow;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.exchange.Law;

/**
 * One more face of a cell, which leads to an exchange whose rate follows the pressure: to a given head, to a bore, or to the
 * gauge of a closed compartment.
 */
public sealed class Outlet permits BedOutlet, StorageOutlet {
    /** The share of its conductance that a face keeps when it is shut. It passes nothing, and keeps the equations finite. */
    public static final double SHUT = 1e-24;

    public final int slot;

    /** The numbers of its well and of its completion, if it is a well's. */
    public final int well;

    public final int completion;

    /** The index over the viscosity. */
    public double conductance;

    /** A bore's given rate times this outlet's share by conductance, in m³/s. The outlet carries what differs from it. */
    public double given;

    /** At the far end: the potential if that is fixed, and otherwise its excess over the bore's mean. */
    public double potential;

    /** Whether it ends in a bore that is held at its limit. */
    public boolean limited;

    /** Where it stands among its subdomain's outlets. */
    public int number;

    /** The conductance, and whether it is limited, as the equations and their preconditioner have them. */
    private double assembled;

    private boolean assembledLimited;

    final int place;
    final double index;

    /** The given rate and the potential at the last {@link #hasChanged}. */
    private double lastGiven;

    private double lastPotential;

    private final ExchangeFlow flow;
    private final int at;
    private final Law law;

    /** For entry {@code at} of a flow. */
    Outlet(ExchangeFlow flow, int at, Law.Conductive law, Exchanges exchanges) {
        this.flow = flow;
        this.at = at;
        this.law = law;
        place = flow.place()[at];
        index = law.index().applyAsDouble(place);
        slot = flow.slot()[at];
        well = exchanges.wellNumber(flow.exchange());
        completion = well == Exchanges.NO_WELL ? Exchanges.NO_WELL : exchanges.firstCompletion(well) + place;
    }

    /** Whether it ends at a given pressure. */
    public boolean isFixed() {
        return !isFree() && !(flow.exchange() instanceof Gauges);
    }

    /** Whether it ends in a bore whose pressure is unknown. */
    public boolean isFree() {
        return law instanceof Law.Bore && !limited;
    }

    /** Whether it ties its cell to a given pressure now, but may not always. */
    public boolean holdsForNow() {
        return limited;
    }

    /** Whether what the solver leaves over should rather go elsewhere. */
    public boolean isLastResort() {
        return false;
    }

    /** Takes the conductance that depends on nothing but the rock. */
    void weighRock(double viscosity) {
        conductance = index / viscosity;
    }

    /** Takes the viscosity and the (ρ − ρ₀) g of its cell's fluid. */
    void weigh(double viscosity, double excessWeight) {
        weighRock(viscosity);
    }

    void sample(double weight, double time) {
        potential = law instanceof Law.Head head ? head.potential().at(place, weight, time) : 0;
    }

    /** Takes the solver's flux out of the cell. */
    public void pass(double flux) {
        setRate(given - flux);
    }

    /** Whether the given rate or the potential differs from that at the last call, or the conductance from the block's. */
    public boolean hasChanged() {
        boolean changed = given != lastGiven || potential != lastPotential;
        lastGiven = given;
        lastPotential = potential;
        return changed || !isAssembled();
    }

    boolean isAssembled() {
        return conductance == assembled && limited == assembledLimited;
    }

    /** Returns its entry in the velocity block. */
    public double assemble() {
        assembled = conductance;
        assembledLimited = limited;
        return 1 / conductance;
    }

    /** Into the rock, in m³/s. */
    public double rate() {
        return flow.rate()[at];
    }

    public void setRate(double rate) {
        flow.rate()[at] = rate;
    }
}
