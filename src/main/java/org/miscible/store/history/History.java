package org.miscible.store.history;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.miscible.state.StepRecord;

/** history.csv: one header line, then a row for each step from 0. */
public final class History {
    static final String STEP = "step";

    /** Those that every history and every checkpoint has. */
    static final List<String> FIRST_COLUMNS =
            List.copyOf(StepRecord.of(name -> 0, Map.of()).columns().keySet());

    private static final Set<String> TOTALS =
            Set.copyOf(row(StepRecord.of(name -> 0, Map.of())).keySet());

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

    /** False for a column that the user has added. */
    static boolean isOwn(String column) {
        return TOTALS.contains(column)
                || column.startsWith("probe.")
                || ((column.startsWith("well.") || column.startsWith("boundary."))
                        && (column.endsWith(".rate") || isConcentration(column) || isEffluent(column)));
    }

    /** Whether a column is that of a probe, or the concentration of a well or a boundary. */
    public static boolean isConcentration(String column) {
        return column.startsWith("probe.") || column.endsWith(".concentration");
    }

    private static boolean isEffluent(String column) {
        return column.startsWith("boundary.") && column.endsWith(".effluent");
    }
}
