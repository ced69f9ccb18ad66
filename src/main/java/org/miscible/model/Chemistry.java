package org.miscible.model;

import java.util.List;
import org.miscible.model.chemistry.Parent;
import org.miscible.model.chemistry.Reaction;
/**
 * The species of a model, in the user's order, and their reactions.
 *
 * @param species empty if there is one solute without a name
 * @param ofFluid the number of the one that sets viscosity and density
 */
public record Chemistry(List<Species> species, List<Reaction> reactions, int ofFluid) {
    public static final Chemistry NONE = new Chemistry(List.of(), List.of(), 0);

    public List<String> names() {
        return species.stream().map(Species::name).toList();
    }

    public List<Parent> parentsOf(int number) {
        return species.isEmpty() ? List.of() : species.get(number).parents();
    }

    /** Those with a rate. */
    public List<Reaction> kinetic() {
        return reactions.stream().filter(reaction -> reaction.rate() != null).toList();
    }

    public List<Reaction> instant() {
        return reactions.stream().filter(reaction -> reaction.rate() == null).toList();
    }

    /** Whether a reaction with a rate makes or uses a species. */
    public boolean reacts(int number) {
        return kinetic().stream().anyMatch(reaction -> reaction.change()[number] != 0);
    }

    /** Whether decay or a reaction makes a species. */
    public boolean isMade(int number) {
        return !parentsOf(number).isEmpty() || reactions.stream().anyMatch(reaction -> reaction.change()[number] > 0);
    }

    /** Whether a species speeds up a reaction that makes it, as biomass does. */
    public boolean multiplies(int number) {
        return reactions.stream().anyMatch(reaction -> reaction.change()[number] > 0 && reaction.rate() != null && reaction.rate().reads(number));
    }

    /** Whether a species has a parent or a daughter. */
    public boolean isInChain(int number) {
        return !parentsOf(number).isEmpty()
                || species.stream()
                        .flatMap(other -> other.parents().stream())
                        .anyMatch(parent -> parent.species() == number);
    }
}
