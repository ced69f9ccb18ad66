package org.miscible.casefile.species;

import java.util.BitSet;
import java.util.Collection;
import java.util.Optional;
import java.util.stream.Stream;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.Parameters;
import org.miscible.casefile.keys.SpeciesKeys;
import org.miscible.casefile.syntax.CaseUnits;
import org.miscible.casefile.syntax.Formula;
import org.miscible.casefile.syntax.FormulaParser;
import org.miscible.casefile.syntax.Guarded;
import org.miscible.model.chemistry.Reaction;

/** A reaction's rate, as a formula in the species. It is parsed again for each array of concentrations. */
final class RateFormula implements Reaction.RateLaw {
    private final Entry entry;
    private final SpeciesNames names;
    private final Parameters parameters;
    private final String variables;
    private final BitSet read = new BitSet();

    RateFormula(Entry entry, SpeciesNames names, Parameters parameters, String variables) {
        this.entry = entry;
        this.names = names;
        this.parameters = parameters;
        this.variables = variables;
        Guarded.of(
                over(new double[names.all.size()]),
                entry.place(),
                SpeciesKeys.RATE.dimension(),
                SpeciesKeys.RATE.range());
    }

    @Override
    public String place() {
        return entry.place();
    }

    @Override
    public boolean reads(int species) {
        return read.get(species);
    }

    @Override
    public Formula over(double[] concentrations) {
        // Parameters keep notes on their use.
        synchronized (parameters) {
            return FormulaParser.quantity(entry.text(), SpeciesKeys.RATE.dimension(), scope(concentrations));
        }
    }

    private FormulaParser.Scope scope(double[] concentrations) {
        FormulaParser.Scope others = parameters.with(variables);
        return new FormulaParser.Scope() {
            @Override
            public Optional<Formula> lookUp(String name, boolean ofSolute) {
                int species = names.find(name);
                if (species < 0) {
                    return others.lookUp(name, ofSolute);
                }
                read.set(species);
                return Optional.of(new Formula((x, y, z, t) -> concentrations[species], true, false, 0));
            }

            @Override
            public CaseUnits units() {
                return others.units();
            }

            @Override
            public Collection<String> names() {
                return Stream.concat(names.all.stream(), others.names().stream())
                        .toList();
            }

            @Override
            public String howToDefine() {
                return "The species are " + String.join(", ", names.all)
                        + ". Use one of them, or define it under [parameters].";
            }
        };
    }
}
