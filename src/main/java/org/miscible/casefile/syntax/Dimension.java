package org.miscible.casefile.syntax;

import org.miscible.formats.text.Numbers;

/** What a quantity measures, as powers of metres, kilograms and seconds. */
public enum Dimension {
    NUMBER(0, 0, 0, "", ""),
    /** In a unit of the user's choice, the same throughout a case. */
    CONCENTRATION(0, 0, 0, "", ""),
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
    /** Of a parameter, which may have any unit. */
    ANY(0, 0, 0, "", "");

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

    /** A value with its SI unit. */
    public String show(double value) {
        return (Numbers.brief(value) + " " + si).strip();
    }
}
