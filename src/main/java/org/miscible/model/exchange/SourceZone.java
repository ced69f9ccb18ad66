package org.miscible.model.exchange;

import java.util.BitSet;
import org.miscible.model.field.PointFunction;

/** Cells that give or take solute without water, such as those that hold a spill. */
public sealed interface SourceZone extends Exchange {
    /** By the user's numbers; all are active. Not to be changed. */
    BitSet cells();

    /** A function of time; 0 while the zone does nothing. */
    PointFunction open();

    default boolean isOpen(double time) {
        return open().at(0, 0, 0, time) != 0;
    }

    /** Every node of its cells is kept at a concentration, which is a function of time. No cell lies in two such zones. */
    record Held(String name, BitSet cells, PointFunction concentration, PointFunction open) implements SourceZone {
        public double concentration(double time) {
            return concentration.at(0, 0, 0, time);
        }
    }

    /**
     * A rate of solute, which is a function of time, is spread evenly over its cells.
     *
     * @param volume of those cells, in m³
     */
    record Loaded(String name, BitSet cells, double volume, PointFunction rate, PointFunction open)
            implements SourceZone {
        /** For each volume of rock and each second. */
        public double density(double time) {
            return isOpen(time) ? rate.at(0, 0, 0, time) / volume : 0;
        }
    }
}
