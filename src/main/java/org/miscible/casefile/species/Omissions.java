package org.miscible.casefile.species;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.miscible.casefile.exchanges.Boundaries;
import org.miscible.casefile.exchanges.FluidSource;
import org.miscible.casefile.exchanges.SourceZones;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Values;
import org.miscible.model.Solute;
import org.miscible.model.chemistry.Reaction;
import org.miscible.model.field.NodalField;

/** Says what holds for the species that a section leaves out, where it names others. */
public final class Omissions {
    private Omissions() {}

    /** Water whose composition is given has none of the rest. A zone that holds one species of an instant reaction holds them all. */
    public static void imply(Values values, List<Solute> solutes, List<Reaction> reactions) {
        for (String name : values.instances(Boundaries.SECTION).keySet()) {
            List<Values> sections = values.in(Boundaries.SECTION, name).bySpecies();
            for (Key key : List.of(Boundaries.INFLOW_CONCENTRATION, Boundaries.CONCENTRATION)) {
                List<Key> others = key.equals(Boundaries.CONCENTRATION)
                        ? Boundaries.OF_SOLUTE
                        : List.of(key, Boundaries.CONCENTRATION);
                implyZeros(sections, key, others, k -> true, solutes);
            }
        }
        implyZeros(
                values.bySpecies(), FluidSource.CONCENTRATION, List.of(FluidSource.CONCENTRATION), k -> true, solutes);
        for (String name : values.instances(SourceZones.SECTION).keySet()) {
            List<Values> sections = values.in(SourceZones.SECTION, name).bySpecies();
            for (Reaction reaction : reactions) {
                if (reaction.rate() == null) {
                    implyZeros(
                            sections,
                            SourceZones.CONCENTRATION,
                            List.of(SourceZones.CONCENTRATION, SourceZones.RATE),
                            reaction::involves,
                            solutes);
                }
            }
        }
    }

    /** If any of some species has a key, gives it to those of them that have none of the others. */
    private static void implyZeros(
            List<Values> sections, Key key, List<Key> others, IntPredicate among, List<Solute> solutes) {
        int[] species = IntStream.range(0, sections.size()).filter(among).toArray();
        Optional<Entry> cause = Arrays.stream(species)
                .mapToObj(k -> sections.get(k).given(key))
                .flatMap(Optional::stream)
                .findFirst();
        for (int k : species) {
            Values section = sections.get(k);
            if (cause.isPresent() && others.stream().noneMatch(section::mentions)) {
                section.imply(key, "0", cause.get());
                if (!solutes.get(k).initial().equals(new NodalField.Constant(0))) {
                    section.warning(
                            key,
                            "is not given, so it is 0, although the rock starts with that species. Give it, even if it is 0.");
                }
            }
        }
    }
}
