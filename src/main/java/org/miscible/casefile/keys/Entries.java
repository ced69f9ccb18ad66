package org.miscible.casefile.keys;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.miscible.casefile.syntax.IniFile;
import org.miscible.casefile.syntax.Problems;
import org.miscible.casefile.syntax.Spelling;
import org.miscible.formats.text.Numbers;

/** The keys of a case, checked against their declarations. Names ignore letter case. */
public final class Entries {
    private static final Pattern PARAMETER = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*");
    private static final Set<String> RESERVED = Set.of("x", "y", "z", "t", "pi", "inf");

    /** An instance's name goes into column names and headers of the stored case. */
    private static final Pattern INSTANCE = Pattern.compile("[^\\p{Cntrl}\\[\\]#;\\\\]{1,100}");

    /** The sections whose absence would be an error of its own. */
    private static final Set<String> NEEDED = Set.of("mesh", "medium", "time");

    private record Header(Section section, String instance) {}

    final List<Section> sections;
    private final Problems problems;
    private final Map<String, Entry> byPath = new LinkedHashMap<>();

    /** The first line of each section. */
    private final Map<Header, String> origins = new LinkedHashMap<>();

    private final Set<String> misspelt = new HashSet<>();

    public Entries(List<Section> sections, Problems problems) {
        this.sections = sections;
        this.problems = problems;
    }

    public void read(Path file) {
        for (IniFile.Assignment line : IniFile.read(file, problems, this::addSection)) {
            add(line.header(), line.name(), line.text(), line.origin(), file.resolveSibling(""));
        }
    }

    /** Adds a named section that the user has left out, so that a stored case has it and its defaults. */
    void imply(Section section, String instance, String origin) {
        addSection(section.word + "." + instance, origin);
    }

    /** False, with an error, if there is no such section. */
    private boolean addSection(String header, String origin) {
        Optional<Header> found = header(header, origin);
        found.ifPresent(known -> origins.putIfAbsent(known, origin));
        return found.isPresent();
    }

    private Optional<Header> header(String header, String origin) {
        int dot = header.indexOf('.');
        String word = lower((dot < 0 ? header : header.substring(0, dot)).strip());
        String instance = dot < 0 ? "" : header.substring(dot + 1).strip();
        for (Section section : sections) {
            if (section.word.equals(word)) {
                if (section.named ? INSTANCE.matcher(instance).matches() : dot < 0) {
                    return Optional.of(origins.keySet().stream()
                            .filter(known -> known.section == section && known.instance.equalsIgnoreCase(instance))
                            .findFirst()
                            .orElse(new Header(section, instance)));
                }
                String ending = section.named ? ".NAME], with none of [ ] # ; \\ in the name." : "].";
                problems.error(origin, "write the section " + Numbers.quote(header) + " as [" + word + ending);
                return Optional.empty();
            }
        }
        List<String> words = sections.stream().map(section -> section.word).toList();
        Optional<ForeignWords.Row> foreign = ForeignWords.section(word);
        String remedy = foreign.map(ForeignWords.Row::advice).orElseGet(() -> Spelling.suggest(word, words));
        problems.error(origin, "unknown section " + Numbers.quote(header) + ". " + remedy);
        if (foreign.isEmpty()) {
            Spelling.nearest(word, words).ifPresent(misspelt::add);
        } else if (NEEDED.contains(foreign.get().section())) {
            misspelt.add(foreign.get().section());
        }
        return Optional.empty();
    }

    /** Adds a key of the file. */
    private void add(String header, String name, String text, String origin, Path folder) {
        entry(header, name, text, origin, folder).ifPresent(entry -> {
            Entry earlier = byPath.putIfAbsent(lower(entry.path()), entry);
            if (earlier != null) {
                problems.error(entry.place(), "is already set at " + earlier.origin() + ". Remove one of the two.");
            } else if (text.isEmpty()) {
                problems.error(entry.place(), "has no value. Give one, or remove the line.");
                byPath.remove(lower(entry.path()));
                misspelt.add(lower(entry.path()));
            }
        });
    }

    /** Applies KEY=VALUE from the command line, where paths start from the working directory. */
    public Optional<Entry> override(String assignment) {
        String origin = "--set " + Numbers.quote(assignment);
        int equals = assignment.indexOf('=');
        int dot = startOfKey(assignment, assignment.lastIndexOf('.', equals), equals);
        if (dot < 0) {
            problems.error(origin, "write SECTION.KEY=VALUE, as in \"time.end=30 d\".");
            return Optional.empty();
        }
        String written = assignment.substring(equals + 1).replace('\\', '/');
        String text = written.replaceAll("\\p{Cntrl}", " ").strip();
        Optional<Entry> entry =
                entry(assignment.substring(0, dot), assignment.substring(dot + 1, equals), text, origin, Path.of(""));
        entry.ifPresent(given -> {
            Header header = new Header(given.section(), given.instance());
            twin(given).ifPresent(other -> byPath.remove(lower(other.path())));
            if (text.isEmpty()) {
                byPath.remove(lower(given.path()));
                if (byPath.values().stream().noneMatch(other -> other.header().equals(given.header()))) {
                    origins.remove(header);
                }
            } else {
                origins.putIfAbsent(header, origin);
                byPath.put(lower(given.path()), given);
            }
        });
        return entry;
    }

    /** The dot before a key. That is the last one, unless what follows is no key, and what goes before it takes a species. */
    private int startOfKey(String assignment, int last, int equals) {
        int before = assignment.lastIndexOf('.', last - 1);
        if (before < 0) {
            return last;
        }
        String word = lower(assignment.substring(0, assignment.indexOf('.')).strip());
        String ending = lower(assignment.substring(last + 1, equals).strip());
        String name = lower(assignment.substring(before + 1, last).strip());
        boolean ofSpecies = sections.stream()
                .filter(section -> section.word.equals(word) && section.named == (before > assignment.indexOf('.')))
                .anyMatch(section -> declared(section, ending).isEmpty()
                        && declared(section, name).filter(Keys::takesSpecies).isPresent());
        return ofSpecies ? before : last;
    }

    private static Optional<Key> declared(Section section, String name) {
        return Keys.allowedIn(section).stream()
                .filter(key -> key.name().equals(name))
                .findFirst();
    }

    /** Whether an entry says what is supplied or measured. Without the name of a species, it is then the first one's. */
    static boolean isOfOneSpecies(Entry entry) {
        return declared(entry.section(), entry.key())
                .filter(key -> Keys.takesSpecies(key) && key.dimension().isOfSolute())
                .filter(key -> !key.equals(Keys.LOWER) && !key.equals(Keys.UPPER))
                .isPresent();
    }

    /** The entry that says the same in other words: with the first species' name, or without it. */
    Optional<Entry> twin(Entry entry) {
        String first = lower(
                instances(SpeciesKeys.SPECIES).keySet().stream().findFirst().orElse(""));
        if (first.isEmpty() || !isOfOneSpecies(entry) || !List.of("", first).contains(entry.species())) {
            return Optional.empty();
        }
        return find(
                entry.section(),
                entry.instance(),
                entry.key() + (entry.species().isEmpty() ? "." + first : ""));
    }

    /** Adds a key that the user has left out. */
    void imply(Entry entry) {
        byPath.put(lower(entry.path()), entry);
    }

    private Optional<Entry> entry(String header, String written, String text, String origin, Path folder) {
        String name = lower(written.strip());
        return header(header, origin)
                .map(known -> new Entry(known.section, known.instance, name, text, origin, folder))
                .filter(this::isDeclared);
    }

    private boolean isDeclared(Entry entry) {
        if (entry.section() == Keys.PARAMETERS) {
            boolean valid = PARAMETER.matcher(entry.name()).matches() && !RESERVED.contains(entry.name());
            if (!valid) {
                problems.error(
                        entry.place(), "a parameter's name is letters, digits and _, and not x, y, z, t, pi or inf.");
            }
            return valid;
        }
        List<String> names =
                Keys.allowedIn(entry.section()).stream().map(Key::name).toList();
        if (names.contains(entry.name())) {
            return true;
        }
        Optional<Key> ofSpecies = declared(entry.section(), entry.key())
                .filter(key -> !entry.species().isEmpty());
        if (ofSpecies.isPresent()) {
            if (!Keys.takesSpecies(ofSpecies.get())) {
                problems.error(entry.place(), "takes no name of a species after it. Write " + entry.key() + " alone.");
                excuse(entry, entry.section().word, entry.key());
            }
            return Keys.takesSpecies(ofSpecies.get());
        }
        String unknown = "unknown key " + Numbers.quote(entry.name()) + " in [" + entry.header() + "]. ";
        problems.error(entry.origin(), unknown + remedy(entry, names));
        return false;
    }

    /** Says what an unknown key was meant to be, and notes that, so that its absence is no second error. */
    private String remedy(Entry entry, List<String> names) {
        boolean ofSpecies =
                instances(SpeciesKeys.SPECIES).keySet().stream().anyMatch(entry.species()::equalsIgnoreCase);
        String word = (ofSpecies ? entry.key() : entry.name()).replaceAll("[ -]+", "_");
        List<Section> homes = sections.stream()
                .filter(section ->
                        section.keys().stream().anyMatch(key -> key.name().equals(word)))
                .filter(section -> !names.contains(word))
                .toList();
        Optional<String> nearest = Spelling.nearest(word, names);
        Optional<ForeignWords.Row> foreign = ForeignWords.keyIn(entry.section(), word)
                .or(() -> homes.isEmpty() ? ForeignWords.key(word) : Optional.empty())
                .or(() -> homes.isEmpty() && nearest.isEmpty() ? ForeignWords.keyNear(word) : Optional.empty());
        if (foreign.isPresent()) {
            foreign.get().keys().forEach(key -> excuse(entry, foreign.get().sectionWord(), key));
            return foreign.get().advice();
        }
        nearest.ifPresent(name -> excuse(entry, entry.section().word, name));
        // A mesh's file would rule its other keys out.
        homes.stream()
                .filter(section -> NEEDED.contains(section.word) && !word.equals(Keys.MESH_FILE.name()))
                .forEach(section -> excuse(entry, section.word, word));
        // The plural of a key that another section has is the likelier meaning.
        return homes.isEmpty() || names.contains(word + "s")
                ? Spelling.suggest(word, names)
                : "It belongs in " + homes.stream().map(Section::header).collect(Collectors.joining(" or ")) + ".";
    }

    private void excuse(Entry entry, String section, String key) {
        boolean here = entry.section().word.equals(section)
                || ((entry.section() == Keys.REGION || entry.section() == Keys.LAYER)
                        && Keys.MEDIUM.word.equals(section));
        misspelt.add(lower((here ? entry.header() : section) + "." + key));
        // What the layers give, [medium] need not.
        if (here && entry.section() == Keys.LAYER) {
            misspelt.add(lower(Keys.MEDIUM.word + "." + key));
        }
    }

    Optional<Entry> find(Section section, String instance, String name) {
        return Optional.ofNullable(byPath.get(path(section, instance, name)));
    }

    /** True if the key is absent only because of an error that has been reported. */
    boolean isMisspelt(Section section, String instance, String name) {
        return misspelt.contains(path(section, instance, name)) || misspelt.contains(section.word);
    }

    private static String path(Section section, String instance, String name) {
        return lower(section.word + (section.named ? "." + instance : "") + "." + name);
    }

    public List<Entry> all() {
        return List.copyOf(byPath.values());
    }

    public List<Entry> of(Section section) {
        return byPath.values().stream()
                .filter(entry -> entry.section() == section)
                .toList();
    }

    /** The instances of a section, each with where it first appears. A section without names has one, "". */
    Map<String, String> instances(Section section) {
        Map<String, String> instances = new LinkedHashMap<>();
        origins.forEach((header, origin) -> {
            if (header.section == section) {
                instances.put(header.instance, origin);
            }
        });
        return instances;
    }

    /**
     * Results go on as they began. A stored case names every value that it uses, so one that lacks these keys dates from before they
     * had their present defaults.
     */
    public void addFormerDefaults() {
        addIfAbsent(Keys.FACE_AVERAGE, "plain");
        addIfAbsent(Keys.UPPER, "1");
    }

    private void addIfAbsent(Key key, String text) {
        if (find(key.section(), "", key.name()).isEmpty()) {
            add(key.section().word, key.name(), text, "the default when the run began", Path.of(""));
        }
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
