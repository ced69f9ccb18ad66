package org.miscible.store;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.store.checkpoint.Checkpoint;
import org.miscible.store.checkpoint.CheckpointFile;
import org.miscible.store.checkpoint.DamagedCheckpointException;
import org.miscible.store.checkpoint.Retention;
import org.miscible.store.folder.Background;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.history.HistoryWriter;

/**
 * Stores each step on a thread of its own, beside the next step's work. A row reaches the history before its
 * checkpoint appears, and an old checkpoint goes only when two newer ones are safe.
 */
public final class Recorder implements AutoCloseable {
    private static final int NEWEST_KEPT = 2;

    private final RunFolder folder;
    private final Retention retention;
    private final String mesh;
    private final CheckpointFile format = new CheckpointFile();
    private final Background thread = new Background("miscible-recorder");

    /** The newest checkpoints, oldest first, each with whether it stays. */
    private final Deque<Map.Entry<Long, Boolean>> recent = new ArrayDeque<>();

    private final HistoryWriter history;
    private final Consumer<String> warnings;

    public Recorder(RunFolder folder, Retention retention, String mesh, Consumer<String> warnings) throws IOException {
        this.folder = folder;
        this.retention = retention;
        this.mesh = mesh;
        this.warnings = warnings;
        history = new HistoryWriter(folder);
        List<Long> steps = folder.steps();
        for (long step : steps.subList(Math.max(0, steps.size() - NEWEST_KEPT - 1), steps.size())) {
            recent.add(Map.entry(step, retention.all() || isKept(step)));
        }
    }

    private boolean isKept(long step) throws IOException {
        try {
            return format.readHeader(folder.checkpoint(step)).kept();
        } catch (DamagedCheckpointException e) {
            return true;
        }
    }

    /** Starts to write a state, whose arrays must stay as they are until {@link #await} returns. */
    public void record(State state) throws IOException {
        thread.await();
        history.reclaim(warnings);
        thread.start(() -> write(state));
    }

    private void write(State state) throws IOException {
        StepRecord record = state.record();
        boolean kept = retention.keeps(record);
        history.append(record);
        format.write(folder.checkpoint(record.step()), new Checkpoint(state, mesh, kept));
        recent.add(Map.entry(record.step(), kept));
        while (recent.size() > NEWEST_KEPT) {
            Map.Entry<Long, Boolean> old = recent.remove();
            if (!old.getValue()) {
                Files.deleteIfExists(folder.checkpoint(old.getKey()));
            }
        }
    }

    /** Returns when everything is on disk. */
    public void await() throws IOException {
        thread.await();
    }

    @Override
    public void close() throws IOException {
        thread.close();
    }
}
