package org.miscible.model.chemistry;

import java.util.function.IntFunction;
import org.miscible.model.field.CellField;

/**
 * Sorption that is not linear.
 *
 * @param isotherms by cell; {@link Isotherm#NONE} where a retardation holds instead
 * @param bulkDensity in kg/L
 * @param decay on the solid, in 1/s
 */
public record Sorption(IntFunction<Isotherm> isotherms, CellField bulkDensity, CellField decay) {}
