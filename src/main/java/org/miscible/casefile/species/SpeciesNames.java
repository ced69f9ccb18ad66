package org.miscible.casefile.species;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.SpeciesKeys;
import org.miscible.casefile.keys.Values;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** The names of a case's species, in its order, and the checks on wherever they are used. */
public final class SpeciesNames {
    static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*");

    /** The coordinates and constants of formulas, and the endings of columns that are no keys. */
    private static final Set<String> RESERVED =
            Set.of("x", "y", "z", "t", "pi", "inf", "effluent", "immobile", "instant", "none");

    public final List<String> all;
    private final Values values;

    public SpeciesNames(Values values, List<Section> sections) {
        this.values = values;
        all = List.copyOf(values.instances(SpeciesKeys.SPECIES).keySet());
        values.instances(SpeciesKeys.SPECIES).forEach((name, origin) -> {
            String fault = faultOf(name.toLowerCase(Locale.ROOT), sections);
            if (!fault.isEmpty()) {
                values.problems.error(origin, "a species cannot be named " + Numbers.quote(name) + ", " + fault);
            }
        });
        for (Entry entry : values.entries()) {
            if (!entry.species().isEmpty()) {
                values.problems.attempt(entry.place(), 0, () -> numberOf(entry.species()));
            }
        }
        if (!all.isEmpty()) {
            sections.forEach(this::checkEndings);
            values.plainEntries().forEach(this::warnOfPlain);
        }
    }

    private String faultOf(String name, List<Section> sections) {
        if (!NAME.matcher(name).matches()) {
            return "since formulas use that name. Take letters, digits and _, and start with a letter.";
        }
        if (values.entries().stream()
                .anyMatch(entry ->
                        entry.section() == Keys.PARAMETERS && entry.name().equals(name))) {
            return "as a parameter is. Rename one of the two.";
        }
        boolean key = sections.stream()
                .flatMap(section -> section.keys().stream())
                .anyMatch(known -> known.name().equals(name));
        return key || RESERVED.contains(name)
                ? "which is the name of a key, a coordinate, a constant or a column's ending. Choose another."
                : "";
    }

    /** probe.a.tce must be the column of one probe and one species. */
    private void checkEndings(Section section) {
        values.instances(section).forEach((instance, origin) -> {
            int dot = instance.lastIndexOf('.');
            if (dot >= 0 && find(instance.substring(dot + 1)) >= 0) {
                values.problems.error(
                        origin,
                        "[" + section.word + "." + instance
                                + "] ends in the name of a species, as that one's columns and keys do. Rename the section.");
            }
        });
    }

    private void warnOfPlain(Entry entry) {
        if (all.size() > 1 && Numbers.parse(entry.text()).orElse(1) != 0) {
            values.problems.warning(
                    entry.place(),
                    "names no species, so it holds for the first alone. To say so, write " + entry.name() + "."
                            + all.get(0) + ".");
        }
    }

    /** Negative if there is none of that name. */
    int find(String name) {
        return IntStream.range(0, all.size())
                .filter(k -> all.get(k).equalsIgnoreCase(name))
                .findFirst()
                .orElse(-1);
    }

    int numberOf(String name) {
        if (find(name) < 0) {
            throw new InputException("there is no species " + Numbers.quote(name) + ". "
                    + (all.isEmpty()
                            ? "Declare each species in a section [species.NAME]."
                            : "The case has " + String.join(", ", all)
                                    + ". Correct the name, or add its [species.NAME]."));
        }
        return find(name);
    }

    /** The number of the one that sets viscosity and density. */
    public int ofFluid() {
        if (!values.has(Keys.FLUID_SPECIES)) {
            return 0;
        }
        return values.read(Keys.FLUID_SPECIES, 0, entry -> {
            int number = numberOf(entry.text());
            values.note(entry, all.get(number), null);
            return number;
        });
    }

    /** The keys of its own section. */
    Values section(int number) {
        return values.in(SpeciesKeys.SPECIES, all.get(number));
    }
}
