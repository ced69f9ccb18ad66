package org.miscible.casefile.species;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.miscible.casefile.keys.SpeciesKeys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.model.InputException;
import org.miscible.model.chemistry.Parent;

/** Reads what each species is made from by decay. */
public final class Chains {
    private Chains() {}

    /** By species. After an error there is no cycle among them. */
    public static List<List<Parent>> read(SpeciesNames names) {
        List<List<Parent>> parents = new ArrayList<>();
        for (int k = 0; k < names.all.size(); k++) {
            parents.add(parents(names, names.section(k)));
        }
        for (int k = parents.size() - 1; k >= 0; k--) {
            List<String> line = descent(names, parents, k, k, new BitSet());
            if (!line.isEmpty()) {
                names.section(k)
                        .error(
                                SpeciesKeys.PARENT,
                                "closes a cycle: " + String.join(" -> ", line)
                                        + ". Remove one parent. For a reaction that goes both ways, use two [reaction.NAME] sections.");
                parents.set(k, List.of());
            }
        }
        return parents;
    }

    private static List<Parent> parents(SpeciesNames names, Values section) {
        // Noting the word keeps a section without any other key in the stored case.
        if (section.isWord(SpeciesKeys.PARENT, "none")) {
            if (section.has(SpeciesKeys.YIELD)
                    && (section.has(SpeciesKeys.PARENT) || !section.mentions(SpeciesKeys.PARENT))) {
                section.error(SpeciesKeys.YIELD, "needs a parent. Add that, or remove the yield.");
            }
            return List.of();
        }
        int[] numbers = section.read(SpeciesKeys.PARENT, new int[0], entry -> {
            int[] found =
                    Call.split(entry.text()).stream().mapToInt(names::numberOf).toArray();
            if (Arrays.stream(found).distinct().count() < found.length) {
                throw new InputException("names a species twice. Name it once, and add its yields.");
            }
            section.note(entry, entry.text(), null);
            return found;
        });
        if (numbers.length == 0) {
            return List.of();
        }
        double[] yields = section.list(SpeciesKeys.YIELD, String.join(", ", Collections.nCopies(numbers.length, "1")));
        if (yields.length != numbers.length) {
            if (yields.length > 0) {
                section.error(
                        SpeciesKeys.YIELD,
                        "needs one value for each parent: " + numbers.length + ", not " + yields.length
                                + ". Write decimals with a point.");
            }
            return List.of();
        }
        return IntStream.range(0, numbers.length)
                .mapToObj(k -> new Parent(numbers[k], yields[k]))
                .toList();
    }

    /** The names from an ancestor down to a species; empty if it is none. */
    private static List<String> descent(
            SpeciesNames names, List<List<Parent>> parents, int ancestor, int species, BitSet seen) {
        seen.set(species);
        for (Parent parent : parents.get(species)) {
            List<String> line = parent.species() == ancestor
                    ? List.of(names.all.get(ancestor))
                    : seen.get(parent.species())
                            ? List.of()
                            : descent(names, parents, ancestor, parent.species(), seen);
            if (!line.isEmpty()) {
                return Stream.concat(line.stream(), Stream.of(names.all.get(species)))
                        .toList();
            }
        }
        return List.of();
    }
}
