package org.miscible.study.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.Timing;
import org.miscible.parallel.Ranks;
import org.miscible.parallel.Subdomains;
import org.miscible.report.picture.Times;
import org.miscible.state.Budget;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.store.checkpoint.Checkpoint;
import org.miscible.store.checkpoint.DamagedCheckpointException;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.KeptCopy;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.history.BudgetFile;
import org.miscible.store.history.History;
import org.miscible.store.history.MendedHistory;
import org.miscible.store.lock.FolderLock;

/** Goes on from a stored checkpoint. Nothing is changed on disk until everything has been read and checked. */
public final class Restart {
    private final long startNanos = System.nanoTime();
    private final RunFolder source;
    private final RunFolder target;
    private final boolean inPlace;
    private final @Nullable Path named;
    private final RunOptions options;
    private final Consumer<String> warnings;
    private final Checkpoints checkpoints;

    private final List<Long> damaged = new ArrayList<>();
    private boolean lacksBudget;

    private Restart(RunFolder source, @Nullable Path named, @Nullable Path out, RunOptions options) throws IOException {
        this.source = source;
        this.named = named;
        this.options = options;
        warnings = options.observer()::warn;
        inPlace = out == null || (Files.exists(out) && Files.isSameFile(out, source.root()));
        target = out == null ? source : new RunFolder(out);
        checkpoints = new Checkpoints(source, options.ranks());
    }

    /** From the folder's newest sound checkpoint, unless one is named. With {@code out}, the folder is left as it is. */
    public static Run.Result resume(RunFolder source, @Nullable Path named, @Nullable Path out, RunOptions options)
            throws IOException {
        return new Restart(source, named, out, options).resume(Products.readCase(source, options.overrides()), false);
    }

    /** Goes on in place, with a case that has been read. {@code fromStart} counts the stored steps into the limit. */
    public static Run.Result resume(Case study, RunFolder folder, RunOptions options, boolean fromStart)
            throws IOException {
        return new Restart(folder, null, null, options).resume(study, fromStart);
    }

    private Run.Result resume(Case study, boolean fromStart) throws IOException {
        try (FolderLock lock = options.lock(target.root())) {
            if (!inPlace) {
                Run.requireFree(target, options);
            }
            return takeRest(study, fromStart).finish();
        }
    }

    private Run.Ending takeRest(Case study, boolean fromStart) throws IOException {
        options.ranks().meet();
        long end = named == null ? Long.MAX_VALUE : namedStep(named);
        NavigableMap<Long, StepRecord> stored =
                options.writes() ? new Checkpoints(source, Ranks.ALONE).recordsBefore(end) : new TreeMap<>();
        try (Run run = new Run(study, options, startNanos)) {
            Set<String> observed = History.row(run.simulation().record()).keySet();
            StepRecord last = restore(run, study.model());
            if (last == null) {
                run.simulation().start();
            }
            MendedHistory history = null;
            if (options.writes() && last != null) {
                stored.tailMap(last.step()).clear();
                stored.put(last.step(), last);
                history = MendedHistory.read(source, stored.values(), observed);
                stored.tailMap(last.step(), !isFiled(last.step())).clear();
            }
            if (lacksBudget && last != null) {
                double water = history == null ? 0 : history.waterUntil(last.step());
                run.simulation().beginBudget(options.ranks().allGather(new double[] {water})[0]);
            }
            Subdomains subdomains = run.simulation().domain().subdomains();
            restoreProbes(history, stored.keySet(), study.model(), subdomains);
            // Every rank has read what it needs before the root changes the folder.
            options.ranks().meet();
            if (history != null && last != null) {
                goOnFrom(run.simulation().record(), run, history, observed);
            } else if (options.writes()) {
                startAgain();
            }
            long counted = fromStart && last != null ? last.step() : 0;
            return run.proceed(target, last == null, Math.max(0, options.stopAfter() - counted));
        }
    }

    /** A rank's slabs are as large as its part of the state. They are read after the set-up, and let go before the first step. */
    private @Nullable StepRecord restore(Run run, Model model) throws IOException {
        Checkpoint checkpoint = named != null ? readNamed(named, name -> true) : newestSound();
        if (checkpoint == null) {
            return null;
        }
        if (!checkpoint.mesh().equals(model.mesh().signature())) {
            throw new InputException(
                    "the mesh differs from the checkpoint's. A restart cannot change it: start a new run.");
        }
        checkTiming(checkpoint.record(), model.timing());
        run.restore(checkpoint);
        lacksBudget = checkpoint.record().step() > 0 && !checkpoint.slabs().containsKey(Budget.TERMS);
        return checkpoint.record();
    }

    /** Collective. Reads probes off the checkpoints, for the root's history if it has lost them or has them rounded. */
    private void restoreProbes(@Nullable MendedHistory history, Set<Long> steps, Model model, Subdomains subdomains)
            throws IOException {
        Iterator<Long> wanted = steps.stream()
                .filter(step -> history != null && history.lacksDigits(step))
                .iterator();
        while (!model.probes().isEmpty()) {
            long step = options.ranks().ofRoot(wanted.hasNext() ? wanted.next() : -1);
            if (step < 0) {
                return;
            }
            Checkpoint checkpoint =
                    checkpoints.readIfSound(step, Checkpoint.ofAllSpecies(State.CONCENTRATION, State.SATURATION));
            Map<String, Double> probes = checkpoint == null ? null : checkpoint.probes(model, subdomains);
            if (history != null && probes != null) {
                history.offer(step, probes);
            }
        }
    }

    private long namedStep(Path file) throws IOException {
        long step = readNamed(file, name -> false).record().step();
        if (inPlace && !options.overwrite() && source.steps().stream().anyMatch(other -> other > step)) {
            throw new InputException(source.root() + " holds results after step " + step
                    + ". Go on in a new folder with --out, or replace them with --overwrite.");
        }
        return step;
    }

    private Checkpoint readNamed(Path file, Predicate<String> arrays) throws IOException {
        try {
            return checkpoints.read(file, arrays);
        } catch (DamagedCheckpointException e) {
            throw new InputException(
                    e.getMessage() + ". Name the run's folder to go on from its newest sound checkpoint.");
        }
    }

    /** Null if there is none, as when a run was killed in its first moments. */
    private @Nullable Checkpoint newestSound() throws IOException {
        List<Long> steps = options.writes() ? source.steps() : List.of();
        for (int k = steps.size() - 1; ; k--) {
            // Hosts may list a folder differently, so the root's list holds for all.
            long step = options.ranks().ofRoot(k < 0 ? -1 : steps.get(k));
            try {
                return step < 0 ? null : checkpoints.read(step, name -> true);
            } catch (DamagedCheckpointException e) {
                warnings.accept(e.getMessage() + ".");
                damaged.add(step);
            }
        }
    }

    public static void checkTiming(StepRecord record, @Nullable Timing timing) {
        if (record.step() > 0 && (timing == null) != (record.dt() == 0)) {
            throw new InputException("a restart cannot change between steady and transient. Start a new run.");
        }
        if (timing != null && record.time() - timing.end() > 1e-6 * timing.step()) {
            throw new InputException("time.end, " + Times.time(timing.end()) + ", lies before the checkpoint at "
                    + Times.time(record.time()) + ". Raise it, or name an earlier checkpoint.");
        }
    }

    /** Whether the checkpoint to go on from is the folder's own of that step, and not one under another name. */
    private boolean isFiled(long step) throws IOException {
        return named == null
                || (Files.exists(source.checkpoint(step)) && Files.isSameFile(named, source.checkpoint(step)));
    }

    private void goOnFrom(StepRecord last, Run run, MendedHistory history, Set<String> observed) throws IOException {
        // A kill often comes between a row and its checkpoint. The first step writes that row again.
        boolean killed = inPlace
                && named == null
                && damaged.isEmpty()
                && !Files.exists(source.summary())
                && history.isOneRowAhead(last.step());
        prepareFolder(last.step());
        Path file = target.history();
        if (killed) {
            Path copy = KeptCopy.of(file);
            String change = file + " is cut back to step " + last.step() + ". The old file is kept as " + copy;
            options.observer().note(change + " until its last row has been written again.");
            run.resumeFrom(
                    history.cutBack(file, last, observed, remark -> {}), () -> KeptCopy.dropIfRegained(copy, file));
        } else {
            run.resumeFrom(history.cutBack(file, last, observed, warnings), () -> {});
        }
        BudgetFile.cutBack(source, target, last, killed, warnings);
    }

    private void startAgain() throws IOException {
        prepareFolder(-1);
        warnings.accept("there is no sound checkpoint, so the run starts again from step 0.");
        Path history = target.history();
        if (Files.exists(history) && Files.size(history) > 0) {
            warnings.accept(history + " starts again too. " + KeptCopy.tell(history));
        }
        Files.deleteIfExists(history);
    }

    /** Leaves the target with the checkpoints up to a step, and nothing that shows a later one. */
    private void prepareFolder(long step) throws IOException {
        if (inPlace) {
            for (long bad : damaged) {
                warnings.accept("it is set aside as " + target.setAside(bad) + ".");
            }
            String orphans = "the report and the fields show steps whose checkpoints are gone. They are kept in ";
            target.keepOrphanedProducts().ifPresent(kept -> warnings.accept(orphans + kept + "."));
            target.deleteProducts();
        } else {
            if (options.overwrite()) {
                target.clear();
            }
            target.create();
            for (long earlier : source.steps()) {
                if (earlier < step || (earlier == step && isFiled(step))) {
                    AtomicFile.copy(source.checkpoint(earlier), target.checkpoint(earlier));
                }
            }
        }
        if (named != null && !isFiled(step)) {
            Path filed = target.checkpoint(step);
            if (Files.exists(filed) && Files.mismatch(named, filed) >= 0) {
                warnings.accept(filed + " is replaced. " + KeptCopy.tell(filed));
            }
            target.create();
            AtomicFile.copy(named, filed);
        }
        // Only a named checkpoint with --overwrite leaves later ones. Newest first: a kill then leaves no gap.
        List<Long> steps = target.steps();
        for (int k = steps.size() - 1; k >= 0 && steps.get(k) > step && options.overwrite(); k--) {
            Files.delete(target.checkpoint(steps.get(k)));
        }
    }
}
