package org.miscible.study.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.miscible.model.InputException;
import org.miscible.parallel.Ranks;
import org.miscible.state.StepRecord;
import org.miscible.store.checkpoint.Checkpoint;
import org.miscible.store.checkpoint.CheckpointFile;
import org.miscible.store.checkpoint.DamagedCheckpointException;
import org.miscible.store.folder.RunFolder;

/** A folder's checkpoints as a restart's ranks read them. Only proven damage may be passed over; any other failure stops it. */
public record Checkpoints(RunFolder folder, Ranks ranks) {

    /** The records of the steps before one, from the checkpoints whose attributes are sound. */
    public NavigableMap<Long, StepRecord> recordsBefore(long end) throws IOException {
        NavigableMap<Long, StepRecord> records = new TreeMap<>();
        for (long step : folder.steps()) {
            Checkpoint header = step < end ? readIfSound(step, name -> false) : null;
            if (header != null) {
                records.put(step, header.record());
            }
        }
        return records;
    }

    /** Null if it is damaged. That is told when its turn comes: as a state to go on from, or as a snapshot. */
    public @Nullable Checkpoint readIfSound(long step, Predicate<String> arrays) throws IOException {
        try {
            return read(step, arrays);
        } catch (DamagedCheckpointException e) {
            return null;
        }
    }

    Checkpoint read(long step, Predicate<String> arrays) throws IOException {
        Path file = folder.checkpoint(step);
        Checkpoint checkpoint = read(file, arrays);
        long held = checkpoint.record().step();
        if (held != step) {
            throw new InputException(file + " holds step " + held + ", not the step that its name says. Rename it to "
                    + folder.checkpoint(held).getFileName() + ", or move it away.");
        }
        return checkpoint;
    }

    Checkpoint read(Path file, Predicate<String> arrays) throws IOException {
        try {
            return CheckpointFile.read(file, arrays, ranks);
        } catch (DamagedCheckpointException e) {
            throw e;
        } catch (IOException e) {
            throw new IOException(
                    e.getMessage() + ". It may be sound, so the restart stops here. To do without it, move it away", e);
        }
    }
}
