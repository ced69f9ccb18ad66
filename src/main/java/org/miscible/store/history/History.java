package org.miscible.store.history;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

    /** Histories of every release have these, also after a restart has removed their sections. */
    private static final Pattern ALWAYS_OWN = Pattern.compile(
            "probe\\..*|well\\..*\\.(rate|concentration)|boundary\\..*\\.(rate|concentration|effluent)");

    /** A region is no exchange, and a well has no effluent. */
    private static final Pattern NAMED_SECTION = Pattern.compile("(?m)^\\[(?!region\\.|well\\.)(\\w+\\.[^\\]]+)\\]");

    private History() {}

    /** A record by the names of its columns. */
    public static Map<String, Number> row(StepRecord record) {
        Map<String, Number> row = record.columns();
        record.observations().forEach((name, value) -> {
            if (!isEffluent(name)) {
                row.put(name, value);
            }
        });
        // Columns keep their places from one release to the next, so the younger ones come last.
        row.put(StepRecord.Checks.REPAIR, record.checks().repair());
        row.put(StepRecord.Checks.SUBSTEPS, record.checks().substeps());
        record.observations().forEach(row::putIfAbsent);
        return row;
    }

    /** False for a column that the user has added. An exchange's are named after a section that the case has, or once had. */
    static Predicate<String> ownColumns(RunFolder folder) throws IOException {
        Set<String> own = new HashSet<>(TOTALS);
        for (Path file : folder.caseFiles()) {
            Matcher section = NAMED_SECTION.matcher(new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
            while (section.find()) {
                List.of(".rate", ".concentration", ".effluent").forEach(end -> own.add(section.group(1) + end));
            }
        }
        return column -> own.contains(column) || ALWAYS_OWN.matcher(column).matches();
    }

    /** Whether a column is that of a probe, or the concentration of an exchange. */
    public static boolean isConcentration(String column) {
        return column.startsWith("probe.") || column.endsWith(".concentration");
    }

    private static boolean isEffluent(String column) {
        return !column.startsWith("probe.") && column.endsWith(".effluent");
    }
}
