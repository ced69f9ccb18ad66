package org.miscible.study.compare;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.annotations.SerializedName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.folder.Summary;
import org.miscible.study.run.FolderKind;

/**
 * compare.json: which runs make up a comparison, in their order. It is written before any of them, and after
 * their cases.
 *
 * @param key the one that varies; empty if the variants are levels of refinement
 * @param name the case's; empty if it is not known
 * @param solvers whether it was asked for as a comparison of solvers
 * @param assumed whether the variants were inferred from the runs that a release without plans had begun
 * @param changes the KEY=VALUE that restarts have set for all variants
 */
public record ComparisonPlan(
        String key,
        List<Variant> variants,
        String name,
        boolean solvers,
        boolean assumed,
        @SerializedName("set") List<String> changes) {
    static final String FILE = FolderKind.COMPARISON_PLAN;

    private static final int LONGEST_NAME = 48;

    /** A dot stands only between digits, so no name leads out of the folder, or is that of a file with an extension. */
    private static final Pattern UNSAFE = Pattern.compile("(?:[^A-Za-z0-9+.-]|(?<!\\d)\\.|\\.(?!\\d))+");

    /** Windows keeps these for devices. */
    private static final Pattern RESERVED = Pattern.compile("(?i)(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?");

    /** {@code label} is the value as it was typed. */
    public record Variant(@SerializedName("method") String label, String folder) {
        public RunFolder in(Path root) {
            return new RunFolder(root.resolve(folder));
        }

        /** False only if it has finished, or has been stopped by a limit of steps. */
        boolean isCutOffIn(Path root) throws IOException {
            return !List.of("finished", "stopped").contains(Summary.status(in(root).summary()));
        }

        public boolean hasRunIn(Path root) {
            return Files.exists(in(root).caseFile());
        }
    }

    /** Older files lack the name and the changes. */
    public ComparisonPlan {
        name = Objects.requireNonNullElse(name, "");
        changes = List.copyOf(Objects.requireNonNullElse(changes, List.of()));
    }

    /** Gives each label a folder of its own, also where file names ignore letter case. */
    static List<Variant> variantsOf(Collection<String> labels) {
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        List<Variant> variants = new ArrayList<>();
        for (String label : labels) {
            String name = safe(label);
            for (int k = 2; !taken.add(name); k++) {
                name = safe(label) + "-" + k;
            }
            variants.add(new Variant(label, name));
        }
        return variants;
    }

    ComparisonPlan with(List<Variant> others) {
        return new ComparisonPlan(key, others, name, solvers, assumed, changes);
    }

    /** A later change of a key wins over an earlier one. */
    ComparisonPlan changing(List<String> more) {
        List<String> all = new ArrayList<>(changes);
        all.removeAll(more);
        all.addAll(more);
        return new ComparisonPlan(key, variants, name, solvers, assumed, all);
    }

    List<String> labels() {
        return variants.stream().map(Variant::label).toList();
    }

    String nameIn(Path root) {
        return name.isEmpty() ? new RunFolder(root).name() : name;
    }

    /** Whether the runs {@linkplain #haveEndedIn have ended}, and the results are written. */
    boolean isDoneIn(Path root, long step) throws IOException {
        return haveEndedIn(root, step)
                && Files.exists(root.resolve(ComparisonResults.TABLE))
                && Files.exists(root.resolve(RunFolder.REPORT));
    }

    /** Whether every run has finished, or has been stopped at a step or after it. */
    boolean haveEndedIn(Path root, long step) throws IOException {
        for (Variant variant : variants) {
            Path summary = variant.in(root).summary();
            if (!Summary.status(summary).equals("finished")
                    && Summary.numbers(summary).getOrDefault("step", -1.0) < (double) step) {
                return false;
            }
        }
        return true;
    }

    boolean isOfMethodsOrSolvers() {
        return (key.equals(Variants.BOUNDS) && Variants.METHODS.containsAll(labels()))
                || (key.equals(Variants.SOLVER) && Variants.SOLVERS.containsAll(labels()));
    }

    private static String safe(String label) {
        // The end of a long value, such as a file's name or a seed, tells more than its start.
        String name = UNSAFE.matcher(label.substring(Math.max(0, label.length() - LONGEST_NAME)))
                .replaceAll("_")
                .replaceAll("^_|_$", "")
                .replaceFirst("^-", "minus");
        return name.isEmpty() ? "value" : RESERVED.matcher(name).matches() ? "value_" + name : name;
    }

    boolean refines() {
        return key.isEmpty();
    }

    /** What the variants differ in. */
    String subject() {
        return refines() ? "their cells and steps" : key;
    }

    void write(Path root) throws IOException {
        GsonBuilder json = new GsonBuilder().setPrettyPrinting().disableHtmlEscaping();
        AtomicFile.writeText(root.resolve(FILE), json.create().toJson(this) + "\n");
    }

    /** It has no variants if the folder holds no comparison. */
    public static ComparisonPlan read(Path root) throws IOException {
        Path file = root.resolve(FILE);
        if (!Files.exists(file)) {
            return UnplannedComparison.infer(root);
        }
        String text = TextFile.read(file);
        try {
            ComparisonPlan plan = new Gson().fromJson(text, ComparisonPlan.class);
            if ((!plan.assumed || plan.isOfMethodsOrSolvers())
                    && plan.variants.size() >= (plan.refines() ? 2 : 1)
                    && plan.variants.stream()
                            .allMatch(each -> each.label != null && each.folder.matches("[\\w+][\\w+.-]*"))) {
                return plan;
            }
        } catch (RuntimeException e) {
            // It is no JSON, or lacks a part.
        }
        throw new InputException(
                file + " is not as Miscible wrote it. Restore it, or delete it and compare again with --overwrite.");
    }
}
