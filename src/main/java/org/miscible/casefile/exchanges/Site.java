package org.miscible.casefile.exchanges;

import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Range;
import org.miscible.model.Fluid;
import org.miscible.model.Medium;
import org.miscible.model.Solute;

/**
 * What has been read of a case when its exchanges are.
 *
 * @param concentrations what water may bring
 */
public record Site(
        Values values,
        Geometry geometry,
        Medium medium,
        Fluid fluid,
        Solute solute,
        Range concentrations,
        boolean steady) {
    /** What a formula of time alone may use. */
    String time() {
        return steady ? "" : "t";
    }

    /** What a formula of place and time may use. */
    public String variables() {
        return geometry.axes() + time();
    }

    /** Of water whose concentration is not given: 0, or the bound nearest to it. */
    double clean() {
        return Math.max(solute.lower(), Math.min(solute.upper(), 0));
    }
}
