package org.miscible.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.model.field.CellField;
import org.miscible.model.field.NodalField;
import org.miscible.model.field.Permeability;

/**
 * The rock: dispersivities in m, and diffusivity in m²/s.
 *
 * @param diffusivity the upper triangle, by rows, of a tensor that is added to D; empty for none
 * @param verticalDispersivity absent if it is the transverse one, as it always is in 2D
 * @param specificStorage in 1/m; absent if no cell stores water
 * @param immobile absent if no cell has stagnant pores
 */
public record Medium(
        Permeability permeability,
        CellField porosity,
        CellField longitudinalDispersivity,
        CellField transverseDispersivity,
        @Nullable CellField verticalDispersivity,
        List<NodalField> diffusivity,
        @Nullable CellField specificStorage,
        @Nullable Immobile immobile) {
    /** Stagnant pores, and α in θim ∂cim/∂t = α (c − cim), in 1/s. */
    public record Immobile(CellField porosity, CellField exchange) {}

    /** With the stagnant pores. */
    public double totalPorosity(int cell) {
        return immobile == null ? porosity.at(cell) : porosity.at(cell) + immobile.porosity.at(cell);
    }
    /** What spreads a horizontal flow's solute upward. */
    public CellField upwardDispersivity() {
        return verticalDispersivity != null ? verticalDispersivity : transverseDispersivity;
    }
}
