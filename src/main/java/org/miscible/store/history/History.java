package org.miscible.store.history;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.store.folder.RunFolder;

/** history.csv: one header line, then a row for each step from 0. */
public final class History {
    static final String STEP = "step";

    /** Those that every history and every checkpoint has. */
    static final List<String> FIRST_COLUMNS =
            List.copyOf(StepRecord.of(name -> 0, Map.of()).columns().keySet());

    private static final Set<String> TOTALS =
            Set.copyOf(row(StepRecord.of(name -> 0, Map.of())).keySet());

    /** These need no section: a restart may have removed it, and [boundary.all] stands for many. */
    private static final Pattern ALWAYS_OWN = Pattern.compile(
            "probe\\..*|well\\..*\\.(rate|concentration)|boundary\\..*\\.(rate|concentration|effluent|pressure|head)");

    private static final Pattern NAMED_SECTION = Pattern.compile("(?m)^\\[(\\w+)\\.([^\\]]+)\\]");

    /** The columns that came with the budget. In an older history they are the user's. */
    static final Pattern YOUNG = Pattern.compile("pore_volumes|recovery|(well|boundary)\\..*\\.(pressure|head)");

    private static final String PROBE = "probe.";
    private static final String HEAD = ".head";
    private static final String RATE = ".rate";
    private static final String CONCENTRATION = ".concentration";
    private static final String EFFLUENT = ".effluent";

    private History() {}

    /** A record by the names of its columns. They keep their places from one release to the next, so the younger come last. */
    public static Map<String, Number> row(StepRecord record) {
        Map<String, Number> row = record.columns();
        Map<String, Double> observed = record.observations();
        observed.forEach((name, value) -> {
            boolean ofWellOrBoundary = name.startsWith("well.") || name.startsWith("boundary.");
            boolean stagnant =
                    name.endsWith(StepRecord.IMMOBILE) && !record.probes().contains(name.substring(PROBE.length()));
            if ((isProbe(name, observed.keySet(), record.probes()) && !stagnant)
                    || (ofWellOrBoundary && (name.endsWith(RATE) || name.endsWith(CONCENTRATION)))) {
                row.put(name, value);
            }
        });
        row.put(StepRecord.Checks.REPAIR, record.checks().repair());
        row.put(StepRecord.Checks.SUBSTEPS, record.checks().substeps());
        observed.forEach((name, value) -> {
            if (name.endsWith(EFFLUENT)) {
                row.putIfAbsent(name, value);
            }
        });
        observed.forEach(row::putIfAbsent);
        record.species().forEach((species, own) -> {
            Map<String, Number> numbers = own.numbers();
            StepRecord.OF_SPECIES.forEach(name -> row.put(name + "." + species, numbers.get(name)));
            own.observations().forEach((name, value) -> row.put(name + "." + species, value));
        });
        return row;
    }

    /** False for a column that the user has added. An exchange's are named after a section that the case has, or once had. */
    static Predicate<String> ownColumns(RunFolder folder) throws IOException {
        Set<String> own = new HashSet<>(TOTALS);
        own.addAll(List.of(StepRecord.PORE_VOLUMES, StepRecord.RECOVERY));
        for (MatchResult section : namedSections(folder)) {
            endingsOf(section.group(1)).forEach(end -> own.add(section.group(1) + "." + section.group(2) + end));
            if (section.group(1).equals("package")) {
                own.add(StepRecord.RETAINED_MASS);
            }
        }
        Predicate<String> plain =
                column -> own.contains(column) || ALWAYS_OWN.matcher(column).matches();
        List<String> species = speciesOf(folder);
        return column -> plain.test(column) || plain.test(withoutSpecies(column, species));
    }

    /** The names of the species that a folder's case has. */
    public static List<String> speciesOf(RunFolder folder) throws IOException {
        return namedSections(folder).stream()
                .filter(section -> section.group(1).equals(State.SPECIES))
                .map(section -> section.group(2))
                .distinct()
                .toList();
    }

    /** A column's name without that of any of some species at its end. */
    public static String withoutSpecies(String column, List<String> species) {
        int dot = column.lastIndexOf('.');
        return dot > 0 && species.contains(column.substring(dot + 1)) ? column.substring(0, dot) : column;
    }

    /** A history as if one of its species were its only solute. Without any species it is the same. */
    public static <T> Map<String, T> ofSpecies(Map<String, T> columns, List<String> species, int number) {
        Map<String, T> own = new LinkedHashMap<>();
        columns.forEach((column, values) -> {
            String plain = withoutSpecies(column, species);
            if (plain.equals(column) || column.equals(plain + "." + species.get(number))) {
                own.put(plain, values);
            }
        });
        return own;
    }

    private static List<String> endingsOf(String section) {
        return switch (section) {
            case "region", "source", "boundary", "species", "reaction" -> List.of();
            case "well" -> List.of(".pressure", HEAD);
            default -> List.of(RATE, CONCENTRATION, EFFLUENT);
        };
    }

    private static List<MatchResult> namedSections(RunFolder folder) throws IOException {
        List<MatchResult> sections = new ArrayList<>();
        for (Path file : folder.caseFiles()) {
            String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
            NAMED_SECTION.matcher(text).results().forEach(sections::add);
        }
        return sections;
    }

    /** The names of the probes that a folder's case has, or once had. */
    public static Set<String> probesOf(RunFolder folder) throws IOException {
        return namedSections(folder).stream()
                .filter(section -> PROBE.equals(section.group(1) + "."))
                .map(section -> section.group(2))
                .collect(Collectors.toSet());
    }

    /**
     * Whether a column is the concentration at a probe. A name may have dots, so probe.a.head is the head at probe a only if
     * there is such a probe, and none named a.head.
     *
     * @param columns all of the history's
     * @param probes the names of the case's probes
     */
    public static boolean isProbe(String column, Set<String> columns, Set<String> probes) {
        if (!column.startsWith(PROBE)) {
            return false;
        }
        String name = column.substring(PROBE.length());
        if (probes.contains(name) || !name.endsWith(HEAD)) {
            return true;
        }
        String owner = name.substring(0, name.length() - HEAD.length());
        return !probes.contains(owner) && !columns.contains(PROBE + owner);
    }

    /** The same, or whether it is the concentration of an exchange. */
    public static boolean isConcentration(String column, Set<String> columns, Set<String> probes) {
        return isProbe(column, columns, probes) || column.endsWith(CONCENTRATION);
    }
}
