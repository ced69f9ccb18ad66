package org.miscible.model;

/**
 * The unit of a case's concentrations. Masses are in this unit times m³.
 *
 * @param symbol as the user wrote it; empty if the case names none
 * @param kilograms in one of those masses; NaN unless the unit is a mass for each volume
 */
public record ConcentrationUnit(String symbol, double kilograms) {
    public static final ConcentrationUnit UNNAMED = new ConcentrationUnit("", Double.NaN);

    public boolean isByMass() {
        return !Double.isNaN(kilograms);
    }
}
