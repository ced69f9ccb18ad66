package org.miscible.store.history;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.miscible.model.InputException;
import org.miscible.state.StepRecord;
import org.miscible.store.checkpoint.CheckpointFile;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.folder.Summary;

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

    /**
     * What a run's other files hold of its history, in full precision: values by step and column. Checkpoints have the totals.
     * The summary has all of the last row, and counts if it is that of a checkpoint.
     */
    static NavigableMap<Long, Map<String, Number>> known(RunFolder folder, Collection<StepRecord> checkpoints)
            throws IOException {
        NavigableMap<Long, Map<String, Number>> known = new TreeMap<>();
        Map<String, Double> summary = Summary.numbers(folder.summary());
        summary.keySet().removeIf(ownColumns(folder).negate());
        for (StepRecord record : checkpoints) {
            // A checkpoint without bounds is from before the columns repair and substeps.
            Map<String, Number> totals =
                    Double.isNaN(record.checks().bounds().upper()) ? record.columns() : row(record);
            Map<String, Number> row = new LinkedHashMap<>();
            if (record.columns().entrySet().stream()
                    .allMatch(cell -> summary.getOrDefault(cell.getKey(), Double.NaN)
                            == cell.getValue().doubleValue())) {
                row.putAll(summary);
            }
            row.putAll(totals);
            known.put(record.step(), row);
        }
        return known;
    }

    /** The same from the checkpoints of some steps, which ascend. One that cannot be read, or that a run has just removed, tells nothing. */
    static NavigableMap<Long, Map<String, Number>> readKnown(RunFolder folder, List<Long> steps) throws IOException {
        List<StepRecord> records = new ArrayList<>();
        for (long step : steps) {
            try {
                records.add(CheckpointFile.read(folder.checkpoint(step), name -> false)
                        .record());
            } catch (IOException | InputException e) {
                // Whoever needs that checkpoint will say what is wrong with it.
            }
        }
        records.removeIf(record -> Collections.binarySearch(steps, record.step()) < 0);
        return known(folder, records);
    }
}
