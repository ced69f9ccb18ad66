package org.miscible.model.exchange;

import java.util.function.IntToDoubleFunction;
import org.miscible.fem.CellMap;

/** The part of a {@link CellExchange} in the flow equations. A {@code place} counts through its cells. */
public sealed interface Law {
    /** Each cell takes in a given rate, in m³/s. The map stands on that cell. */
    non-sealed interface Rate extends Law {
        double at(int place, CellMap map, double time);
    }

    /** Another program has solved the equations. */
    record Saved() implements Law {}

    /** Each cell takes in index / μ times the fall from some potential to its own. */
    sealed interface Conductive extends Law {
        /** By place, the rate that flows at unit viscosity for a unit of pressure difference, in m³. */
        IntToDoubleFunction index();
    }

    /** From a given potential. */
    record Head(IntToDoubleFunction index, Potential potential) implements Conductive {}

    /** Through a bed, as from a river. Once the rock's potential is below the bed's, it no longer counts. */
    record Leak(IntToDoubleFunction index, Bed bed) implements Conductive {}

    /** From what the rock has stored. The index is the volume that it takes up for a unit of pressure, in m³/Pa. */
    record Store(IntToDoubleFunction index) implements Conductive {}

    /** From a {@link Well}'s bore, whose potential is whatever gives the well its rate. */
    record Bore(IntToDoubleFunction index) implements Conductive {}

    /**
     * The water on a bed.
     *
     * @param potential of that water at the bed, in Pa
     * @param floor the potential there at a pressure of zero
     * @param rise the height of the bed over its cell's centre, in m
     */
    record Level(double potential, double floor, double rise) {}

    interface Bed {
        Level at(int place, double time);
    }

    /** Pressure + weight · height, in Pa. The weight is ρ₀g, and 0 without gravity. */
    interface Potential {
        double at(int place, double weight, double time);
    }
}
