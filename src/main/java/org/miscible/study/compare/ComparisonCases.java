package org.miscible.study.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.miscible.casefile.Case;
import org.miscible.casefile.StoredCase;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.RunFolder;
import org.miscible.study.compare.ComparisonPlan.Variant;

/** The cases of a comparison's folder. All are stored in compare.cases before the first runs. */
public record ComparisonCases(Path root, ComparisonPlan plan) {
    /** Keys that a comparison may change on its way, since the steps already taken do not depend on them. */
    private static final List<String> HARMLESS =
            List.of("time.end", "transport.max_iterations", "flow.max_iterations", "output.keep");

    /** No variant's folder can have this name. */
    public static Path folderIn(Path root) {
        return root.resolve("compare.cases");
    }

    private Path planned(Variant variant) {
        return folderIn(root).resolve(variant.folder() + ".ini");
    }

    boolean isPlanned(Variant variant) {
        return Files.exists(planned(variant));
    }

    void store(Variant variant, Case study) throws IOException {
        AtomicFile.createFolder(folderIn(root));
        StoredCase.plan(study, planned(variant));
    }

    void delete() throws IOException {
        for (Variant variant : plan.variants()) {
            Files.deleteIfExists(planned(variant));
        }
        new RunFolder(folderIn(root)).deleteInputs();
    }

    boolean has(Variant variant) {
        return variant.hasRunIn(root) || isPlanned(variant) || sibling().isPresent();
    }

    /** Methods and solvers differ in one word, so any run's case gives the others'. Releases that stored none need that. */
    private Optional<Variant> sibling() {
        return plan.variants().stream()
                .filter(variant -> plan.isOfMethodsOrSolvers() && variant.hasRunIn(root))
                .findFirst();
    }

    /** A run that has begun goes by its own case.ini. */
    Case read(Variant variant) {
        Case study;
        if (variant.hasRunIn(root) || isPlanned(variant)) {
            study = Case.readAsBegun(
                    variant.hasRunIn(root) ? variant.in(root).caseFile() : planned(variant), plan.changes());
        } else {
            Variant other = sibling()
                    .orElseThrow(() -> new InputException(root + " has lost the case of "
                            + Numbers.quote(variant.label()) + ". Give its 'miscible compare' command again."));
            List<String> changes = new ArrayList<>(plan.changes());
            changes.add(plan.key() + "=" + variant.label());
            study = Case.readAsBegun(other.in(root).caseFile(), changes);
        }
        return isPlanned(variant) ? StoredCase.withSources(study, planned(variant)) : study;
    }

    Variants readAll() {
        return new Variants(plan, plan.variants().stream().map(this::read).toList());
    }

    /** The keys in which a run's case.ini has been changed by itself, and which bear on its results. */
    List<String> changedAlone(Variant variant) {
        if (!variant.hasRunIn(root) || !isPlanned(variant)) {
            return List.of();
        }
        Map<String, String> now = StoredCase.values(variant.in(root).caseFile());
        return bearingDifferences(StoredCase.values(planned(variant)), now);
    }

    static List<String> differences(Map<String, String> one, Map<String, String> other) {
        return Stream.concat(one.keySet().stream(), other.keySet().stream())
                .distinct()
                .filter(key -> !Objects.equals(one.get(key), other.get(key)))
                .toList();
    }

    static List<String> bearingDifferences(Map<String, String> one, Map<String, String> other) {
        List<String> keys = new ArrayList<>(differences(one, other));
        keys.removeAll(HARMLESS);
        return keys;
    }

    /** Refuses a KEY=VALUE that would hold for some steps of the comparison and not for others. */
    void requireHarmless(String assignment) {
        String key = keyOf(assignment);
        String origin = "--set " + Numbers.quote(assignment);
        if (key.equals(keyOf(plan.key()))) {
            throw new InputException(
                    origin + ": the variants differ in that key. To change one of them, restart its own folder.");
        }
        if (!HARMLESS.contains(key)) {
            throw new InputException(
                    origin + " would hold only for the steps that are left, so the variants could not be"
                            + " compared. A comparison that goes on may change " + String.join(", ", HARMLESS)
                            + ". For other keys, compare anew, or restart one variant's own folder.");
        }
    }

    private static String keyOf(String assignment) {
        return assignment.split("=", 2)[0].replaceAll("\\s", "").toLowerCase(Locale.ROOT);
    }
}
