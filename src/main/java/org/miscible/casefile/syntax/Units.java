package org.miscible.casefile.syntax;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.model.field.Permeability;

/** Turns a unit such as {@code m3/d} or {@code Pa.s} into its factor to SI. */
public final class Units {
    private static final double DAY = 86400;
    private static final double DARCY = Permeability.DARCY;
    private static final int MOST_TERMS = 6;
    private static final Pattern TERM = Pattern.compile("([./*·⋅ ]*)([\\p{L}%]+|1)(?:\\^?(-?\\d))?");
    private static final Map<String, Unit> SYMBOLS = new LinkedHashMap<>();

    private record Unit(double factor, int length, int mass, int time) {
        Unit times(Unit other, int power) {
            // Dividing, not multiplying by a reciprocal, keeps 1 m/d the nearest double to 1/86400.
            double size = 1;
            for (int i = 0; i < Math.abs(power); i++) {
                size *= other.factor;
            }
            return new Unit(
                    power < 0 ? factor / size : factor * size,
                    length + power * other.length,
                    mass + power * other.mass,
                    time + power * other.time);
        }

        boolean measures(Dimension dimension) {
            return dimension == Dimension.ANY
                    || (length == dimension.length && mass == dimension.mass && time == dimension.time);
        }
    }

    static {
        define(0, 0, 0, "1", 1, "%", 0.01);
        define(1, 0, 0, "m", 1, "km", 1e3, "cm", 1e-2, "mm", 1e-3, "um", 1e-6, "ft", 0.3048, "in", 0.0254);
        define(0, 0, 1, "s", 1, "sec", 1, "min", 60, "h", 3600, "hr", 3600, "hour", 3600, "hours", 3600);
        define(0, 0, 1, "d", DAY, "day", DAY, "days", DAY, "yr", 365 * DAY, "year", 365 * DAY, "years", 365 * DAY);
        define(0, 1, 0, "kg", 1, "g", 1e-3, "mg", 1e-6, "lb", 0.45359237);
        define(2, 0, 0, "D", DARCY, "darcy", DARCY, "mD", DARCY / 1e3, "uD", DARCY / 1e6, "nD", DARCY / 1e9);
        define(3, 0, 0, "L", 1e-3, "mL", 1e-6, "bbl", 0.158987294928, "gal", 0.003785411784);
        define(-1, 1, -2, "Pa", 1, "mPa", 1e-3, "uPa", 1e-6, "hPa", 1e2, "kPa", 1e3, "MPa", 1e6);
        define(-1, 1, -2, "bar", 1e5, "mbar", 1e2, "atm", 101325, "psi", 6894.757293168361);
        define(-1, 1, -1, "P", 0.1, "cP", 1e-3);
    }

    private Units() {}

    private static void define(int length, int mass, int time, Object... symbolsAndFactors) {
        for (int i = 0; i < symbolsAndFactors.length; i += 2) {
            double factor = ((Number) symbolsAndFactors[i + 1]).doubleValue();
            SYMBOLS.put((String) symbolsAndFactors[i], new Unit(factor, length, mass, time));
        }
    }

    public static Set<String> symbols() {
        return SYMBOLS.keySet();
    }

    /** Letter case may be wrong as long as only one reading has the right dimension. */
    public static double factor(String text, Dimension dimension) {
        if (dimension == Dimension.CONCENTRATION) {
            if (readings(text, false).stream()
                    .anyMatch(unit -> unit.measures(Dimension.DENSITY) && Math.abs(unit.factor - 1) < 1e-12)) {
                return 1;
            }
            throw new InputException(Numbers.quote(text) + " cannot follow a concentration. Write every concentration"
                    + " of the case as a plain number, all in one unit of your choice.");
        }
        for (boolean exactCase : new boolean[] {true, false}) {
            double[] factors = readings(text, exactCase).stream()
                    .filter(unit -> unit.measures(dimension))
                    .mapToDouble(Unit::factor)
                    .distinct()
                    .toArray();
            if (factors.length == 1) {
                return factors[0];
            }
            if (factors.length > 1) {
                throw new InputException("the unit " + Numbers.quote(text)
                        + " is ambiguous. Mind its letter case: MPa is a megapascal, mPa a millipascal.");
            }
        }
        String remedy = dimension.examples.isEmpty()
                ? "Write a plain number or formula, with * between factors."
                : "Use " + dimension.examples + ", once, after the whole formula.";
        throw new InputException(Numbers.quote(text)
                + (readings(text, false).isEmpty() ? " is not a known unit. " : " is the wrong kind of unit here. ")
                + remedy);
    }

    /** The same, but empty for a text that is no unit of this dimension. */
    public static OptionalDouble findFactor(String text, Dimension dimension) {
        try {
            return text.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(factor(text, dimension));
        } catch (InputException e) {
            return OptionalDouble.empty();
        }
    }

    /** Every unit that a text can stand for. */
    private static List<Unit> readings(String text, boolean exactCase) {
        String plain = text.replace('²', '2')
                .replace('³', '3')
                .replace('¹', '1')
                .replace('⁻', '-')
                .replace('µ', 'u')
                .replace('μ', 'u')
                .replace("**", "^");
        List<Unit> readings = List.of(new Unit(1, 0, 0, 0));
        Matcher term = TERM.matcher(plain);
        for (int at = 0, terms = 0; at < plain.length(); at = term.end()) {
            if (++terms > MOST_TERMS || !term.region(at, plain.length()).lookingAt()) {
                return List.of();
            }
            String symbol = term.group(2);
            int power = (term.group(3) == null ? 1 : Integer.parseInt(term.group(3)))
                    * (term.group(1).contains("/") ? -1 : 1);
            if (symbol.equals("1") && (at > 0 || !plain.startsWith("/", term.end()))) {
                return List.of();
            }
            List<Unit> longer = new ArrayList<>();
            for (Map.Entry<String, Unit> known : SYMBOLS.entrySet()) {
                if (exactCase ? known.getKey().equals(symbol) : known.getKey().equalsIgnoreCase(symbol)) {
                    readings.forEach(reading -> longer.add(reading.times(known.getValue(), power)));
                }
            }
            readings = longer;
        }
        return readings;
    }
}
