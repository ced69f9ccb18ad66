package org.miscible.flow.darcy.assembly;

import org.miscible.flow.ExchangeFlow;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.exchange.Law;

/**
 * One more face of a cell, which leads to an exchange whose rate follows the pressure: to a given head, to a bore, or to the
 * gauge of a closed compartment.
 */
public final class Outlet {

    public final int slot;

    /** The numbers of its well and of its completion, if it is a well's. */
    public final int well;

    final int completion;

    /** The index over the viscosity. */
    public double conductance;

    /** A bore's given rate times this outlet's share by conductance, in m³/s. The outlet carries what differs from it. */
    double given;

    /** At the far end: the potential if that is fixed, and otherwise its excess over the bore's mean. */
    double potential;

    /** Those two at the last {@link #hasChanged}. */
    private double lastGiven;

    private double lastPotential;

    private final ExchangeFlow flow;
    private final int at;
    private final Law law;
    private final double index;

    /** For entry {@code at} of a flow. */
    Outlet(ExchangeFlow flow, int at, Law.Conductive law, Exchanges exchanges) {
        this.flow = flow;
        this.at = at;
        this.law = law;
        index = law.index().applyAsDouble(flow.place()[at]);
        slot = flow.slot()[at];
        well = exchanges.wellNumber(flow.exchange());
        completion = well == Exchanges.NO_WELL ? Exchanges.NO_WELL : exchanges.firstCompletion(well) + flow.place()[at];
    }

    /** Whether it ends at a given pressure. */
    boolean isFixed() {
        return law instanceof Law.Head && !(flow.exchange() instanceof Gauges);
    }

    /** Whether it ends in a bore whose pressure is unknown. */
    public boolean isFree() {
        return law instanceof Law.Bore;
    }

    void weigh(double viscosity) {
        conductance = index / viscosity;
    }

    void sample(double weight, double time) {
        potential = law instanceof Law.Head head ? head.potential().at(flow.place()[at], weight, time) : 0;
    }

    /** Whether the given rate or the potential differs from that at the last call. */
    boolean hasChanged() {
        boolean changed = given != lastGiven || potential != lastPotential;
        lastGiven = given;
        lastPotential = potential;
        return changed;
    }

    /** Into the rock, in m³/s. */
    public double rate() {
        return flow.rate()[at];
    }

    public void setRate(double rate) {
        flow.rate()[at] = rate;
    }
}
