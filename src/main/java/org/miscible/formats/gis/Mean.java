package org.miscible.formats.gis;

/** How values are averaged: as they are, or as their logarithms or reciprocals. */
public enum Mean {
    /** A cell takes the pixel under its centre. */
    NONE,
    ARITHMETIC,
    GEOMETRIC,
    HARMONIC;

    /** Whether a value can be averaged in this way. */
    public boolean takes(double value) {
        return value > 0 || this == NONE || this == ARITHMETIC;
    }

    public double forth(double value) {
        return this == GEOMETRIC ? StrictMath.log(value) : this == HARMONIC ? 1 / value : value;
    }

    public double back(double mean) {
        return this == GEOMETRIC ? StrictMath.exp(mean) : this == HARMONIC ? 1 / mean : mean;
    }
}
