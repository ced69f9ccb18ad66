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

    /** Whether a species speeds up its own making, as biomass does: directly, or round a loop that gives back more than it takes. */
    public boolean multiplies(int number) {
        int count = species.size();
        // The most of one species that a unit of another can lead to, by Floyd and Warshall.
        double[][] gain = new double[count][count];
        for (int to = 0; to < count; to++) {
            for (int from = 0; from < count; from++) {
                gain[from][to] = directGain(from, to);
            }
        }
        for (int via = 0; via < count; via++) {
            for (double[] row : gain) {
                for (int to = 0; to < count && row[via] > 0; to++) {
                    row[to] = gain[via][to] > 0 ? Math.max(row[to], row[via] * gain[via][to]) : row[to];
                }
            }
        }
        return count > 0 && gain[number][number] > 1 + 1e-9;
    }

    /** Whether a species stands in the rate of a reaction that makes it. */
    public boolean drivesItself(int number) {
        return directGain(number, number) > 0;
    }

    /** Infinite where the first species drives a reaction without being used up. */
    private double directGain(int from, int to) {
        double gain = parentsOf(to).stream()
                .filter(parent -> parent.species() == from)
                .mapToDouble(Parent::yield)
                .sum();
        for (Reaction reaction : reactions) {
            double[] change = reaction.change();
            if (change[to] > 0 && reaction.rate() != null && reaction.rate().reads(from)) {
                gain = Math.max(gain, change[from] < 0 ? change[to] / -change[from] : Double.POSITIVE_INFINITY);
            }
        }
        return gain;
    }

    /** Whether a species has a parent or a daughter. */
    public boolean isInChain(int number) {
        return !parentsOf(number).isEmpty()
                || species.stream()
                        .flatMap(other -> other.parents().stream())
                        .anyMatch(parent -> parent.species() == number);
    }
}
