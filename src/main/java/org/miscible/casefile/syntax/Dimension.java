package org.miscible.casefile.syntax;

import org.miscible.formats.text.Numbers;

/** What a quantity measures, as powers of metres, kilograms and seconds. */
public enum Dimension {
    NUMBER(0, 0, 0, "", ""),
    /** In a unit of the user's choice, the same throughout a case. */
    CONCENTRATION(0, 0, 0, "", ""),
    /** A concentration times m³/s. */
    SOLUTE_RATE(3, 0, -1, "concentration × m3/s", "kg/d or g/s"),
    /** A concentration times m/s. */
    SOLUTE_FLUX(1, 0, -1, "concentration × m/s", "g/m2/d, or m/d for a concentration times m/d"),
    /** A concentration for each second. */
    SOLUTE_DENSITY_RATE(0, 0, -1, "concentration/s", "g/m3/d, or 1/d for a concentration each day"),
    LENGTH(1, 0, 0, "m", "m, cm or ft"),
    AREA(2, 0, 0, "m2", "m2, cm2 or in2"),
    PER_LENGTH(-1, 0, 0, "1/m", "1/m or 1/ft"),
    SPECIFIC_VOLUME(3, -1, 0, "m3/kg", "L/kg, mL/g or m3/kg"),
    TIME(0, 0, 1, "s", "s, h, d or yr"),
    RATE(0, 0, -1, "1/s", "1/s or 1/d"),
    PERMEABILITY(2, 0, 0, "m2", "m2, mD or D"),
    DIFFUSIVITY(2, 0, -1, "m2/s", "m2/s or m2/d"),
    VELOCITY(1, 0, -1, "m/s", "m/s or m/d"),
    ACCELERATION(1, 0, -2, "m/s2", "m/s2"),
    VOLUME_RATE(3, 0, -1, "m3/s", "m3/s, m3/d or L/min"),
    PRESSURE(-1, 1, -2, "Pa", "Pa, kPa, bar, atm or psi"),
    VISCOSITY(-1, 1, -1, "Pa.s", "Pa.s or cP"),
    DENSITY(-3, 1, 0, "kg/m3", "kg/m3 or g/cm3"),
    /** Only ratios of these count, so they stay in the chemist's unit. */
    MOLAR_MASS(0, 1, 0, "g/mol", "g/mol"),
    /** Of a parameter, which may have any unit. */
    ANY(0, 0, 0, "", ""),
    /** Of a parameter within a quantity of solute, where it counts solute as the case's concentrations do. */
    ANY_OF_SOLUTE(0, 0, 0, "", "");

    final int length;
    final int mass;
    final int time;
    public final String si;
    final String examples;

    Dimension(int length, int mass, int time, String si, String examples) {
        this.length = length;
        this.mass = mass;
        this.time = time;
        this.si = si;
        this.examples = examples;
    }

    /** Whether it holds the case's unit of concentration as a factor, besides its powers. */
    public boolean isOfSolute() {
        return switch (this) {
            case CONCENTRATION, SOLUTE_RATE, SOLUTE_FLUX, SOLUTE_DENSITY_RATE, ANY_OF_SOLUTE -> true;
            default -> false;
        };
    }

    /** A value with its SI unit. */
    public String show(double value) {
        return (Numbers.brief(value) + " " + si).strip();
    }
}
