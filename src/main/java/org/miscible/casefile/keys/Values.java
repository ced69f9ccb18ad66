package org.miscible.casefile.keys;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Formula;
import org.miscible.casefile.syntax.FormulaParser;
import org.miscible.casefile.syntax.Guarded;
import org.miscible.casefile.syntax.Problems;
import org.miscible.casefile.syntax.Range;
import org.miscible.casefile.syntax.Setting;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.model.field.PointFunction;

/**
 * Reads keys as typed values. A bad value is reported and replaced by a stand-in, so that reading can go on. Every
 * value that is read is noted as a {@link Setting}.
 */
public final class Values {
    public final Problems problems;
    public final Parameters parameters;
    public final Timeline timeline;

    private final Path file;
    private final Entries entries;
    private final Map<String, Setting> settings;

    /** The named section that keys are looked up in, if any. */
    private final @Nullable Section section;

    private final String instance;

    /** The species that keys are looked up for, if any, and whether a key without a name of one counts too. */
    private final String species;

    private final boolean orPlain;

    public Values(Path file, Entries entries, Problems problems) {
        this.file = file;
        this.entries = entries;
        this.problems = problems;
        parameters = new Parameters(entries.of(Keys.PARAMETERS));
        settings = new LinkedHashMap<>();
        timeline = new Timeline(this, file);
        section = null;
        instance = "";
        species = "";
        orPlain = true;
    }

    private Values(Values whole, @Nullable Section section, String instance, String species, boolean orPlain) {
        file = whole.file;
        entries = whole.entries;
        problems = whole.problems;
        parameters = whole.parameters;
        settings = whole.settings;
        timeline = whole.timeline;
        this.section = section;
        this.instance = instance;
        this.species = species;
        this.orPlain = orPlain;
    }

    /** The same, for the keys of one named section. */
    public Values in(Section named, String name) {
        boolean own = named == SpeciesKeys.SPECIES;
        return new Values(this, named, name, own ? "" : species, own || orPlain);
    }

    /** The same, where a key that {@link Keys#takesSpecies} is that of one. With {@code orPlain}, one that names no species stands in. */
    public Values of(String name, boolean orPlain) {
        return new Values(this, section, instance, name.toLowerCase(Locale.ROOT), orPlain);
    }

    /** The same for each species in turn, or for the one solute. A key that names no species is the first one's. */
    public List<Values> bySpecies() {
        List<String> names = List.copyOf(instances(SpeciesKeys.SPECIES).keySet());
        return names.isEmpty()
                ? List.of(this)
                : names.stream()
                        .map(name -> of(name, name.equals(names.get(0))))
                        .toList();
    }

    /** The species whose own keys these are; empty if there is none. */
    public String species() {
        return section == SpeciesKeys.SPECIES ? instance : species;
    }

    private String nameOf(Key key) {
        return species.isEmpty() || !Keys.takesSpecies(key) ? key.name() : key.name() + "." + species;
    }

    /** Gives a key a value that the user has left out, on account of another entry. */
    public void imply(Key key, String text, Entry cause) {
        entries.imply(new Entry(sectionOf(key), instance, nameOf(key), text, cause.origin(), cause.folder()));
    }

    /** Those that give a supply or a measurement without naming a species. Reports any that the first species has under its name too. */
    public List<Entry> plainEntries() {
        List<Entry> plain = entries.all().stream()
                .filter(entry -> entry.species().isEmpty() && Entries.isOfOneSpecies(entry))
                .toList();
        plain.forEach(entry -> entries.twin(entry)
                .ifPresent(twin -> problems.error(
                        entry.place(), "is the first species', as " + twin.name() + " is. Remove one of the two.")));
        return plain;
    }

    private Section sectionOf(Key key) {
        return section != null ? section : key.section();
    }

    /** The names of a section's instances, each with where it first appears. */
    public Map<String, String> instances(Section section) {
        return entries.instances(section);
    }

    /** The name of an instance of a section, as the user has spelt it. It is added if the case lacks it. */
    public String imply(Section named, String name) {
        entries.imply(named, name, file.toString());
        return instances(named).keySet().stream()
                .filter(name::equalsIgnoreCase)
                .findFirst()
                .orElse(name);
    }

    /** All that the user gave. */
    public List<Entry> entries() {
        return entries.all();
    }

    public Optional<Entry> given(Key key) {
        return entries.find(sectionOf(key), instance, nameOf(key))
                .or(() -> orPlain ? entries.find(sectionOf(key), instance, key.name()) : Optional.empty());
    }

    /** Reads each instance of a named section, given as its full name and its keys. */
    public <T> List<T> each(Section named, BiFunction<String, Values, T> reader) {
        return instances(named).keySet().stream()
                .map(name -> reader.apply(named.word + "." + name, in(named, name)))
                .toList();
    }

    public boolean has(Key key) {
        return given(key).isPresent();
    }

    /** True if the key is given, or an error about it has been reported. */
    public boolean mentions(Key key) {
        return has(key)
                || entries.isMisspelt(sectionOf(key), instance, key.name())
                || entries.isMisspelt(sectionOf(key), instance, nameOf(key));
    }

    /** Reports a fault of a key's value, or of its absence. */
    public void error(Key key, String message) {
        problems.error(entry(key, "").place(), message);
    }

    public void exclude(Key first, Key second) {
        if (has(first) && has(second)) {
            error(second, "cannot hold together with " + first.name() + ". Remove one of the two.");
        }
    }

    public void warning(Key key, String message) {
        problems.warning(entry(key, "").place(), message);
    }

    /** The entry of a key, or one that holds the default. */
    private Entry entry(Key key, String fallback) {
        String origin = entries.instances(sectionOf(key)).getOrDefault(instance, file.toString());
        String name = orPlain ? key.name() : nameOf(key);
        return given(key).orElse(new Entry(sectionOf(key), instance, name, fallback, origin, Path.of("")));
    }

    /** Parses a key's text, which is the declared default if the user gave none. */
    public <T> T read(Key key, T standIn, Function<Entry, T> parser) {
        return read(key, key.literalDefault(), standIn, parser);
    }

    private <T> T read(Key key, String fallback, T standIn, Function<Entry, T> parser) {
        Entry entry = entry(key, fallback);
        if (entry.text().isEmpty()) {
            if (!mentions(key)) {
                error(key, "is missing. Add it under [" + entry.header() + "]. " + key.meaning());
            }
            return standIn;
        }
        return problems.attempt(entry.place(), standIn, () -> parser.apply(entry));
    }

    public void note(Entry entry, String meaning, Setting.@Nullable Input input) {
        settings.put(entry.path(), new Setting(entry.header(), entry.name(), entry.text(), meaning, input));
    }

    /** In the order of the sections. */
    public List<Setting> settings() {
        List<String> headers = entries.sections.stream()
                .flatMap(kind -> kind.named
                        ? instances(kind).keySet().stream().map(name -> kind.word + "." + name)
                        : Stream.of(kind.word))
                .toList();
        return settings.values().stream()
                .sorted(Comparator.comparingInt(setting -> headers.indexOf(setting.header())))
                .toList();
    }

    public double number(Key key) {
        return read(key, 1.0, entry -> number(key, entry));
    }

    /** For a key whose default depends on other keys. */
    public double number(Key key, double fallback) {
        boolean whole = fallback == Math.rint(fallback) && Math.abs(fallback) < 1e15;
        String exact = whole ? Long.toString((long) fallback) : Double.toString(fallback);
        return read(key, exact, 1.0, entry -> number(key, entry));
    }

    private double number(Key key, Entry entry) {
        double value = constant(entry.text(), key.dimension(), key.range());
        note(entry, key.dimension().show(value), null);
        return value;
    }

    public double constant(String text, Dimension dimension, Range range) {
        double value =
                FormulaParser.quantity(text, dimension, parameters.with("")).value();
        if (!range.allows(value)) {
            throw range.violation(value, dimension, "");
        }
        return value;
    }

    /** Empty after an error. */
    public double[] list(Key key) {
        return list(key, key.literalDefault());
    }

    public double[] list(Key key, String fallback) {
        return read(key, fallback, new double[0], entry -> {
            double[] values = Call.split(entry.text()).stream()
                    .mapToDouble(item -> constant(item, key.dimension(), key.range()))
                    .toArray();
            note(entry, Arrays.stream(values).mapToObj(key.dimension()::show).collect(joining(", ")), null);
            return values;
        });
    }

    public String word(Key key) {
        return word(key, key.fallback());
    }

    public String word(Key key, String fallback) {
        return read(key, fallback, fallback, entry -> {
            String word = entry.text().toLowerCase(Locale.ROOT).replace('_', '-');
            if (!key.choices().contains(word)) {
                throw new InputException(Numbers.quote(entry.text()) + " is not allowed. Choose from: "
                        + String.join(", ", key.choices()) + ".");
            }
            note(entry, word, null);
            return word;
        });
    }

    /** Whether a key of numbers holds a word instead, as given or by default. A parameter of that name wins. */
    public boolean isWord(Key key, String word) {
        Entry entry = entry(key, key.fallback());
        boolean found = entry.text().equalsIgnoreCase(word)
                && !(has(key) && entries.find(Keys.PARAMETERS, "", word).isPresent());
        if (found) {
            note(entry, word, null);
        }
        return found;
    }

    /** The constant whose name is the word in capitals, with _ for -. */
    public static <E extends Enum<E>> E constantOf(Class<E> type, String word) {
        return Enum.valueOf(type, word.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    /** A function of the variables, which fails with this key's name wherever it leaves the range. */
    public PointFunction formula(Key key, String variables, Range range) {
        return read(key, PointFunction.Constant.ZERO, entry -> {
            Optional<Call> call = Call.named("schedule", entry.text())
                    .or(() -> Call.named("series", entry.text()))
                    .filter(found -> key.kind() == Key.Kind.SCHEDULE);
            if (call.isPresent()) {
                if (!variables.contains("t")) {
                    throw new InputException("a " + call.get().name() + " needs a [time] section.");
                }
                note(entry, entry.text(), null);
                Schedules reader = new Schedules(this, key, entry, range);
                return call.get().name().equals("series")
                        ? reader.series(call.get())
                        : reader.schedule(call.get(), variables);
            }
            if (key.kind() == Key.Kind.SCHEDULE && entry.text().matches("(?is).*\\bseries\\s*\\(.*")) {
                throw new InputException(
                        "series(...) must be the whole value. Put a unit or a sign within its brackets,"
                                + " as in unit = m3/d, factor = -1.");
            }
            Formula formula = parse(entry.text(), key, variables);
            note(entry, formula.isConstant() ? key.dimension().show(formula.value()) : entry.text(), null);
            return Guarded.of(formula, entry.place(), key.dimension(), range);
        });
    }

    /** The same, or null if the key is absent. */
    public @Nullable PointFunction optional(Key key, String variables, Range range) {
        return mentions(key) ? formula(key, variables, range) : null;
    }

    /** A formula that uses the time may hold dates. */
    private Formula parse(String text, Key key, String variables) {
        return FormulaParser.quantity(timeline.withoutDates(text), key.dimension(), parameters.with(variables));
    }

    /** A list of such functions. */
    public List<PointFunction> formulas(Key key, String variables, int count) {
        return read(key, Collections.nCopies(count, PointFunction.Constant.ZERO), entry -> {
            List<String> items = Call.split(entry.text());
            if (items.size() != count) {
                throw new InputException("needs " + count + " values separated by commas, not " + items.size() + ".");
            }
            note(entry, entry.text(), null);
            return items.stream()
                    .map(item -> parse(item, key, variables))
                    .map(formula -> Guarded.of(formula, entry.place(), key.dimension(), key.range()))
                    .toList();
        });
    }
}
