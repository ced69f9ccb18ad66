package org.miscible.simulation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.miscible.chemistry.InstantReaction;
import org.miscible.linalg.VectorSpace;
import org.miscible.model.settings.BoundsMethod;
import org.miscible.state.Budget;
import org.miscible.state.Field;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.transport.budget.Diagnostics;

/** The record of a species of an instant reaction. All that is linear in it is its invariant's, plus a multiple of the extent's. */
final class ReactedAccount implements Account {
    private final InstantReaction reaction;
    private final SoluteAccount invariant;
    private final SoluteAccount extent;
    private final int species;
    private final double change;
    private final double[][] concentration;
    private final double @Nullable [][] stagnant;
    private StepRecord record;

    ReactedAccount(InstantReaction reaction, SoluteAccount invariant, SoluteAccount extent) {
        this.reaction = reaction;
        this.invariant = invariant;
        this.extent = extent;
        species = invariant.transport.model.speciesNumber();
        change = reaction.reaction.change()[species];
        VectorSpace nodes = invariant.transport.nodes();
        concentration = nodes.create();
        stagnant = invariant.stagnant() == null ? null : nodes.createOwned();
        record = combine();
    }

    /** Takes up the two accounts as they stand. */
    void follow() {
        record = combine();
    }

    private StepRecord combine() {
        reaction.combine(species, invariant.concentration(), extent.concentration(), concentration);
        if (stagnant != null) {
            reaction.combine(
                    species,
                    Objects.requireNonNull(invariant.stagnant()),
                    Objects.requireNonNull(extent.stagnant()),
                    stagnant);
        }
        StepRecord own = invariant.record();
        Diagnostics.Statistics now = invariant.transport.diagnostics().statistics(concentration);
        Budget budget = budget();
        List<Budget.Term> passed = budget.terms().stream()
                .filter(term -> !List.of(Budget.STORAGE, Budget.DEFECT).contains(term.name()))
                .toList();
        return new StepRecord(
                own.step(),
                own.time(),
                own.dt(),
                now.min(),
                now.max(),
                now.violations(),
                own.mass() + change * extent.record().mass(),
                passed.stream().mapToDouble(Budget.Term::soluteIn).sum(),
                passed.stream().mapToDouble(Budget.Term::soluteOut).sum(),
                own.massDefect(),
                own.budgetError(),
                own.inflow(),
                own.flowIterations(),
                own.transportIterations(),
                own.checks(),
                observations(),
                own.probes(),
                budget,
                Map.of());
    }

    private Map<String, Double> observations() {
        boolean bounded = invariant.transport.model.transport().bounds() != BoundsMethod.NONE;
        Map<String, Double> columns = new LinkedHashMap<>(invariant.record().observations());
        columns.replaceAll((name, value) -> {
            double sum = value + change * extent.record().observations().getOrDefault(name, 0.0);
            return invariant.observations.isRate(name) ? value : bounded && sum < 0 ? 0 : sum;
        });
        return columns;
    }

    /** The extent's defect is what has reacted. */
    private Budget budget() {
        Map<String, Budget.Term> ofExtent = new HashMap<>();
        extent.record().budget().terms().forEach(term -> ofExtent.put(term.name(), term));
        List<Budget.Term> terms = new ArrayList<>();
        for (Budget.Term term : invariant.record().budget().terms()) {
            if (term.name().equals(Budget.STORAGE)) {
                double made = change * extent.record().massDefect();
                terms.add(new Budget.Term(reaction.reaction.name(), 0, 0, Math.max(0, made), Math.max(0, -made)));
            }
            Budget.Term other = term.name().equals(Budget.DEFECT) ? null : ofExtent.get(term.name());
            double in = term.soluteIn() + (other == null ? 0 : change * other.soluteIn());
            double out = term.soluteOut() + (other == null ? 0 : change * other.soluteOut());
            // Where the extent leaves and the invariant does not, a reactant enters.
            terms.add(new Budget.Term(
                    term.name(),
                    term.waterIn(),
                    term.waterOut(),
                    Math.max(0, in) - Math.min(0, out),
                    Math.max(0, out) - Math.min(0, in)));
        }
        return new Budget(terms);
    }

    @Override
    public StepRecord record() {
        return record;
    }

    @Override
    public Set<String> stores() {
        return invariant.stores();
    }

    @Override
    public double[][] concentration() {
        return concentration;
    }

    @Override
    public double @Nullable [][] stagnant() {
        return stagnant;
    }

    @Override
    public List<Field> fields() {
        List<Field> ofExtent = extent.fields();
        List<Field> fields = new ArrayList<>();
        for (Field field : invariant.fields()) {
            if (field instanceof Field.OnMesh on && on.use() != Field.Use.RESTART) {
                fields.add(new Field.OnMesh(
                        on.name(), Field.Use.OUTPUT, on.place(), on.width(), on.filler(), valuesOf(on, ofExtent)));
            }
        }
        fields.add(new Field.Scalars(Budget.TERMS, () -> record.budget().numbers(), stored -> {}));
        return fields;
    }

    private Field.Values valuesOf(Field.OnMesh own, List<Field> ofExtent) {
        double[][] nodal = own.name().equals(State.IMMOBILE) ? Objects.requireNonNull(stagnant) : concentration;
        if (own.name().equals(State.CONCENTRATION)) {
            return new Field.Vector(nodal);
        }
        if (own.name().equals(State.IMMOBILE) || own.name().equals(State.BLOCK_CONCENTRATION)) {
            return (s, c) -> invariant.transport.cells(s).volumeMean(c, nodal[s]);
        }
        Field.OnMesh other = (Field.OnMesh) ofExtent.stream()
                .filter(field -> field.name().equals(own.name()))
                .findFirst()
                .orElseThrow();
        return (s, k) -> own.values().at(s, k) + change * other.values().at(s, k);
    }
}
