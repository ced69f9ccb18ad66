package org.miscible.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.Timing;
import org.miscible.report.Quantities;
import org.miscible.simulation.StepRecord;
import org.miscible.store.AtomicFile;
import org.miscible.store.Checkpoint;
import org.miscible.store.CheckpointFile;
import org.miscible.store.DamagedCheckpointException;
import org.miscible.store.FolderLock;
import org.miscible.store.History;
import org.miscible.store.RunFolder;

/** Goes on from a stored checkpoint. Nothing is changed on disk until everything has been checked. */
public final class Restart {
    private final long startNanos = System.nanoTime();
    private final RunFolder source;
    private final RunFolder target;
    private final boolean inPlace;
    private final @Nullable Path named;
    private final RunOptions options;
    private final CheckpointFile format = new CheckpointFile();
    private final List<Long> damaged = new ArrayList<>();

    private Restart(Path from, @Nullable Path out, RunOptions options) throws IOException {
        if (!Files.exists(from)) {
            throw new InputException(
                    from + " does not exist. Give a run's folder, or a file in its checkpoints folder.");
        }
        named = Files.isDirectory(from) ? null : from;
        source = new RunFolder(named == null ? from : from.resolveSibling("..").normalize());
        if (!Files.exists(source.caseFile())) {
            throw new InputException(
                    from + " is not " + (named == null ? "" : "a checkpoint in ") + "a run's folder: there is no "
                            + source.caseFile() + ". A comparison has one folder for each method.");
        }
        inPlace = out == null || (Files.exists(out) && Files.isSameFile(out, source.root()));
        target = out == null ? source : new RunFolder(out);
        this.options = options;
    }

    /** {@code from} is a run's folder or one of its checkpoints. With {@code out}, that folder is left as it is. */
    public static Run.Result resume(Path from, @Nullable Path out, RunOptions options) throws IOException {
        return new Restart(from, out, options).resume();
    }

    private Run.Result resume() throws IOException {
        Case study = Products.readCase(source, options.overrides());
        try (FolderLock lock = options.lock(target.root())) {
            if (!inPlace) {
                Run.requireFree(target, options);
            }
            return takeRest(study).finish();
        }
    }

    private Ending takeRest(Case study) throws IOException {
        options.ranks().meet();
        Checkpoint checkpoint = named != null ? readNamed(named) : newestSound();
        if (checkpoint != null) {
            check(checkpoint, study.model());
        }
        try (Run run = new Run(study, options, startNanos)) {
            Set<String> observed = History.row(run.simulation().record()).keySet();
            if (checkpoint != null) {
                run.simulation().restore(checkpoint.state());
            }
            // Every rank has read what it needs before the root changes the folder.
            options.ranks().meet();
            if (options.writes()) {
                List<Map<String, String>> history = History.read(source.history());
                prepareFolder(checkpoint);
                if (checkpoint != null) {
                    run.resumeFrom(cutHistory(history, checkpoint.state().record(), observed));
                }
            }
            boolean fresh = checkpoint == null;
            // The stored arrays are as large as the state; let them go before the run.
            checkpoint = null;
            return run.proceed(target, fresh);
        }
    }

    private Checkpoint readNamed(Path file) throws IOException {
        Checkpoint checkpoint;
        try {
            checkpoint = format.read(file);
        } catch (DamagedCheckpointException e) {
            throw new InputException(
                    e.getMessage() + ". Name the run's folder to go on from its newest sound checkpoint.");
        }
        long step = checkpoint.state().record().step();
        if (inPlace && !options.overwrite() && source.steps().stream().anyMatch(other -> other > step)) {
            throw new InputException(source.root() + " holds results after step " + step
                    + ". Go on in a new folder with --out, or replace them with --overwrite.");
        }
        return checkpoint;
    }

    /** Null if there is none, as when a run was killed in its first moments. */
    private @Nullable Checkpoint newestSound() throws IOException {
        List<Long> steps = source.steps();
        for (int k = steps.size() - 1; k >= 0; k--) {
            long step = steps.get(k);
            try {
                Checkpoint checkpoint = format.read(source.checkpoint(step));
                if (checkpoint.state().record().step() == step) {
                    return checkpoint;
                }
                options.observer().warn(source.checkpoint(step) + " holds another step than its name says.");
            } catch (DamagedCheckpointException e) {
                options.observer().warn(e.getMessage() + ".");
            }
            damaged.add(step);
        }
        return null;
    }

    private void check(Checkpoint checkpoint, Model model) {
        StepRecord record = checkpoint.state().record();
        if (!checkpoint.mesh().equals(model.mesh().signature())) {
            throw new InputException(
                    "the mesh differs from the checkpoint's. A restart cannot change it: start a new run.");
        }
        Timing timing = model.timing();
        if (record.step() > 0 && (timing == null) != (record.dt() == 0)) {
            throw new InputException("a restart cannot change between steady and transient. Start a new run.");
        }
        if (timing != null && record.time() - timing.end() > 1e-6 * timing.step()) {
            throw new InputException("time.end, " + Quantities.time(timing.end()) + ", lies before the checkpoint at "
                    + Quantities.time(record.time()) + ". Raise it, or name an earlier checkpoint.");
        }
    }

    private void prepareFolder(@Nullable Checkpoint checkpoint) throws IOException {
        long step = checkpoint == null ? -1 : checkpoint.state().record().step();
        if (inPlace) {
            target.deleteProducts();
            for (long bad : damaged) {
                options.observer().warn("it is set aside as " + target.setAside(bad) + ".");
            }
            List<Long> later = new ArrayList<>(target.steps());
            Collections.reverse(later);
            for (long other : later) {
                if (other > step) {
                    Files.delete(target.checkpoint(other));
                }
            }
        } else {
            target.clear();
            target.create();
            for (long earlier : source.steps()) {
                if (earlier < step) {
                    AtomicFile.write(target.checkpoint(earlier), copy -> Files.copy(source.checkpoint(earlier), copy));
                }
            }
        }
        if (checkpoint == null) {
            Files.deleteIfExists(target.history());
            options.observer().warn("there is no sound checkpoint, so the run starts again from step 0.");
            return;
        }
        if (!inPlace || named != null) {
            format.write(target.checkpoint(step), checkpoint);
        }
    }

    private StepRecord cutHistory(List<Map<String, String>> history, StepRecord last, Set<String> observed)
            throws IOException {
        if (history.size() < last.step()) {
            options.observer().warn(source.history() + " lacks earlier rows. The new history lacks them too.");
        }
        return History.cutBack(history, target.history(), last, observed);
    }
}
