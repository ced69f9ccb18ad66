package org.miscible.study.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.miscible.casefile.StoredCase;
import org.miscible.model.InputException;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.lock.FolderLock;
import org.miscible.study.compare.ComparisonPlan.Variant;
import org.miscible.study.run.FolderKind;
import org.miscible.study.run.Run;
import org.miscible.study.run.RunOptions;

/** Makes a folder ready for the compare command: a new comparison, or the same one that it holds unfinished. */
record ComparisonFolder(Path root, Variants variants, RunOptions options) {
    private static final String ANEW = "choose another --out, or replace it with --overwrite.";

    /** Defaults that have changed, as they were and as they are. */
    private static final Map<String, List<String>> FORMER =
            Map.of("transport.face_average", List.of("plain", "weighted"), "transport.upper", List.of("1", "auto"));

    /** Leaves the plan and every case stored. True if the comparison has begun before, and is to go on. */
    boolean prepare(Path caseFile) throws IOException {
        ComparisonPlan plan = variants.plan;
        Optional<FolderKind> kind = FolderKind.find(root);
        if (kind.isPresent() && kind.get() != FolderKind.COMPARISON) {
            throw new InputException(root + " holds a run or an ensemble. Choose another --out for the comparison.");
        }
        ComparisonPlan earlier = ComparisonPlan.read(root);
        // Without a plan or a table, only its runs show a comparison.
        boolean held = kind.isPresent() || !Collections.disjoint(earlier.labels(), plan.labels());
        if (held && !options.overwrite()) {
            adopt(earlier, plan);
            return true;
        }
        clear(caseFile, kind.isPresent() ? earlier : earlier.with(List.of()));
        // The plan comes last: once it is there, the folder needs nothing else.
        ComparisonCases cases = new ComparisonCases(root, plan);
        for (int v = 0; v < variants.cases.size(); v++) {
            cases.store(plan.variants().get(v), variants.cases.get(v));
        }
        plan.write(root);
        return false;
    }

    private void adopt(ComparisonPlan earlier, ComparisonPlan plan) throws IOException {
        boolean sameList = earlier.labels().equals(plan.labels());
        boolean mayBeList = earlier.assumed()
                && (Files.exists(root.resolve(ComparisonPlan.FILE))
                        || plan.labels().containsAll(earlier.labels()));
        boolean same = earlier.key().equalsIgnoreCase(plan.key()) && (sameList || mayBeList);
        if ((same ? plan : earlier).isDoneIn(root, Long.MAX_VALUE) && (sameList || !same)) {
            throw new InputException(root + " already holds a comparison. Choose another --out, or use --overwrite.");
        }
        if (!same) {
            throw unfinished("of " + String.join(", ", earlier.labels()));
        }
        if (sameList && plan.isDoneIn(root, options.stopAfter())) {
            throw unfinished("whose runs have reached step " + options.stopAfter());
        }
        ComparisonCases cases = new ComparisonCases(root, plan.changing(earlier.changes()));
        for (int v = 0; v < variants.cases.size(); v++) {
            if (cases.has(plan.variants().get(v))) {
                requireSame(cases, v);
            }
        }
        for (int v = 0; v < variants.cases.size(); v++) {
            if (!cases.has(plan.variants().get(v))) {
                cases.store(plan.variants().get(v), variants.cases.get(v));
            }
        }
        cases.plan().write(root);
    }

    private void requireSame(ComparisonCases cases, int v) throws IOException {
        Variant variant = cases.plan().variants().get(v);
        Map<String, String> stored = StoredCase.values(cases.read(variant));
        Map<String, String> given = StoredCase.values(variants.cases.get(v));
        for (String key : ComparisonCases.differences(stored, given)) {
            List<String> values = List.of(stored.getOrDefault(key, "not set"), given.getOrDefault(key, "not set"));
            if (cases.isPlanned(variant) || !values.equals(FORMER.get(key))) {
                String change = values.get(0).contains("inputs/")
                        ? " has other values than its file gives now"
                        : " is " + values.get(0) + ", not " + values.get(1);
                throw unfinished("in which " + key + change);
            }
            options.observer()
                    .warn(root + " goes on with " + key + " = " + values.get(0) + ", the default when it began.");
        }
    }

    private InputException unfinished(String which) {
        return new InputException(root + " already holds an unfinished comparison, " + which
                + ". Go on with it by 'miscible restart " + root + "', " + ANEW);
    }

    /** With --overwrite, removes an earlier comparison whole, so that none of its runs can pass for one of the new. */
    private void clear(Path caseFile, ComparisonPlan earlier) throws IOException {
        List<RunFolder> folders = Stream.concat(variants.plan.variants().stream(), earlier.variants().stream())
                .map(variant -> variant.in(root))
                .filter(folder -> Files.exists(folder.root()))
                .distinct()
                .toList();
        for (RunFolder folder : folders) {
            Run.requireFree(folder, options);
        }
        for (Path file : ComparisonResults.filesIn(root)) {
            if (Files.exists(file) && !options.overwrite()) {
                throw new InputException(file + " is in the way. Move it, " + ANEW);
            }
        }
        Path given = caseFile.toRealPath();
        boolean replaced = given.startsWith(ComparisonCases.folderIn(root.toRealPath()));
        for (RunFolder folder : folders) {
            replaced |= Files.exists(folder.caseFile()) && Files.isSameFile(given, folder.caseFile());
        }
        if (replaced) {
            throw new InputException(
                    caseFile + " belongs to a run that the comparison would replace. Choose another --out.");
        }
        if (options.overwrite()) {
            for (Path file : ComparisonResults.filesIn(root)) {
                Files.deleteIfExists(file);
            }
            for (RunFolder folder : folders) {
                remove(folder);
            }
            Files.deleteIfExists(root.resolve(ComparisonPlan.FILE));
            new ComparisonCases(root, earlier).delete();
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
}
