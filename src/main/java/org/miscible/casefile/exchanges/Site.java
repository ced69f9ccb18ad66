package org.miscible.casefile.exchanges;

import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Range;
import org.miscible.fem.TopView;
import org.miscible.model.Fluid;
import org.miscible.model.Medium;
import org.miscible.model.Solute;
import org.miscible.model.field.PointFunction;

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
    /** The default of a concentration, for the reference page. */
    static final String CLEAN = "(0, or the bound nearest to it)";

    /** The mesh from above. A level column has no such view, which is reported as a fault of a key. */
    TopView topView(Values section, Key key) {
        if (geometry.known() && geometry.mesh().axes() == 1 && fluid.gravity() == 0) {
            section.error(
                    key,
                    "needs an area on the map, which a column without gravity does not have. Use a 2D mesh that is one cell wide, or stand the column up with fluid.gravity.");
        }
        return new TopView(geometry.mesh(), fluid.gravity() > 0);
    }

    /** What a formula of time alone may use. */
    String time() {
        return steady ? "" : "t";
    }

    /** What a formula of place and time may use. */
    public String variables() {
        return geometry.axes() + time();
    }

    /** Of water that an exchange brings. If it is not given: 0, or the bound nearest to it. */
    PointFunction concentration(Values section, Key key, String variables) {
        return section.has(key)
                ? section.formula(key, variables, concentrations)
                : new PointFunction.Constant(
                        section.number(key, Math.max(solute.lower(), Math.min(solute.upper(), 0))));
    }
}
