package org.miscible.model.settings;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.model.exchange.SavedFlows;
import org.miscible.model.field.CellField;
import org.miscible.model.field.PointFunction;

/**
 * Where the flow comes from.
 *
 * @param velocity the components of a prescribed Darcy velocity; empty if flow is solved for
 * @param initialHead in m; absent if stored water starts from the steady state
 * @param inHeads whether the case speaks of heads, and so wants to see them
 * @param saved absent unless another program has solved for the flow
 */
public record FlowSettings(
        Tolerance tolerance,
        List<PointFunction> velocity,
        @Nullable CellField initialHead,
        boolean inHeads,
        @Nullable SavedFlows saved) {}
