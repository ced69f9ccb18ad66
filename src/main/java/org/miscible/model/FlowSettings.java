package org.miscible.model;

import org.jspecify.annotations.Nullable;
import org.miscible.model.field.PointFunction;

/**
 * How flow is solved, and what drives it from within.
 *
 * @param source a volume rate for each volume of rock
 * @param concentration of the fluid that the source adds; absent for the local concentration
 */
public record FlowSettings(
        Tolerance tolerance, PointFunction source, @Nullable PointFunction concentration) {}
