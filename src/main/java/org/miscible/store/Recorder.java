package org.miscible.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.miscible.mesh.domain.Domain;
import org.miscible.parallel.Ranks;
import org.miscible.state.Field;
import org.miscible.state.FieldSlabs;
import org.miscible.state.StepRecord;
import org.miscible.store.checkpoint.Checkpoint;
import org.miscible.store.checkpoint.CheckpointFile;
import org.miscible.store.checkpoint.CheckpointWriter;
import org.miscible.store.checkpoint.DamagedCheckpointException;
import org.miscible.store.checkpoint.Retention;
import org.miscible.store.checkpoint.StoredNames;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.Background;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.history.BudgetFile;
import org.miscible.store.history.HistoryWriter;
import org.miscible.store.lock.Kernel;

/**
 * Stores each step on a thread of its own, beside the next step's work. Every rank writes its slabs into one temporary file, which
 * the root completes and renames when all are on disk. A row reaches the history before its checkpoint appears, and an old
 * checkpoint goes only when two newer ones are safe.
 */
public final class Recorder implements AutoCloseable {
    private static final int NEWEST_KEPT = 2;

    private final RunFolder folder;
    private final Retention retention;
    private final Ranks ranks;
    private final FieldSlabs slabs;

    private final String mesh;
    private final CheckpointWriter writer = new CheckpointWriter();
    private final Background thread = new Background("miscible-recorder");

    /** The newest checkpoints, oldest first, each with whether it stays. */
    private final Deque<Map.Entry<Long, Boolean>> recent = new ArrayDeque<>();

    /** The root's. */
    private final @Nullable HistoryWriter history;

    private final @Nullable BudgetFile budget;
    private final Consumer<String> warnings;

    public Recorder(RunFolder folder, Retention retention, Domain domain, Consumer<String> warnings)
            throws IOException {
        this.folder = folder;
        this.retention = retention;
        this.warnings = warnings;
        ranks = domain.subdomains().ranks();
        slabs = new FieldSlabs(domain);

        mesh = domain.mesh().signature();
        history = ranks.isRoot() ? new HistoryWriter(folder) : null;
        budget = ranks.isRoot() ? new BudgetFile(folder) : null;
        List<Long> steps = ranks.isRoot() ? folder.steps() : List.of();
        for (long step : steps.subList(Math.max(0, steps.size() - NEWEST_KEPT - 1), steps.size())) {
            recent.add(Map.entry(step, retention.all() || isKept(step)));
        }
    }

    private boolean isKept(long step) throws IOException {
        try {
            return CheckpointFile.read(folder.checkpoint(step), name -> false).kept();
        } catch (DamagedCheckpointException e) {
            return true;
        }
    }

    /** Collective. Copies the fields, and starts to write them. The root does a task once they are stored. */
    public void record(StepRecord record, List<Field> fields, Background.Task then) throws IOException {
        ranks.awaitGather();
        thread.await();
        passOnRemarks();
        // A rank that has failed to write the last step takes no part in this, so the root gets no further.
        Checkpoint checkpoint =
                new Checkpoint(record, StoredNames.inFile(slabs.store(fields)), mesh, retention.keeps(record));
        Path file = folder.checkpoint(record.step());
        if (history != null) {
            history.reclaim(warnings);
            AtomicFile.begin(file);
        }
        ranks.meet();
        // A rank gives its terms of the checksums, or NaN if it fails, so that the root never waits in vain.
        double[] failed = new double[checkpoint.slabs().size()];
        Arrays.fill(failed, Double.NaN);
        CompletableFuture<double[]> own = new CompletableFuture<>();
        CompletableFuture<double[]> all = ranks.gatherLater(own);
        thread.start(() -> {
            try {
                own.complete(writeOwn(file, checkpoint));
            } finally {
                own.complete(failed);
                if (ranks.isRoot()) {
                    publish(file, checkpoint, all.join(), then);
                }
            }
        });
    }

    private void passOnRemarks() {
        if (budget != null) {
            budget.tell(warnings);
        }
    }

    private double[] writeOwn(Path file, Checkpoint checkpoint) throws IOException {
        if (history != null) {
            history.append(checkpoint.record());
        }
        if (budget != null) {
            budget.append(checkpoint.record());
        }
        try (FileChannel channel = AtomicFile.join(file)) {
            double[] terms = writer.writeSlabs(AtomicFile.temporary(file), channel, checkpoint);
            // The root syncs when it has written the headers too.
            if (!ranks.isRoot()) {
                channel.force(true);
            }
            return terms;
        } catch (IOException e) {
            if (ranks.isRoot()) {
                throw AtomicFile.failure(file, e);
            }
            String reason = e instanceof NoSuchFileException
                    ? "it does not see that folder. Choose an --out that all hosts share"
                    : AtomicFile.reason(e);
            String who = "rank " + ranks.rank() + " on " + Kernel.HERE.hostName();
            throw new IOException(who + " cannot write " + file + ": " + reason, e);
        }
    }

    private void publish(Path file, Checkpoint checkpoint, double[] terms, Background.Task then) throws IOException {
        if (Arrays.stream(terms).anyMatch(Double::isNaN)) {
            AtomicFile.temporary(file).toFile().delete();
            return;
        }
        AtomicFile.finish(file, temporary -> writer.writeHeaders(temporary, checkpoint, terms));
        then.run();
        recent.add(Map.entry(checkpoint.record().step(), checkpoint.kept()));
        while (recent.size() > NEWEST_KEPT) {
            Map.Entry<Long, Boolean> old = recent.remove();
            if (!old.getValue()) {
                Files.deleteIfExists(folder.checkpoint(old.getKey()));
            }
        }
    }

    /** Returns when this rank has done its part, or fails as that did. All is stored once the ranks have met after this. */
    @Override
    public void close() throws IOException {
        try (thread) {
            ranks.awaitGather();
        }
        passOnRemarks();
    }
}
