package org.miscible.casefile.syntax;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.model.field.Permeability;

/** Turns a unit such as {@code m3/d} or {@code Pa.s} into its factor to SI. */
public final class Units {
    private static final double DAY = 86400;
    private static final double DARCY = Permeability.DARCY;
    private static final double GALLON = 0.003785411784;
    private static final int MOST_TERMS = 6;
    private static final Pattern TERM = Pattern.compile("([./*·⋅ ]*)([\\p{L}%]+|1)(?:\\^?(-?\\d))?");
    private static final Map<String, Unit> SYMBOLS = new LinkedHashMap<>();

    /** Whole units in which M is mega. Elsewhere it is taken for m in the wrong case. */
    private static final Map<String, Unit> MEGA = Map.of(
            "Mg/m3", new Unit(1e3, -3, 1, 0, 0),
            "ML/d", new Unit(1e3 / DAY, 3, 0, -1, 0),
            "Ml/d", new Unit(1e3 / DAY, 3, 0, -1, 0));

    /** {@code amount} is the power of what a case counts its solute in, if that is no mass: moles, say. */
    record Unit(double factor, int length, int mass, int time, int amount) {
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
                    time + power * other.time,
                    amount + power * other.amount);
        }

        boolean measures(Dimension dimension) {
            return dimension == Dimension.ANY
                    || (length == dimension.length && mass == dimension.mass && time == dimension.time && amount == 0);
        }
    }

    static {
        define(0, 0, 0, "1", 1, "%", 0.01);
        define(1, 0, 0, "m", 1, "km", 1e3, "dm", 0.1, "cm", 1e-2, "mm", 1e-3, "um", 1e-6);
        define(1, 0, 0, "ft", 0.3048, "feet", 0.3048, "in", 0.0254, "inch", 0.0254);
        define(0, 0, 1, "s", 1, "sec", 1, "min", 60, "h", 3600, "hr", 3600, "hour", 3600, "hours", 3600);
        define(0, 0, 1, "d", DAY, "day", DAY, "days", DAY, "yr", 365 * DAY, "year", 365 * DAY, "years", 365 * DAY);
        define(0, 0, 1, "week", 7 * DAY, "weeks", 7 * DAY, "month", 365 * DAY / 12, "months", 365 * DAY / 12);
        define(0, 1, 0, "t", 1e3, "kg", 1, "g", 1e-3, "mg", 1e-6, "ug", 1e-9, "ng", 1e-12, "lb", 0.45359237);
        define(2, 0, 0, "ha", 1e4, "acre", 4046.8564224);
        define(2, 0, 0, "D", DARCY, "darcy", DARCY, "mD", DARCY / 1e3, "uD", DARCY / 1e6, "nD", DARCY / 1e9);
        define(
                3,
                0,
                0,
                "L",
                1e-3,
                "dL",
                1e-4,
                "mL",
                1e-6,
                "cc",
                1e-6,
                "uL",
                1e-9,
                "bbl",
                0.158987294928,
                "gal",
                GALLON);
        define(3, 0, -1, "gpm", GALLON / 60, "gpd", GALLON / DAY, "MGD", 1e6 * GALLON / DAY, "cfs", 0.028316846592);
        define(-1, 1, -2, "Pa", 1, "mPa", 1e-3, "uPa", 1e-6, "hPa", 1e2, "kPa", 1e3, "MPa", 1e6);
        define(-1, 1, -2, "bar", 1e5, "mbar", 1e2, "atm", 101325, "psi", 6894.757293168361);
        define(-1, 1, -1, "P", 0.1, "cP", 1e-3);
    }

    private Units() {}

    private static void define(int length, int mass, int time, Object... symbolsAndFactors) {
        for (int i = 0; i < symbolsAndFactors.length; i += 2) {
            double factor = ((Number) symbolsAndFactors[i + 1]).doubleValue();
            SYMBOLS.put((String) symbolsAndFactors[i], new Unit(factor, length, mass, time, 0));
        }
    }

    public static Set<String> symbols() {
        return SYMBOLS.keySet();
    }

    /** For units that mean the same in every case. {@link CaseUnits} knows the others too. */
    public static double factor(String text, Dimension dimension) {
        if (dimension.isOfSolute()) {
            return CaseUnits.PLAIN.factor(text, dimension);
        }
        return find(text, Map.of(), unit -> unit.measures(dimension)).orElseThrow(() -> unfit(text, dimension)).factor;
    }

    /** Letter case may be wrong as long as only one reading fits. The {@code own} symbols come before the usual ones. */
    static Optional<Unit> find(String text, Map<String, Unit> own, Predicate<Unit> fits) {
        for (boolean exactCase : new boolean[] {true, false}) {
            List<Unit> found =
                    readings(text, own, exactCase).stream().filter(fits).toList();
            if (found.stream().mapToDouble(Unit::factor).distinct().count() > 1) {
                throw new InputException("the unit " + Numbers.quote(text)
                        + " is ambiguous. Mind its letter case: MPa is a megapascal, mPa a millipascal.");
            }
            if (!found.isEmpty()) {
                return Optional.of(found.get(0));
            }
        }
        return Optional.empty();
    }

    static InputException unfit(String text, Dimension dimension) {
        String remedy = dimension.examples.isEmpty()
                ? "Write a plain number or formula, with * between factors."
                : "Use " + dimension.examples + ", once, after the whole formula.";
        return new InputException(Numbers.quote(text)
                + (readings(text, Map.of(), false).isEmpty()
                        ? " is not a known unit. "
                        : " is the wrong kind of unit here. ")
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

    /** Without superscripts and Greek letters. */
    static String plain(String text) {
        return text.replace('²', '2')
                .replace('³', '3')
                .replace('¹', '1')
                .replace('⁻', '-')
                .replace('µ', 'u')
                .replace('μ', 'u')
                .replace("**", "^");
    }

    /** Every unit that a text can stand for. */
    private static List<Unit> readings(String text, Map<String, Unit> own, boolean exactCase) {
        // Alone, a and y are likelier to be a parameter and a coordinate that lack their *.
        String plain =
                plain(text).replaceFirst("/[ay]$", "/yr").replaceFirst("(?i)^(acre|ac)-(ft|feet|foot)", "acre.ft");
        if (MEGA.containsKey(plain)) {
            return List.of(MEGA.get(plain));
        }
        Map<String, Unit> symbols = new LinkedHashMap<>(SYMBOLS);
        symbols.putAll(own);
        List<Unit> readings = List.of(new Unit(1, 0, 0, 0, 0));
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
            for (Map.Entry<String, Unit> known : symbols.entrySet()) {
                if (exactCase ? known.getKey().equals(symbol) : known.getKey().equalsIgnoreCase(symbol)) {
                    readings.forEach(reading -> longer.add(reading.times(known.getValue(), power)));
                }
            }
            readings = longer;
        }
        return readings;
    }
}
