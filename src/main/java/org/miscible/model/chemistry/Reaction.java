package org.miscible.model.chemistry;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.model.field.PointFunction;

/**
 * A reaction in the water. Its extent is counted in the concentration of its first species, for each unit of that one's coefficient.
 *
 * @param name as a case names it, such as reaction.oxidation
 * @param change by species, what a unit of extent adds to its concentration
 * @param rate absent if the reaction is instant
 */
public record Reaction(
        String name, double[] change, @Nullable RateLaw rate) {
    /** The extent in each second, as a function of the concentrations, the place and the time. */
    public interface RateLaw {
        /** The file, line and key, for messages. */
        String place();

        /** Whether it depends on a species. */
        boolean reads(int species);

        /** The rate at whatever an array, by species, holds when it is asked. Each thread needs its own. */
        PointFunction over(double[] concentrations);

        /** The message for a rate that is negative or no number. The names and the concentrations are by species. */
        default String fault(double rate, List<String> names, double[] concentrations, String where) {
            String state = IntStream.range(0, names.size())
                    .filter(this::reads)
                    .mapToObj(k -> String.format(Locale.ROOT, "%s = %.4g", names.get(k), concentrations[k]))
                    .collect(Collectors.joining(", "));
            return "must be 0 or more, but is "
                    + (Double.isNaN(rate) ? "not a number" : String.format(Locale.ROOT, "%.4g", rate)) + where
                    + (state.isEmpty() ? "" : ", with " + state)
                    + (rate < 0
                            ? ". The equation gives the signs. Write the way back as a second reaction, or use max(0, ...)."
                            : ". Keep it from dividing by zero, as in a / (a + 1e-6), and from roots of negative numbers.");
        }
    }

    public int[] reactants() {
        return IntStream.range(0, change.length).filter(k -> change[k] < 0).toArray();
    }

    /** Its reactants and products. */
    public int[] changed() {
        return IntStream.range(0, change.length).filter(k -> change[k] != 0).toArray();
    }

    public boolean involves(int species) {
        return change[species] != 0 || (rate != null && rate.reads(species));
    }
}
