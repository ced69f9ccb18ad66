package org.miscible.model;

import java.util.List;
import org.miscible.model.field.PointFunction;

/**
 * A well. Its values depend on time alone.
 *
 * @param control the rate into the rock in m³/s, or the pressure in Pa at the lowest completion's height
 * @param concentration of what it injects
 * @param open 1 while it is open, and 0 while it is closed
 */
public record Well(
        String name,
        List<Completion> completions,
        boolean byPressure,
        PointFunction control,
        PointFunction concentration,
        PointFunction open) {
    /**
     * A cell that the well is open to.
     *
     * @param index the rate that flows at unit viscosity for a unit of pressure difference, in m³
     * @param height of the cell's centre
     */
    public record Completion(int cell, double index, double height) {}

    public boolean isOpen(double time) {
        return open.at(0, 0, 0, time) != 0;
    }

    /** Whether fluid enters at its head, given its net rate into the rock. At a rate of 0 that holds only round-off. */
    public boolean injects(double time, double netRate) {
        return netRate > 0 && (byPressure || control.at(0, 0, 0, time) > 0);
    }

    /** Whether the pressure in its bore is an unknown that ties several cells together. */
    public boolean hasFreeBore() {
        return !byPressure && completions.size() > 1;
    }

    public double bottom() {
        return completions.stream().mapToDouble(Completion::height).min().orElseThrow();
    }
}
