package org.miscible.transport;

/**
 * One bound, and amounts measured from it. Seen from the upper bound, the "solute" is the room that is left.
 *
 * @param sign 1 for the lower bound and -1 for the upper
 */
record Bound(double value, int sign) {
    /** How far an amount of solute in a volume of fluid lies inside the bound. */
    double margin(double solute, double volume) {
        return sign * (solute - value * volume);
    }

    /** Scales a value's distance from the bound. */
    double shrink(double c, double factor) {
        return value + factor * (c - value);
    }
}
