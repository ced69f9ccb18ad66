package org.miscible.casefile.keys;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Formula;
import org.miscible.casefile.syntax.FormulaParser;
import org.miscible.model.InputException;
import org.miscible.model.field.PointFunction;

/** The names under [parameters], each evaluated when it is first used, and the variables beside them. */
public final class Parameters {
    private static final int LONGEST_CHAIN = 20;

    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final Map<String, Formula> values = new HashMap<>();
    private final Set<String> pending = new HashSet<>();
    private final Set<String> used = new HashSet<>();

    Parameters(List<Entry> definitions) {
        definitions.forEach(entry -> entries.put(entry.name(), entry));
    }

    /** The parameters, and those of x, y, z and t that stand in {@code variables}. */
    public FormulaParser.Scope with(String variables) {
        return new FormulaParser.Scope() {
            @Override
            public Optional<Formula> lookUp(String name) {
                used.add(name);
                if (name.length() == 1 && "xyzt".contains(name)) {
                    return Optional.of(variable(name, variables));
                }
                return Optional.ofNullable(entries.get(name)).map(Parameters.this::valueOf);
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

    Formula valueOf(Entry entry) {
        Formula value = values.get(entry.name());
        if (value == null) {
            if (pending.contains(entry.name()) || pending.size() >= LONGEST_CHAIN) {
                throw new InputException("the parameter " + entry.name()
                        + " depends on itself, or on a chain of more than " + LONGEST_CHAIN + " later ones.");
            }
            pending.add(entry.name());
            try {
                value = FormulaParser.quantity(entry.text(), Dimension.ANY, with(""));
            } finally {
                pending.remove(entry.name());
            }
            values.put(entry.name(), value);
        }
        return value;
    }

    public boolean isUsed(String name) {
        return used.contains(name);
    }
}
