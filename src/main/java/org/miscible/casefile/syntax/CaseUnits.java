package org.miscible.casefile.syntax;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.syntax.Units.Unit;
import org.miscible.formats.text.Numbers;
import org.miscible.model.ConcentrationUnit;
import org.miscible.model.InputException;

/** All {@link Units}, and those whose size depends on the case: of solute, by transport.unit, and the pore volume PV. */
public final class CaseUnits {
    /** Of a case that names no unit of concentration. */
    public static final CaseUnits PLAIN = new CaseUnits("", null, Map.of(), CaseUnits::noPoreVolume);

    private static final Map<String, Double> PREFIXES =
            Map.of("p", 1e-12, "n", 1e-9, "u", 1e-6, "m", 1e-3, "", 1.0, "k", 1e3, "M", 1e6, "G", 1e9);
    /** A litre of water is taken to weigh 1 kg. */
    private static final Map<String, Unit> PARTS =
            Map.of("ppm", new Unit(1e-3, -3, 1, 0, 0), "ppb", new Unit(1e-6, -3, 1, 0, 0));
    /** Stands for a unit that is only a label, which may hold any characters. */
    private static final String LABEL = "label";

    private static final Pattern COUNTED = Pattern.compile("(\\p{L}+) ?/.*");
    private static final MathContext DIGITS = new MathContext(15);

    private final String symbol;
    private final @Nullable Unit unit;
    /** The symbols that only this case knows. */
    private final Map<String, Unit> own;

    private final DoubleSupplier poreVolume;

    private CaseUnits(String symbol, @Nullable Unit unit, Map<String, Unit> own, DoubleSupplier poreVolume) {
        this.symbol = symbol;
        this.unit = unit;
        this.own = own;
        this.poreVolume = poreVolume;
    }

    /** With a unit of concentration: a mass or an amount in a volume, or else any label. */
    public static CaseUnits of(String symbol) {
        if (!symbol.matches("[\\p{L}%‰][^#;\"\\p{Cntrl}]{0,39}")) {
            throw new InputException(Numbers.quote(symbol)
                    + " is not a unit. Write a short one without a number before it, such as mg/L, mmol/L or NTU.");
        }
        Map<String, Unit> moles = prefixed("mol", 1);
        PREFIXES.forEach((prefix, size) -> {
            if (size <= 1) {
                moles.put(prefix + "M", new Unit(1e3 * size, -3, 0, 0, 1));
            }
        });
        Map<String, Unit> activities = prefixed("Bq", 1);
        activities.putAll(prefixed("Ci", 3.7e10));
        Matcher counted = COUNTED.matcher(Units.plain(symbol));
        Map<String, Unit> things = counted.matches() && !isKnown(counted.group(1))
                ? Map.of(counted.group(1), new Unit(1, 0, 0, 0, 1))
                : Map.of();
        for (Map<String, Unit> own : List.of(PARTS, moles, activities, prefixed("eq", 1), things)) {
            Optional<Unit> found = Units.find(symbol, own, CaseUnits::isConcentration);
            if (found.isPresent()) {
                return new CaseUnits(symbol, found.get(), own, CaseUnits::noPoreVolume);
            }
        }
        if (isKnown(symbol) && Units.findFactor(symbol, Dimension.NUMBER).isEmpty()) {
            throw new InputException(Numbers.quote(symbol) + " is no unit of concentration. Use one such as mg/L.");
        }
        Unit label = new Unit(1, -3, 0, 0, 1);
        return new CaseUnits(symbol, label, Map.of(LABEL, label), CaseUnits::noPoreVolume);
    }

    private static Map<String, Unit> prefixed(String base, double factor) {
        Map<String, Unit> units = new HashMap<>();
        PREFIXES.forEach((prefix, size) -> units.put(prefix + base, new Unit(size * factor, 0, 0, 0, 1)));
        return units;
    }

    private static double noPoreVolume() {
        throw new InputException("PV cannot be used here. Use s, h, d or yr.");
    }

    private static boolean isKnown(String text) {
        return Units.findFactor(text, Dimension.ANY).isPresent();
    }

    private static boolean isConcentration(Unit unit) {
        return unit.length() == -3
                && unit.time() == 0
                && unit.mass() + unit.amount() == 1
                && unit.mass() * unit.amount() == 0;
    }

    /** {@code seconds} gives the time in which one pore volume enters, and is asked only if a value uses PV. */
    public CaseUnits withPoreVolume(DoubleSupplier seconds) {
        return new CaseUnits(symbol, unit, own, seconds);
    }

    public ConcentrationUnit concentration() {
        return new ConcentrationUnit(symbol, unit != null && unit.mass() == 1 ? rounded(unit.factor()) : Double.NaN);
    }

    /** What the unit of concentration was taken for. */
    public String describe() {
        if (concentration().isByMass()) {
            return Dimension.DENSITY.show(concentration().kilograms());
        }
        return symbol + (own.containsKey(LABEL) ? ", a label to which no other unit converts" : ", which is no mass");
    }

    /** To SI units, but with solute in the unit of concentration times m³. */
    public double factor(String text, Dimension dimension) {
        boolean parameter = dimension == Dimension.ANY || dimension == Dimension.ANY_OF_SOLUTE;
        if (text.equalsIgnoreCase("PV") && (parameter || dimension == Dimension.TIME)) {
            return poreVolume.getAsDouble();
        }
        if (parameter) {
            return ofParameter(text, dimension.isOfSolute());
        }
        if (!dimension.isOfSolute()) {
            return Units.factor(text, dimension);
        }
        Unit concentration = unit;
        if (concentration != null) {
            Optional<Unit> found = Units.find(
                    labelled(text), own, given -> given.times(concentration, -1).measures(dimension));
            if (found.isPresent()) {
                return converted(found.get(), concentration, 1);
            }
        }
        // These two may leave the concentration's own unit unsaid.
        boolean bare = dimension == Dimension.SOLUTE_FLUX || dimension == Dimension.SOLUTE_DENSITY_RATE;
        Optional<Unit> found = Units.find(text, Map.of(), given -> bare && given.measures(dimension));
        if (found.isPresent()) {
            return found.get().factor();
        }
        // A case that names no unit may still write kg/m3, which changes no number.
        if (unit == null
                && dimension == Dimension.CONCENTRATION
                && Math.abs(Units.findFactor(text, Dimension.DENSITY).orElse(0) - 1) < 1e-12) {
            return 1;
        }
        throw refusal(text, dimension);
    }

    /** The same, but empty for a text that is no unit of this dimension. */
    public OptionalDouble findFactor(String text, Dimension dimension) {
        try {
            return text.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(factor(text, dimension));
        } catch (InputException e) {
            return OptionalDouble.empty();
        }
    }

    private double ofParameter(String text, boolean ofSolute) {
        Unit given = any(ofSolute || !isKnown(text) ? labelled(text) : text)
                .orElseThrow(() ->
                        unit == null && Units.find(text, PARTS, any -> true).isPresent()
                                ? refusal(text, Dimension.CONCENTRATION)
                                : Units.unfit(text, Dimension.ANY));
        if (!ofSolute || unit == null || !holdsSolute(given)) {
            return given.factor();
        }
        if (unit.mass() == 0 && given.mass() != 0) {
            throw refusal(text, Dimension.CONCENTRATION);
        }
        return converted(given, unit, given.mass() + given.amount());
    }

    /** Whether a unit holds a mass or an amount. */
    boolean countsSolute(String text) {
        return any(labelled(text)).filter(CaseUnits::holdsSolute).isPresent();
    }

    /** Whether a parameter in this unit cannot be matched to the case's concentrations, since those have no named unit. */
    public boolean isUnsure(String text) {
        return unit == null
                && countsSolute(text)
                && findFactor(text, Dimension.CONCENTRATION).isEmpty();
    }

    private Optional<Unit> any(String text) {
        return Units.find(text, own, given -> true);
    }

    /** The mass within a pressure or a viscosity is not one of solute. */
    private static boolean holdsSolute(Unit given) {
        return (given.mass() != 0 || given.amount() != 0)
                && !given.measures(Dimension.PRESSURE)
                && !given.measures(Dimension.VISCOSITY);
    }

    private String labelled(String text) {
        String plain = Units.plain(text);
        String label = Units.plain(symbol);
        return own.containsKey(LABEL) && plain.startsWith(label) ? LABEL + plain.substring(label.length()) : text;
    }

    private static double converted(Unit given, Unit concentration, int power) {
        return rounded(given.times(concentration, -power).factor());
    }

    /** So that 1 g/m3 is exactly 1 mg/L. */
    private static double rounded(double factor) {
        return Double.isFinite(factor) ? new BigDecimal(factor).round(DIGITS).doubleValue() : factor;
    }

    private InputException refusal(String text, Dimension dimension) {
        String quoted = Numbers.quote(text);
        if (dimension == Dimension.SOLUTE_RATE
                && Units.findFactor(text, Dimension.VOLUME_RATE).isPresent()) {
            return new InputException(quoted + " is a rate of water, but this is a rate of solute, such as 2 kg/d."
                    + " For water that brings solute, use a well or recharge.");
        }
        Unit density = new Unit(1, -3, 1, 0, 0);
        boolean byMass = Units.find(
                        text, PARTS, given -> given.times(density, -1).measures(dimension))
                .isPresent();
        if (unit == null && (byMass || dimension == Dimension.CONCENTRATION)) {
            return new InputException(quoted + " cannot be converted, since the case names no unit of concentration."
                    + " Add one under [transport], such as unit = mg/L, or write a plain number.");
        }
        if (dimension != Dimension.CONCENTRATION && !byMass && (unit == null || unit.mass() == 1)) {
            return Units.unfit(text, dimension);
        }
        String kind = dimension == Dimension.CONCENTRATION ? symbol : dimension.si.replace("concentration", symbol);
        return new InputException(quoted + " does not convert to " + kind + ", which transport.unit sets."
                + " Use a unit of the same kind, or a plain number in " + kind + ".");
    }
}
