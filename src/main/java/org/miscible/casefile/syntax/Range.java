package org.miscible.casefile.syntax;

import java.util.function.DoublePredicate;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** The values that a key allows. NaN never is one. */
public record Range(DoublePredicate test, String description) {
    public static final Range FINITE = new Range(Double::isFinite, "finite");
    public static final Range ANY = new Range(value -> !Double.isNaN(value), "a number, inf or -inf");
    public static final Range POSITIVE = new Range(value -> value > 0 && Double.isFinite(value), "above 0");
    public static final Range NOT_NEGATIVE = new Range(value -> value >= 0 && Double.isFinite(value), "0 or more");
    public static final Range POSITIVE_OR_INFINITE = new Range(value -> value > 0, "above 0, or inf");
    public static final Range SHARE = new Range(value -> value >= 0 && value < 1, "from 0 to below 1");
    public static final Range FRACTION = new Range(value -> value > 0 && value <= 1, "above 0 and at most 1");
    public static final Range TOLERANCE = new Range(value -> value >= 1e-15 && value < 1, "from 1e-15 to below 1");
    public static final Range SWITCH = new Range(value -> value == 0 || value == 1, "0 or 1");
    public static final Range HALVINGS =
            new Range(value -> value >= 0 && value <= 10 && value == Math.rint(value), "a whole number from 0 to 10");
    public static final Range COUNT = new Range(
            value -> value >= 1 && value <= Integer.MAX_VALUE && value == Math.rint(value),
            "a whole number from 1 to 2147483647");

    /** Allows for round-off at the ends. */
    public static Range between(double lower, double upper) {
        return new Range(
                value -> value >= lower - 1e-12 && value <= upper + 1e-12 && Double.isFinite(value),
                "within transport.lower and transport.upper, " + Numbers.brief(lower) + " to " + Numbers.brief(upper));
    }

    public static Range from(double lower) {
        return new Range(
                between(lower, Double.POSITIVE_INFINITY).test,
                "within the bounds: at least transport.lower, " + Numbers.brief(lower));
    }

    public boolean allows(double value) {
        return test.test(value);
    }

    /** {@code where} says at which point or cell the value was found, and may be empty. */
    public InputException violation(double value, Dimension dimension, String where) {
        return new InputException("must be " + description + ", but is " + dimension.show(value) + where + ".");
    }
}
