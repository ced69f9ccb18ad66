package org.miscible.model.exchange;

import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.model.field.PointFunction;

/**
 * Water whose cells and rates come with {@link SavedFlows}, and may differ in each flow step.
 *
 * @param stress the name of its {@link SavedFlows.Stress}; empty if it has none
 * @param auxiliary the name of the values that stand in for the concentration; empty if there are none
 * @param allowed the values that those may have
 * @param takesSolute false if the water that leaves is pure, as what evaporates is
 */
public record SavedExchange(
        String name,
        String stress,
        @Nullable PointFunction concentration,
        String auxiliary,
        DoublePredicate allowed,
        boolean takesSolute)
        implements CellExchange {
    /** What a cell's saved flows leave over. It has the cell's own concentration. */
    public static final SavedExchange IMBALANCE =
            new SavedExchange("flow.imbalance", "", null, "", value -> true, true);

    /** The water and the sorbing solid that a falling water table leaves behind, and that a rising one takes up. */
    public static final SavedExchange WATER_TABLE =
            new SavedExchange("water_table", "", PointFunction.Constant.ZERO, "", value -> true, true);

    @Override
    public IntStream cells() {
        return IntStream.empty();
    }

    @Override
    public Law law() {
        return new Law.Saved();
    }

    @Override
    public boolean variesInTime() {
        return concentration != null && concentration.variesInTime();
    }

    @Override
    public boolean isReported() {
        return !stress.isEmpty();
    }
}
