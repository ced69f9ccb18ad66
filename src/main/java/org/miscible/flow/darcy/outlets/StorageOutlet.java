package org.miscible.flow.darcy.outlets;

import org.miscible.flow.ExchangeFlow;
import org.miscible.model.exchange.Exchanges;

/** An outlet from a cell to its own {@link Storage}. */
final class StorageOutlet extends Outlet {
    /** In s. What a solver sets up only once is made for steps of this length, whatever they turn out to be. */
    private static final double TYPICAL_STEP = 86400;

    private final Storage storage;
    private final int subdomain;

    StorageOutlet(ExchangeFlow flow, int at, Storage storage, Exchanges exchanges) {
        super(flow, at, storage.law(), exchanges);
        this.storage = storage;
        subdomain = storage.subdomainOf(place);
    }

    @Override
    public boolean isLastResort() {
        return true;
    }

    @Override
    void weighRock(double viscosity) {
        conductance = index / TYPICAL_STEP;
    }

    @Override
    void weigh(double viscosity, double excessWeight) {
        conductance = index * storage.rate();
    }

    @Override
    void sample(double weight, double time) {
        potential = storage.history(subdomain, slot);
    }
}
