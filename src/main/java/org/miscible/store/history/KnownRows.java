package org.miscible.store.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.miscible.model.InputException;
import org.miscible.state.StepRecord;
import org.miscible.store.checkpoint.CheckpointFile;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.folder.Summary;

/** What a run's other files hold of its history, in full precision: values by step and column. */
final class KnownRows {
    private KnownRows() {}

    /** Checkpoints have the totals. The summary has all of the last row, and counts if it is that of a checkpoint. */
    static NavigableMap<Long, Map<String, Number>> of(RunFolder folder, Collection<StepRecord> checkpoints)
            throws IOException {
        NavigableMap<Long, Map<String, Number>> known = new TreeMap<>();
        Map<String, Double> summary = Summary.numbers(folder.summary());
        summary.keySet().removeIf(History.ownColumns(folder).negate());
        for (StepRecord record : checkpoints) {
            // A checkpoint without bounds is from before the columns repair and substeps.
            Map<String, Number> totals =
                    Double.isNaN(record.checks().bounds().upper()) ? record.columns() : History.row(record);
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
    static NavigableMap<Long, Map<String, Number>> read(RunFolder folder, List<Long> steps) throws IOException {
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
        return of(folder, records);
    }
}
