package org.miscible.model;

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
    /** Molecular diffusion in m²/s, and decay in 1/s. Solutes whose properties are equal can share one matrix. */
    public record Properties(CellField diffusion, CellField retardation, CellField decay) {}
}
