package org.miscible.study.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.model.Timing;
import org.miscible.parallel.Ranks;
import org.miscible.state.StepRecord;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.folder.Summary;
import org.miscible.store.history.MendedHistory;
import org.miscible.store.lock.FolderLock;
import org.miscible.study.run.Checkpoints;
import org.miscible.study.run.FolderKind;
import org.miscible.study.run.Observer;
import org.miscible.study.run.Restart;
import org.miscible.study.run.RunOptions;

/** Goes on with a comparison from its folder alone. Finished runs are not touched. */
public final class ComparisonRestart {
    private ComparisonRestart() {}

    /** Whether a folder holds a comparison; also one that a release without plans left cut off, and that shows only by its runs. */
    public static boolean appliesTo(Path folder) throws IOException {
        Optional<FolderKind> kind = FolderKind.find(folder);
        return kind.isPresent() ? kind.get() == FolderKind.COMPARISON : UnplannedComparison.isIn(folder);
    }

    /** Whether a folder holds a comparison with runs or results still to come, and no command is at work on it. */
    public static boolean isAwaited(Path folder) throws IOException {
        return appliesTo(folder)
                && !FolderLock.isHeld(folder)
                && !ComparisonPlan.read(folder).isDoneIn(folder, Long.MAX_VALUE);
    }

    public static Comparison.Result resume(Path root, @Nullable Path out, RunOptions options) throws IOException {
        if (out != null && !(Files.exists(out) && Files.isSameFile(out, root))) {
            throw new InputException(
                    "a comparison goes on in its own folder. To leave " + root + " as it is, restart a copy of it.");
        }
        if (options.overwrite()) {
            throw new InputException("a comparison that goes on keeps its finished runs. Leave out --overwrite, or give"
                    + " it to 'miscible compare' to start anew.");
        }
        try (FolderLock lock = options.lock(root)) {
            return goOn(root, options.overrides(), options, false);
        }
    }

    /** The caller has the lock. {@code fromStart} counts the stored steps into each run's limit. */
    static Comparison.Result goOn(Path root, List<String> changes, RunOptions options, boolean fromStart)
            throws IOException {
        ComparisonPlan stored = ComparisonPlan.read(root);
        if (stored.variants().isEmpty()) {
            throw ComparisonResults.lostRuns(root);
        }
        changes.forEach(new ComparisonCases(root, stored)::requireHarmless);
        ComparisonPlan plan = UnplannedComparison.completed(root, stored).changing(changes);
        ComparisonCases cases = new ComparisonCases(root, plan);
        Variants variants = cases.readAll();
        Map<Integer, Long> ended = options.writes() ? survey(cases, variants, options.observer()) : Map.of();
        BitSet finished = new BitSet();
        for (int v = 0; v < variants.cases.size(); v++) {
            long step = options.ranks().ofRoot(ended.getOrDefault(v, -1L));
            Checkpoints checkpoints = new Checkpoints(plan.variants().get(v).in(root), options.ranks());
            finished.set(v, step >= 0 && checkpoints.readIfSound(step, name -> true) != null);
        }
        // Every rank has read what it needs before the root changes the folder.
        options.ranks().meet();
        if (options.writes()) {
            if (!plan.equals(stored) || !Files.exists(root.resolve(ComparisonPlan.FILE))) {
                plan.write(root);
            }
            ComparisonResults.delete(root, options.observer());
        }
        return Comparison.runRest(root, variants, finished, options, fromStart);
    }

    /** Finds what would stop any of the runs before the first goes on, and returns the last steps of those that have finished. */
    private static Map<Integer, Long> survey(ComparisonCases cases, Variants variants, Observer observer)
            throws IOException {
        ComparisonPlan plan = cases.plan();
        if (plan.assumed()) {
            UnplannedComparison.requireOfOneCase(cases.root(), variants);
            observer.warn(UnplannedComparison.assumption(cases.root(), plan));
        }
        Map<Integer, Long> finished = new HashMap<>();
        for (int v = 0; v < variants.cases.size(); v++) {
            ComparisonPlan.Variant variant = plan.variants().get(v);
            RunFolder folder = variant.in(cases.root());

            NavigableMap<Long, StepRecord> records = new Checkpoints(folder, Ranks.ALONE).recordsBefore(Long.MAX_VALUE);
            if (!records.isEmpty()) {
                StepRecord last = records.lastEntry().getValue();
                Timing timing = variants.model(v).timing();
                try {
                    Restart.checkTiming(last, timing);
                } catch (InputException e) {
                    throw e.at("variant " + Numbers.quote(variant.label()));
                }
                MendedHistory.read(folder, records.values(), List.of());
                if (Summary.status(folder.summary()).equals("finished")
                        && variant.hasRunIn(cases.root())
                        && (timing == null ? last.step() > 0 : timing.stepsFrom(last.time()) == 0)) {
                    finished.put(v, last.step());
                }
            }
            List<String> changed = cases.changedAlone(variant);
            if (!changed.isEmpty()) {
                observer.warn(folder.caseFile() + " has been changed in " + String.join(", ", changed)
                        + ". The variants now differ in that too.");
            }
        }
        return finished;
    }
}
