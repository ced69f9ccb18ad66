package org.miscible.casefile.syntax;

import org.miscible.formats.text.Numbers;
import org.miscible.model.field.PointFunction;

/** A formula that names its key and the point if it ever gives a value out of range. */
public record Guarded(PointFunction function, String place, Dimension dimension, Range range) implements PointFunction {
    /** A constant is checked at once, and needs no guard. */
    public static PointFunction of(Formula formula, String place, Dimension dimension, Range range) {
        if (!formula.isConstant()) {
            return new Guarded(formula, place, dimension, range);
        }
        if (!range.allows(formula.value())) {
            throw range.violation(formula.value(), dimension, "");
        }
        return formula.function();
    }

    public static String point(double x, double y, double z) {
        return " at (" + Numbers.brief(x) + ", " + Numbers.brief(y) + ", " + Numbers.brief(z) + ")";
    }

    @Override
    public double at(double x, double y, double z, double t) {
        double value = function.at(x, y, z, t);
        if (!range.allows(value)) {
            String when = variesInTime() ? " and t = " + Numbers.brief(t) + " s" : "";
            throw range.violation(value, dimension, point(x, y, z) + when).at(place);
        }
        return value;
    }

    @Override
    public boolean variesInTime() {
        return function.variesInTime();
    }
}
