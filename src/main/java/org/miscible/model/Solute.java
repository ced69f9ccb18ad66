package org.miscible.model;

import org.jspecify.annotations.Nullable;
import org.miscible.model.chemistry.Sorption;
import org.miscible.model.field.CellField;
import org.miscible.model.field.NodalField;

/**
 * What is carried.
 *
 * @param upper infinite if {@code autoUpper}, which finds the bound from what the case supplies
 */
public record Solute(
        NodalField initial,
        double lower,
        double upper,
        boolean autoUpper,
        Properties properties,
        ConcentrationUnit unit) {
    /**
     * Solutes whose properties are equal can share one matrix.
     *
     * @param diffusion molecular, in m²/s
     * @param decay in 1/s: the mean over what is dissolved and what the retardation sorbs
     * @param dissolvedDecay that in the water
     * @param sorption absent if it is linear everywhere
     */
    public record Properties(
            CellField diffusion,
            CellField retardation,
            CellField decay,
            CellField dissolvedDecay,
            @Nullable Sorption sorption) {}
}
