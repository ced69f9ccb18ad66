package org.miscible.flow;

import org.miscible.model.exchange.SourceZone;

/** How full the cells are. A cell's nodes span its wet part, however thin that is. */
public interface WaterTable {
    /** The saturation of a dry cell. It so keeps a concentration, and can pass on what trickles through it. */
    double DRY = 1e-6;

    /** A cell below this saturation is next to dry. */
    double THIN = 0.01;

    static boolean isDry(double saturation) {
        return saturation <= 2 * DRY;
    }

    /** The wet share of each cell's height, from {@link #DRY} to 1. Any cell may be asked for. */
    FlowField.Water saturation();

    /** Whether a cell is next to dry at any time in the present flow step. Its concentration then follows its inflow at once. */
    boolean isThin(int cell);

    /** The mean saturation of a zone at the step's end. */
    double saturationOf(SourceZone.Loaded zone);

    /** As users see it at the step's end: 0 in a dry cell. */
    default double shown(int cell) {
        double saturation = saturation().after().at(cell);
        return isDry(saturation) ? 0 : saturation;
    }

    /** How many times its capacity a cell counts for in a limit on the step. As with slivers, none counts as less than a tenth full. */
    default double thinFactor(int cell) {
        return Math.max(1, 0.1 / saturation().after().at(cell));
    }
}
