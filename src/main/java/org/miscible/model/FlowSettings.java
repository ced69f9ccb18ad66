package org.miscible.model;

import java.util.List;
import org.miscible.model.field.PointFunction;

/**
 * Where the flow comes from.
 *
 * @param velocity the components of a prescribed Darcy velocity; empty if flow is solved for
 */
public record FlowSettings(Tolerance tolerance, List<PointFunction> velocity) {}
