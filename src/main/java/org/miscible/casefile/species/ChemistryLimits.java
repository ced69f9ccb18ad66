package org.miscible.casefile.species;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.SpeciesKeys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Range;
import org.miscible.mesh.Mesh;
import org.miscible.model.Chemistry;
import org.miscible.model.Model;
import org.miscible.model.Solute;
import org.miscible.model.Species;
import org.miscible.model.chemistry.Parent;
import org.miscible.model.chemistry.Reaction;
import org.miscible.model.chemistry.Sorption;
import org.miscible.model.exchange.SavedFlows;
import org.miscible.model.settings.Scheme;

/** What chains, isotherms, stagnant pores and reactions cannot be combined with. */
public final class ChemistryLimits {
    private static final String USE_A_RATE = " Give a fast rate formula instead, as in rate = k * A * B.";

    private final Values values;
    private final Model model;
    private final Chemistry chemistry;
    private final List<String> names;

    private ChemistryLimits(Values values, Model model) {
        this.values = values;
        this.model = model;
        chemistry = model.chemistry();
        names = chemistry.names();
    }

    /** Of a model that has no errors so far. */
    public static void check(Values values, Model model) {
        ChemistryLimits limits = new ChemistryLimits(values, model);
        model.bySpecies().forEach(limits::checkSpecies);
        for (Reaction reaction : model.chemistry().instant()) {
            String fault = limits.faultOfInstant(reaction);
            if (!fault.isEmpty()) {
                limits.sectionOf(reaction).error(SpeciesKeys.RATE, "instant " + fault + USE_A_RATE);
            }
        }
        model.chemistry().kinetic().forEach(limits::checkKinetic);
    }

    private Values sectionOf(Reaction reaction) {
        return values.in(SpeciesKeys.REACTION, reaction.name().substring(SpeciesKeys.REACTION.word.length() + 1));
    }

    /** Reports the first entry of a key, in whatever section. */
    private void refuse(Key key, String message) {
        values.entries().stream()
                .filter(entry ->
                        entry.section() != Keys.PARAMETERS && entry.key().equals(key.name()))
                .findFirst()
                .ifPresent(entry -> values.problems.error(entry.place(), message));
    }

    private boolean isContinuous() {
        return model.transport().scheme().kind() != Scheme.Kind.DG;
    }

    private void checkSpecies(Model own) {
        int number = own.speciesNumber();
        boolean sorbs = own.solute().properties().sorption() != null;
        boolean stagnant = model.medium().immobile() != null;
        if (sorbs && isContinuous()) {
            refuse(Keys.ISOTHERM, "needs transport.scheme = dg, unless it is linear.");
        }
        SavedFlows saved = model.flow().saved();
        if (saved != null && saved.hasWaterTable() && saved.movesWater()) {
            String reason =
                    "cannot hold under a water table that moves, since what that leaves behind is one linear store. Use a retardation, or a flow model that is steady or confined.";
            if (sorbs) {
                refuse(Keys.ISOTHERM, reason);
            }
            if (stagnant) {
                refuse(Keys.IMMOBILE_POROSITY, reason);
            }
        }
        boolean fromZero = sorbs
                || chemistry.isInChain(number)
                || chemistry.reactions().stream().anyMatch(reaction -> reaction.involves(number));
        if (own.solute().lower() != 0 && (fromZero || (stagnant && own.solute().lower() > 0 && decays(own)))) {
            refuse(
                    Keys.LOWER,
                    "must be 0 for a solute that reacts, has a parent or a daughter, sorbs by an isotherm, or decays in stagnant pores. To have no bounds, use bounds = none.");
        }
        for (Parent parent : chemistry.parentsOf(number)) {
            if (!decays(model.ofSpecies(parent.species()))) {
                values.in(SpeciesKeys.SPECIES, names.get(number))
                        .warning(
                                SpeciesKeys.PARENT,
                                "makes nothing, since " + names.get(parent.species())
                                        + " does not decay. Give that a decay or a half_life.");
            }
        }
    }

    private boolean decays(Model own) {
        Solute.Properties properties = own.solute().properties();
        Sorption sorption = properties.sorption();
        return IntStream.range(0, model.mesh().cellCount())
                .filter(model.mesh()::isActive)
                .anyMatch(cell -> properties.decay().at(cell) > 0
                        || (sorption != null && sorption.decay().at(cell) > 0));
    }

    /** Empty if its invariants move as its species do. */
    private String faultOfInstant(Reaction reaction) {
        int[] reactants = reaction.reactants();
        if (reactants.length != 2) {
            return "needs two species that are used up, and this equation has " + reactants.length + ".";
        }
        Species first = chemistry.species().get(reactants[0]);
        for (int k : reaction.changed()) {
            Species own = chemistry.species().get(k);
            String alike = "needs species that move alike, but ";
            if (own.solute().properties().sorption() != null) {
                return alike + own.name() + " sorbs by an isotherm.";
            }
            if (!own.solute().properties().equals(first.solute().properties())) {
                return alike + own.name() + " and " + first.name() + " differ in diffusion, sorption or decay.";
            }
            if (!own.exchanges().holdsAsDoes(first.exchanges())) {
                return alike + "a boundary or a zone has a fixed concentration for only one of " + own.name() + " and "
                        + first.name() + ".";
            }
            if (chemistry.isInChain(k)
                    || chemistry.reactions().stream()
                                    .filter(other -> other.involves(k))
                                    .count()
                            > 1) {
                return alike + own.name() + " also takes part in a decay chain or in another reaction.";
            }
        }
        return "";
    }

    /** Tries the rate at the initial concentrations of one node, so that the plainest faults show before a run. */
    private void checkKinetic(Reaction reaction) {
        Values section = sectionOf(reaction);
        if (isContinuous()) {
            section.error(SpeciesKeys.RATE, "a formula needs transport.scheme = dg.");
        }
        Mesh mesh = model.mesh();
        int cell = IntStream.range(0, mesh.cellCount())
                .filter(mesh::isActive)
                .findFirst()
                .orElseThrow();
        double[] corners = new double[3 * mesh.shape().nodes()];
        mesh.corners(cell, corners);
        double[] initial = chemistry.species().stream()
                .mapToDouble(own -> Math.max(0, own.solute().initial().at(cell, 0, corners)))
                .toArray();
        Reaction.RateLaw law = Objects.requireNonNull(reaction.rate());
        mesh.centre(cell, corners);
        double rate = law.over(initial).at(corners, 0, 0);
        if (!Range.NOT_NEGATIVE.allows(rate)) {
            section.error(SpeciesKeys.RATE, law.fault(rate, names, initial, " at the start"));
        }
    }
}
