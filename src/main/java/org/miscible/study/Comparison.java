package org.miscible.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.formats.Numbers;
import org.miscible.model.InputException;
import org.miscible.report.ErrorEstimate;
import org.miscible.store.FolderLock;
import org.miscible.store.RunFolder;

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
     * @param probes the names of their columns
     * @param estimates empty unless the variants are levels of refinement
     */
    public record Findings(List<Measured> variants, List<String> probes, List<ErrorEstimate> estimates) {
        static final Findings NONE = new Findings(List.of(), List.of(), List.of());
    }

    /** There is a run for each variant that was started. Only the root rank has findings, and none if interrupted. */
    public record Result(Path folder, Findings findings, List<Run.Result> runs, boolean interrupted) {}

    private Comparison() {}

    /** The variants are those of the case file. Without {@code out}, the folder is output/NAME. */
    public static Result run(Path caseFile, Variants variants, @Nullable Path out, RunOptions options)
            throws IOException {
        String name = Case.nameOf(caseFile);
        Path root = out != null ? out : Run.defaultFolder(name);
        rehearse(variants, options);
        // Every rank has read its inputs before the root changes the folder.
        options.ranks().meet();
        try (FolderLock lock = options.lock(root)) {
            if (options.writes()) {
                clear(root, variants.plan, caseFile, options);
                variants.plan.write(root);
            }
            options.ranks().meet();
            List<Run.Result> runs = new ArrayList<>();
            for (ComparisonPlan.Variant variant : variants.plan.variants()) {
                Case study = variants.cases.get(runs.size()).named(name + " " + variant.label());
                Run.Result run = Run.start(study, variant.in(root), options, System.nanoTime());
                runs.add(run);
                if (run.status() == Run.Status.INTERRUPTED) {
                    return new Result(root, Findings.NONE, runs, true);
                }
            }
            Findings findings = options.writes()
                    ? ComparisonResults.write(root, name, variants, options.observer())
                    : Findings.NONE;
            return new Result(root, findings, runs, false);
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

    /** Removes an earlier comparison whole, so that none of its runs can pass for one of the new. */
    private static void clear(Path root, ComparisonPlan plan, Path caseFile, RunOptions options) throws IOException {
        Optional<FolderKind> held = FolderKind.find(root);
        if (held.isPresent() && held.get() != FolderKind.COMPARISON) {
            throw new InputException(root + " holds a run or an ensemble. Choose another --out for the comparison.");
        }
        if (held.isPresent() && !options.overwrite()) {
            throw new InputException(root + " already holds a comparison. Choose another --out, or use --overwrite.");
        }
        List<ComparisonPlan.Variant> earlier =
                held.isPresent() ? ComparisonPlan.read(root).variants() : List.of();
        List<RunFolder> folders = Stream.concat(plan.variants().stream(), earlier.stream())
                .map(variant -> variant.in(root))
                .filter(folder -> Files.exists(folder.root()))
                .distinct()
                .toList();
        for (RunFolder folder : folders) {
            Run.requireFree(folder, options);
            if (Files.exists(folder.caseFile()) && Files.isSameFile(caseFile, folder.caseFile())) {
                throw new InputException(
                        caseFile + " belongs to a run that the comparison would replace. Choose another --out.");
            }
        }
        for (String file : List.of(
                ComparisonResults.TABLE, ComparisonResults.ESTIMATES, ComparisonResults.PICTURE, RunFolder.REPORT)) {
            Files.deleteIfExists(root.resolve(file));
        }
        for (RunFolder folder : folders) {
            remove(folder);
        }
    }

    /** Deletes a run's own files, and the folders that this leaves empty. */
    private static void remove(RunFolder folder) throws IOException {
        try (FolderLock lock = FolderLock.acquire(folder.root())) {
            folder.clear();
        }
        Files.deleteIfExists(folder.root().resolve(FolderLock.OF_RESULTS));
        try (Stream<Path> paths = Files.walk(folder.root(), 1)) {
            paths.filter(path -> Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS))
                    .sorted(Comparator.reverseOrder())
                    .forEach(path -> path.toFile().delete());
        }
    }

    /** Measures the stored runs again. A finished comparison of values can do without some of them. */
    static void rebuild(Path root, Observer observer) throws IOException {
        try (FolderLock lock = FolderLock.acquire(root)) {
            ComparisonPlan plan = ComparisonPlan.read(root);
            boolean needsAll = plan.refines() || !Files.exists(root.resolve(ComparisonResults.TABLE));
            List<ComparisonPlan.Variant> stored = new ArrayList<>();
            List<Case> cases = new ArrayList<>();
            for (ComparisonPlan.Variant variant : plan.variants()) {
                String absent = root + " holds no run for " + Numbers.quote(variant.label()) + ".";
                if (variant.hasRunIn(root)) {
                    stored.add(variant);
                    cases.add(Products.readCase(variant.in(root), List.of()));
                } else if (needsAll) {
                    throw new InputException(absent + " Run the comparison again, with --overwrite.");
                } else {
                    observer.warn(absent + " It is left out.");
                }
            }
            if (stored.isEmpty()) {
                throw new InputException(root + " has lost the runs that " + ComparisonResults.TABLE
                        + " names. Run the comparison again.");
            }
            Variants variants = new Variants(new ComparisonPlan(plan.key(), stored), cases);
            ComparisonResults.write(root, Products.nameOf(root), variants, observer);
        }
    }
}
