package org.miscible.model;

import java.util.List;
import org.miscible.model.field.CellField;
import org.miscible.model.field.NodalField;
import org.miscible.model.field.Permeability;

/**
 * The rock: dispersivities in m, molecular diffusion and diffusivity in m²/s, decay in 1/s.
 *
 * @param diffusivity the upper triangle, by rows, of a tensor that is added to D; empty for none
 */
public record Medium(
        Permeability permeability,
        CellField porosity,
        CellField longitudinalDispersivity,
        CellField transverseDispersivity,
        CellField diffusion,
        List<NodalField> diffusivity,
        CellField retardation,
        CellField decay) {

    /** φR: the solute that a volume of rock holds, dissolved and sorbed, for each unit of concentration. */
    public double capacity(int cell) {
        return porosity.at(cell) * retardation.at(cell);
    }
}
