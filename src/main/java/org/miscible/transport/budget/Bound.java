package org.miscible.transport.budget;

/**
 * One bound, and amounts measured from it. Seen from the upper bound, the "solute" is the room that is left.
 *
 * @param sign 1 for the lower bound and -1 for the upper
 */
public record Bound(double value, int sign) {
    /** How far an amount of solute in a volume of fluid lies inside the bound. */
    public double margin(double solute, double volume) {
        return sign * (solute - value * volume);
    }

    /** Scales a value's distance from the bound. */
    public double shrink(double c, double factor) {
        return value + factor * (c - value);
    }
}
