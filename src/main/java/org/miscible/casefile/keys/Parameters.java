package org.miscible.casefile.keys;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.miscible.casefile.syntax.CaseUnits;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Formula;
import org.miscible.casefile.syntax.FormulaParser;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.model.field.PointFunction;

/** The names under [parameters], each evaluated when it is first used, and the variables beside them. */
public final class Parameters {
    private static final int LONGEST_CHAIN = 20;

    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final Map<String, Formula> values = new HashMap<>();
    private final Map<String, Formula> valuesOfSolute = new HashMap<>();
    private final Set<String> pending = new HashSet<>();
    private final Set<String> used = new HashSet<>();

    private CaseUnits units = CaseUnits.PLAIN;

    Parameters(List<Entry> definitions) {
        definitions.forEach(entry -> entries.put(entry.name(), entry));
    }

    /** Gives every formula the case's own units. Then evaluates each parameter, and notes it or reports its fault. */
    public void define(CaseUnits own, Values section) {
        units = own;
        for (Entry entry : entries.values()) {
            Formula value = section.problems.attempt(entry.place(), Formula.constant(1), () -> valueOf(entry, false));
            section.note(entry, Numbers.brief(value.value()), null);
        }
    }

    /** Comes last. Says what the parameters came to that stood for solute. */
    public void noteSolute(Values section) {
        for (Entry entry : entries.values()) {
            Formula value = valuesOfSolute.get(entry.name());
            Formula si = values.get(entry.name());
            if (value == null || si == null) {
                continue;
            }
            String shown = Numbers.brief(value.value());
            if (Double.compare(value.value(), si.value()) != 0) {
                section.note(entry, shown + " by transport.unit, " + Numbers.brief(si.value()) + " in SI units", null);
            } else if (units.isUnsure(FormulaParser.unitOf(entry.text(), with("")))) {
                section.problems.warning(
                        entry.place(),
                        "is taken as " + shown + ", which is right only if all concentrations are in kg/m3."
                                + " Set transport.unit.");
            }
        }
    }

    public CaseUnits units() {
        return units;
    }

    /** The parameters, and those of x, y, z and t that stand in {@code variables}. */
    public FormulaParser.Scope with(String variables) {
        return new FormulaParser.Scope() {
            @Override
            public Optional<Formula> lookUp(String name, boolean ofSolute) {
                used.add(name);
                if (name.length() == 1 && "xyzt".contains(name)) {
                    return Optional.of(variable(name, variables));
                }
                return Optional.ofNullable(entries.get(name)).map(entry -> valueOf(entry, ofSolute));
            }

            @Override
            public CaseUnits units() {
                return units;
            }

            @Override
            public Collection<String> names() {
                return entries.keySet();
            }
        };
    }

    private static Formula variable(String name, String allowed) {
        if (!allowed.contains(name)) {
            String names = String.join(", ", allowed.split("", 0));
            String remedy =
                    allowed.isEmpty() ? "The value must be a constant." : "The value may depend on " + names + ".";
            throw new InputException(name + " cannot be used here. " + remedy);
        }
        PointFunction function = switch (name) {
            case "x" -> (x, y, z, t) -> x;
            case "y" -> (x, y, z, t) -> y;
            case "z" -> (x, y, z, t) -> z;
            default -> (x, y, z, t) -> t;
        };
        return new Formula(function, !name.equals("t"), name.equals("t"), 0);
    }

    private Formula valueOf(Entry entry, boolean ofSolute) {
        Map<String, Formula> known = ofSolute ? valuesOfSolute : values;
        Formula value = known.get(entry.name());
        if (value == null) {
            if (pending.contains(entry.name()) || pending.size() >= LONGEST_CHAIN) {
                throw new InputException("the parameter " + entry.name()
                        + " depends on itself, or on a chain of more than " + LONGEST_CHAIN + " later ones.");
            }
            pending.add(entry.name());
            try {
                value = FormulaParser.quantity(
                        entry.text(), ofSolute ? Dimension.ANY_OF_SOLUTE : Dimension.ANY, with(""));
            } finally {
                pending.remove(entry.name());
            }
            known.put(entry.name(), value);
        }
        return value;
    }

    /** Whether a name is that of a parameter with a unit, or of one that is made from such. */
    private boolean hasUnit(String name) {
        Entry entry = entries.get(name);
        return entry != null && values.containsKey(name) && hasUnitWithin(entry.text());
    }

    /** The same of a valid quantity. */
    public boolean hasUnitWithin(String text) {
        return !FormulaParser.unitOf(text, with("")).isEmpty()
                || Arrays.stream(text.toLowerCase(Locale.ROOT).split("[^\\p{L}\\d_.]+", -1))
                        .anyMatch(this::hasUnit);
    }

    public boolean isUsed(String name) {
        return used.contains(name);
    }
}
