package org.miscible.study.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.formats.text.Numbers;
import org.miscible.linalg.ConvergenceException;
import org.miscible.model.InputException;
import org.miscible.report.ErrorEstimate;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.lock.FolderLock;
import org.miscible.study.run.Cost;
import org.miscible.study.run.Observer;
import org.miscible.study.run.Restart;
import org.miscible.study.run.Run;
import org.miscible.study.run.RunOptions;

/** Runs the variants of a case, and measures each against the first. */
public final class Comparison {

    /**
     * A variant at the last time that all share.
     *
     * @param lastRow that of compare.csv, and the probes
     * @param differences the largest from each variant
     */
    public record Measured(String label, Map<String, Object> lastRow, List<Double> differences) {}

    /**
     * What the stored runs show.
     *
     * @param species their names, if they have any
     * @param probes the names of their columns
     * @param estimates empty unless the variants are levels of refinement
     */
    public record Findings(
            List<Measured> variants, List<String> species, List<String> probes, List<ErrorEstimate> estimates) {
        static final Findings NONE = new Findings(List.of(), List.of(), List.of(), List.of());
    }

    /**
     * Only the root rank has findings and costs, and none if interrupted.
     *
     * @param solvers whether it was asked for as a comparison of solvers
     * @param cutShort the last run that did not finish, if any
     */
    public record Result(
            Path folder, boolean solvers, Findings findings, List<Cost> costs, Run.@Nullable Result cutShort) {
        public boolean interrupted() {
            return cutShort != null && cutShort.status() == Run.Status.INTERRUPTED;
        }
    }

    private Comparison() {}

    /**
     * The variants are those of the case file. Without {@code out}, the folder is output/NAME. If that holds the same
     * comparison unfinished, it goes on.
     */
    public static Result run(Path caseFile, Variants variants, @Nullable Path out, RunOptions options)
            throws IOException {
        Path root = out != null ? out : Run.defaultFolder(variants.plan.name());
        rehearse(variants, options);
        // Every rank has read its inputs before the root changes the folder.
        options.ranks().meet();
        try (FolderLock lock = options.lock(root)) {
            boolean begun = options.writes() && new ComparisonFolder(root, variants, options).prepare(caseFile);
            return options.ranks().any(begun)
                    ? ComparisonRestart.goOn(root, List.of(), options, true)
                    : runRest(root, variants, new BitSet(), options, true);
        }
    }

    /** Takes on each run but those that have finished, and measures them all. */
    static Result runRest(Path root, Variants variants, BitSet finished, RunOptions options, boolean fromStart)
            throws IOException {
        ComparisonPlan plan = variants.plan;
        Run.Result cutShort = null;
        for (int v = 0; v < variants.cases.size(); v++) {
            if (finished.get(v)) {
                continue;
            }
            Case study = variants.cases.get(v).named(plan.nameIn(root) + " " + variants.label(v));
            Run.Result run = takeOn(study, plan.variants().get(v), root, options, fromStart);
            if (run.status() == Run.Status.INTERRUPTED) {
                return new Result(root, plan.solvers(), Findings.NONE, List.of(), run);
            }
            cutShort = run.status() == Run.Status.FINISHED ? cutShort : run;
        }
        if (!options.writes()) {
            return new Result(root, plan.solvers(), Findings.NONE, List.of(), cutShort);
        }
        Findings findings = ComparisonResults.write(root, variants, "", options.observer());
        List<Cost> costs = new ArrayList<>();
        for (ComparisonPlan.Variant variant : plan.variants()) {
            costs.add(Cost.read(variant.in(root)));
        }
        return new Result(root, plan.solvers(), findings, costs, cutShort);
    }

    private static Run.Result takeOn(
            Case study, ComparisonPlan.Variant variant, Path root, RunOptions options, boolean fromStart)
            throws IOException {
        RunFolder folder = variant.in(root);
        try {
            return options.ranks().any(options.writes() && folder.holdsResults())
                    ? Restart.resume(study, folder, options, fromStart)
                    : Run.start(study, folder, options, System.nanoTime());
        } catch (ConvergenceException e) {
            String advice = "The runs before it are kept, and 'miscible restart " + root
                    + "' goes on from here. Give it --set for a higher limit of iterations.";
            options.observer().note(Numbers.quote(variant.label()) + " has failed. " + advice);
            throw e;
        }
    }

    /** Some faults show only when a run is set up, and must not wait until the variants before it have run. */
    private static void rehearse(Variants variants, RunOptions options) {
        for (int v = 0; v < variants.cases.size(); v++) {
            try {
                new Run(variants.cases.get(v), options, System.nanoTime()).close();
            } catch (InputException e) {
                throw e.at("variant " + Numbers.quote(variants.label(v)));
            }
        }
    }

    /** Measures the stored runs again, as far as they have come. */
    public static void rebuild(Path root, Observer observer) throws IOException {
        try (FolderLock lock = FolderLock.acquire(root)) {
            ComparisonPlan plan = ComparisonPlan.read(root);
            ComparisonPlan shown = plan.with(toShow(root, plan));
            String lacking = plan.labels().stream()
                    .filter(label -> !shown.labels().contains(label))
                    .map(Numbers::quote)
                    .collect(Collectors.joining(", "));
            String advice = " Go on with 'miscible restart " + root + "'.";
            if (shown.variants().size() < (plan.refines() ? 2 : 1)) {
                throw lacking.isEmpty()
                        ? ComparisonResults.lostRuns(root)
                        : new InputException(root + " holds no run for " + lacking + "." + advice);
            }
            Variants variants = new ComparisonCases(root, shown).readAll();
            if (plan.assumed() && !Files.exists(root.resolve(ComparisonPlan.FILE))) {
                UnplannedComparison.requireOfOneCase(root, variants);
                // Else the table would pass for the list of all its runs.
                plan.write(root);
            }
            String gap = lacking.isEmpty() ? "" : ". Left out, for want of a whole run: " + lacking;
            if (!plan.haveEndedIn(root, Long.MAX_VALUE)) {
                observer.warn("the comparison in " + root + " is unfinished" + gap + "." + advice);
            }
            ComparisonResults.write(root, variants, gap, observer);
        }
    }

    /** A run that was cut off would end the others' maps with its own, so it is shown only if fewer than two have ended. */
    private static List<ComparisonPlan.Variant> toShow(Path root, ComparisonPlan plan) throws IOException {
        List<ComparisonPlan.Variant> begun = new ArrayList<>();
        List<ComparisonPlan.Variant> ended = new ArrayList<>();
        for (ComparisonPlan.Variant variant : plan.variants()) {
            if (variant.hasRunIn(root) && !variant.in(root).steps().isEmpty()) {
                begun.add(variant);
                if (!variant.isCutOffIn(root)) {
                    ended.add(variant);
                }
            }
        }
        List<ComparisonPlan.Variant> shown = ended.size() < 2 ? begun : ended;
        // A level of refinement needs all the coarser ones.
        return plan.refines()
                ? plan.variants().stream().takeWhile(shown::contains).toList()
                : shown;
    }
}
