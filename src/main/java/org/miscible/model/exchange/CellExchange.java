package org.miscible.model.exchange;

import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.fem.CellMap;
import org.miscible.model.field.PointFunction;

/** Water that enters or leaves within cells. */
public non-sealed interface CellExchange extends Exchange {
    /** The user's numbers of active cells. */
    IntStream cells();

    Law law();

    /** Of the water that it brings; absent if that is the cell's own. What it takes has the cell's own, if it {@link #takesSolute}. */
    @Nullable
    PointFunction concentration();

    /** The mean of that over what enters the cell on which a map stands. */
    default double concentration(CellMap map, double time) {
        double[] xyz = new double[map.corners().length];
        map.centre(xyz);
        return Objects.requireNonNull(concentration()).at(xyz, 0, time);
    }

    default boolean isOpen(double time) {
        return true;
    }

    /** False if the water that leaves is pure. */
    default boolean takesSolute() {
        return true;
    }

    /** False spares asking again for its rates and concentrations. */
    default boolean variesInTime() {
        return true;
    }

    /** False promises that its law, and whether it is open, are the same at all times. */
    default boolean flowVariesInTime() {
        return variesInTime();
    }

    /** Whether the history has its rate and concentration. */
    default boolean isReported() {
        return true;
    }
}
