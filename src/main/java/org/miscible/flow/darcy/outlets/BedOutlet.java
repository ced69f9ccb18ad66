package org.miscible.flow.darcy.outlets;

import org.jspecify.annotations.Nullable;
import org.miscible.flow.ExchangeFlow;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.exchange.Law;

/** An outlet through the bed of a river or a drain. While it is perched above the rock's head, it passes a given rate. */
public final class BedOutlet extends Outlet {
    /** In metres of head: how far past its floor a cell must be for its bed to join it, and to part from it. */
    private static final double JOINING = 1e-6;

    private static final double PARTING = 1e-10;

    /** Entry {@code entry} is 1 while it is perched. */
    private final double[] perched;

    private final int entry;
    private final Law.Bed bed;
    private final boolean varies;
    private Law.@Nullable Level level;
    private double joined;
    private double excessWeight;
    private double floor;
    private double lastFloor;

    BedOutlet(ExchangeFlow flow, int at, Law.Leak law, Exchanges exchanges, double[] perched, int entry) {
        super(flow, at, law, exchanges);
        this.perched = perched;
        this.entry = entry;
        bed = law.bed();
        varies = flow.exchange().flowVariesInTime();
    }

    @Override
    public boolean holdsForNow() {
        return perched[entry] == 0;
    }

    @Override
    public boolean isLastResort() {
        return true;
    }

    @Override
    void weigh(double viscosity, double excessWeight) {
        joined = index / viscosity;
        conductance = holdsForNow() ? joined : SHUT * joined;
        this.excessWeight = excessWeight;
    }

    @Override
    void sample(double weight, double time) {
        if (level == null || varies) {
            level = bed.at(place, time);
        }
        // The cell's own fluid stands between the bed and the cell's centre.
        double column = excessWeight * level.rise();
        potential = level.potential() + column;
        floor = level.floor() + column;
        given = holdsForNow() ? 0 : joined * (level.potential() - level.floor());
    }

    /** A new floor may switch it, though its equation is the same. */
    @Override
    public boolean hasChanged() {
        boolean moved = floor != lastFloor;
        lastFloor = floor;
        return super.hasChanged() || moved;
    }

    @Override
    public void pass(double flux) {
        super.pass(holdsForNow() ? flux : 0);
    }

    /** By how many metres of head its cell's potential says that it should switch. {@code doubt} makes parting harder. */
    public double violation(double cell, double headWeight, double doubt) {
        double above = (cell - floor) / headWeight;
        return holdsForNow() ? -above - doubt * PARTING : above - JOINING;
    }

    public void flip() {
        perched[entry] = 1 - perched[entry];
    }
}
