package org.miscible.study.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.miscible.casefile.StoredCase;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.lock.FolderLock;
import org.miscible.study.compare.ComparisonPlan.Variant;

/** A comparison of a release that wrote no plan. Those compared only methods or solvers, in folders named after them. */
final class UnplannedComparison {
    private UnplannedComparison() {}

    /** A run may just be named like a method. A comparison also leaves its lock, or several runs of which one is cut off. */
    static boolean isIn(Path root) throws IOException {
        List<String> labels = infer(root).labels();
        return Files.exists(root.resolve(FolderLock.OF_RESULTS))
                ? !labels.isEmpty()
                : labels.size() > 1 && cutOff(root, labels).size() == 1;
    }

    /** The runs that were begun. It has no variants if the folder holds none. */
    static ComparisonPlan infer(Path root) throws IOException {
        Path table = root.resolve(ComparisonResults.TABLE);
        boolean ended = Files.exists(table);
        List<String> methods = begun(root, Variants.METHODS.stream());
        List<String> solvers = begun(root, Variants.SOLVERS.stream());
        List<String> labels = ended
                ? TextFile.read(table)
                        .lines()
                        .map(line -> line.split("[,;\t]", 2)[0].replace("\"", ""))
                        .distinct()
                        .filter(label -> methods.contains(label) || solvers.contains(label))
                        .toList()
                : inOrderRun(root, methods.isEmpty() || !cutOff(root, solvers).isEmpty() ? solvers : methods);
        boolean ofSolvers = !Variants.METHODS.containsAll(labels);
        String key = ofSolvers ? Variants.SOLVER : Variants.BOUNDS;
        return new ComparisonPlan(key, ComparisonPlan.variantsOf(labels), "", ofSolvers, !ended, List.of());
    }

    private static List<String> begun(Path root, Stream<String> labels) {
        return labels.filter(label -> new Variant(label, label).hasRunIn(root)).toList();
    }

    private static List<String> cutOff(Path root, List<String> labels) throws IOException {
        List<String> cutOff = new ArrayList<>();
        for (String label : labels) {
            if (new Variant(label, label).isCutOffIn(root)) {
                cutOff.add(label);
            }
        }
        return cutOff;
    }

    /** Copying a folder changes its files' times, so they decide only where the default order cannot be the true one. */
    private static List<String> inOrderRun(Path root, List<String> labels) throws IOException {
        List<String> cutOff = cutOff(root, labels);
        boolean asByDefault = Stream.of(Variants.METHODS, Variants.METHODS.subList(1, 4), Variants.SOLVERS)
                .anyMatch(all -> startsWith(all, labels));
        if (asByDefault && (cutOff.isEmpty() || cutOff.equals(labels.subList(labels.size() - 1, labels.size())))) {
            return labels;
        }
        Map<String, FileTime> began = new HashMap<>();
        for (String label : labels) {
            RunFolder run = new RunFolder(root.resolve(label));
            Path oldest = Files.exists(run.checkpoint(0)) ? run.checkpoint(0) : run.caseFile();
            began.put(label, Files.getLastModifiedTime(oldest));
        }
        return labels.stream()
                .sorted(Comparator.<String, Boolean>comparing(cutOff::contains)
                        .thenComparing(label -> began.getOrDefault(label, FileTime.fromMillis(0))))
                .toList();
    }

    private static boolean startsWith(List<String> all, List<String> first) {
        return Collections.indexOfSubList(all, first) == 0;
    }

    /** Runs that begin the list of the command's defaults are taken for that list. Others are taken for all there were. */
    static ComparisonPlan completed(Path root, ComparisonPlan plan) {
        if (!plan.assumed()) {
            return plan;
        }
        Model model =
                new ComparisonCases(root, plan).read(plan.variants().get(0)).model();
        List<String> all = plan.solvers() ? Variants.solversFor(model) : Variants.methodsFor(model);
        return startsWith(all, plan.labels()) ? plan.with(ComparisonPlan.variantsOf(all)) : plan;
    }

    /** Those releases left the runs of an earlier comparison in place until their turn came. */
    static void requireOfOneCase(Path root, Variants variants) throws IOException {
        Map<String, String> first = StoredCase.values(variants.cases.get(0));
        for (int v = 1; v < variants.cases.size(); v++) {
            List<String> keys = ComparisonCases.bearingDifferences(first, StoredCase.values(variants.cases.get(v)));
            keys.remove(variants.plan.key());
            if (!keys.isEmpty()) {
                throw new InputException(root.resolve(variants.label(v)) + " differs from "
                        + root.resolve(variants.label(0)) + " in " + String.join(", ", keys)
                        + ", so they are not of one comparison. Move the runs that do not belong out of " + root + ".");
            }
        }
    }

    static String assumption(Path root, ComparisonPlan plan) {
        return root + " was begun by a release that did not store which runs were to come. They are taken to be "
                + String.join(", ", plan.labels()) + ", in that order, each with the stored case of "
                + plan.labels().get(0) + ": its fields, and the defaults of that release. For another list, give the"
                + " 'miscible compare' command again.";
    }
}
