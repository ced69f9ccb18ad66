package org.miscible.study.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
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
        ComparisonPlan plan = ComparisonPlan.of(ofSolvers ? Variants.SOLVER : Variants.BOUNDS, labels);
        return new ComparisonPlan(plan.key(), plan.variants(), "", ofSolvers, !ended, List.of());
    }

    private static List<String> begun(Path root, Stream<String> labels) {
        return labels.filter(label -> Files.exists(folder(root, label).caseFile()))
                .toList();
    }

    private static RunFolder folder(Path root, String label) {
        return new RunFolder(root.resolve(label));
    }

    private static List<String> cutOff(Path root, List<String> labels) throws IOException {
        List<String> cutOff = new ArrayList<>();
        for (String label : labels) {
            if (new ComparisonPlan.Variant(label, label).isCutOffIn(root)) {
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
            RunFolder run = folder(root, label);
            began.put(
                    label,
                    Files.getLastModifiedTime(Files.exists(run.checkpoint(0)) ? run.checkpoint(0) : run.caseFile()));
        }
        return labels.stream()
                .sorted(Comparator.<String, Boolean>comparing(cutOff::contains)
                        .thenComparing(label -> began.getOrDefault(label, FileTime.fromMillis(0))))
                .toList();
    }

    private static boolean startsWith(List<String> all, List<String> first) {
        return first.size() <= all.size() && all.subList(0, first.size()).equals(first);
    }

    /** Runs that begin the list of the command's defaults are taken for that list. Others are taken for all there were. */
    static ComparisonPlan completed(ComparisonCases cases) {
        ComparisonPlan plan = cases.plan();
        Model model = cases.read(plan.variants().get(0)).model();
        List<String> all = plan.solvers() ? Variants.solversFor(model) : Variants.methodsFor(model);
        return startsWith(all, plan.labels())
                ? plan.with(ComparisonPlan.of(plan.key(), all).variants())
                : plan;
    }

    /** Those releases left the runs of an earlier comparison in place until their turn came. */
    static void requireOfOneCase(Path root, Variants variants) throws IOException {
        Map<String, String> first = StoredCase.values(variants.cases.get(0));
        for (int v = 1; v < variants.cases.size(); v++) {
            List<String> keys = ComparisonCases.differences(first, StoredCase.values(variants.cases.get(v))).stream()
                    .filter(key -> !key.equals(variants.plan.key()) && !ComparisonCases.isHarmless(key))
                    .toList();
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
