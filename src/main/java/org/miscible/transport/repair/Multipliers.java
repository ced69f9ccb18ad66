package org.miscible.transport.repair;

import org.miscible.transport.budget.Bound;

/** The solute that each cell has to give up, since the lower bound made it, and to get back, since the upper destroyed it. */
record Multipliers(double[][] made, double[][] destroyed) {
    double[][] of(Bound bound) {
        return bound.sign() > 0 ? made : destroyed;
    }

    /** Makes a cell give up more solute, or if negative less. */
    void add(int s, int c, double amount) {
        double[] owed = amount > 0 ? destroyed[s] : made[s];
        double cancelled = Math.min(owed[c], Math.abs(amount));
        owed[c] -= cancelled;
        (amount > 0 ? made[s] : destroyed[s])[c] += Math.abs(amount) - cancelled;
    }

    double[][] opposing(Bound bound) {
        return bound.sign() > 0 ? destroyed : made;
    }
}
