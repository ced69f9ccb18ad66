package org.miscible.casefile.species;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.SpeciesKeys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.formats.text.Numbers;
import org.miscible.model.ConcentrationUnit;
import org.miscible.model.InputException;
import org.miscible.model.chemistry.Reaction;

/** Reads [reaction.NAME]. */
public final class Reactions {
    private static final Pattern MOLAR_MASS = Pattern.compile("(?is)(.*?)(?:(?<![\\p{L}_])(k?g)\\s*/\\s*(k?mol))?");

    private final SpeciesNames names;
    private final ConcentrationUnit unit;
    private final String variables;

    /** By species, in g/mol; NaN where none is given. */
    private final double[] molarMasses;

    private Reactions(Values values, SpeciesNames names, String variables) {
        this.names = names;
        this.variables = variables;
        unit = values.parameters.units().concentration();
        molarMasses = IntStream.range(0, names.all.size())
                .mapToDouble(k -> molarMass(names.section(k)))
                .toArray();
    }

    /** Those with errors are left out. {@code variables} are those of x, y, z and t that a rate may use. */
    public static List<Reaction> read(Values values, SpeciesNames names, String variables) {
        return values.each(SpeciesKeys.REACTION, new Reactions(values, names, variables)::read).stream()
                .flatMap(Optional::stream)
                .toList();
    }

    private static double molarMass(Values section) {
        if (!section.mentions(SpeciesKeys.MOLAR_MASS)) {
            return Double.NaN;
        }
        return section.read(SpeciesKeys.MOLAR_MASS, 1.0, entry -> {
            Matcher parts = MOLAR_MASS.matcher(entry.text());
            if (!parts.matches() || section.parameters.hasUnitWithin(parts.group(1))) {
                throw new InputException("is a number with the unit g/mol, as in 131.4 g/mol.");
            }
            double factor = parts.group(2) == null
                    ? 1
                    : Math.pow(1e3, parts.group(2).length() + 2 - parts.group(3).length());
            double mass = factor * section.constant(parts.group(1), Dimension.NUMBER, Range.POSITIVE);
            section.note(entry, Dimension.MOLAR_MASS.show(mass), null);
            return mass;
        });
    }

    private Optional<Reaction> read(String name, Values section) {
        int errors = section.problems.count();
        double[] change = section.read(SpeciesKeys.EQUATION, new double[0], entry -> change(section, entry));
        boolean instant = section.isWord(SpeciesKeys.RATE, "instant");
        Optional<RateFormula> rate = instant
                ? Optional.empty()
                : section.read(SpeciesKeys.RATE, Optional.empty(), entry -> {
                    section.note(entry, entry.text(), null);
                    return Optional.of(new RateFormula(entry, names, section.parameters, variables));
                });
        boolean whole = errors == section.problems.count() && change.length > 0 && (instant || rate.isPresent());
        return whole ? Optional.of(new Reaction(name, change, rate.orElse(null))) : Optional.empty();
    }

    private double[] change(Values section, Entry entry) {
        Equation equation = Equation.parse(entry.text(), names);
        int[] species =
                IntStream.range(0, molarMasses.length).filter(equation::has).toArray();
        boolean weighed = species.length > 1
                && (unit.isByMass()
                        || (unit.symbol().isEmpty() && Arrays.stream(species).anyMatch(k -> molarMasses[k] > 0)));
        String lacking = Arrays.stream(species)
                .filter(k -> weighed && Double.isNaN(molarMasses[k]))
                .mapToObj(k -> "[species." + names.all.get(k) + "]")
                .collect(Collectors.joining(" and "));
        if (!lacking.isEmpty()) {
            throw new InputException(
                    "counts moles, but concentrations are by mass. Add molar_mass under " + lacking + ".");
        }
        double[] change = new double[molarMasses.length];
        for (int k : species) {
            change[k] = (equation.made()[k] - equation.used()[k])
                    * (weighed ? molarMasses[k] / molarMasses[equation.first()] : 1);
        }
        String shown = Arrays.stream(species)
                .mapToObj(k -> names.all.get(k) + (change[k] > 0 ? " +" : " ") + Numbers.brief(change[k]))
                .collect(Collectors.joining(", "));
        section.note(entry, shown + (weighed ? ", by mass" : ""), null);
        return change;
    }
}
