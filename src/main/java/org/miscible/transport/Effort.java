package org.miscible.transport;

import org.miscible.bounds.Outcome;

/**
 * The work of transport solves.
 *
 * @param unconstrained Krylov iterations and sweeps without bounds
 * @param constrained the same with bounds
 * @param outer iterations of the active-set, Newton or trust-region method, with bounds
 */
public record Effort(long unconstrained, long constrained, long outer) {
    public static final Effort NONE = new Effort(0, 0, 0);

    Effort plus(Outcome outcome, boolean linear) {
        long more = outcome.iterations();
        return plus(linear ? new Effort(more, 0, 0) : new Effort(0, more, outcome.outerIterations()));
    }

    public Effort plus(Effort other) {
        return new Effort(unconstrained + other.unconstrained, constrained + other.constrained, outer + other.outer);
    }

    public long iterations() {
        return unconstrained + constrained;
    }
}
