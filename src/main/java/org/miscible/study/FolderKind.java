package org.miscible.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.miscible.model.InputException;
import org.miscible.store.folder.RunFolder;
import org.miscible.study.compare.ComparisonPlan;
import org.miscible.study.compare.ComparisonResults;
import org.miscible.study.compare.UnplannedComparison;
import org.miscible.study.ensemble.EnsemblePlan;

/** What a folder of results holds. */
public enum FolderKind {
    RUN,
    COMPARISON,
    ENSEMBLE;

    /** Empty for a folder of anything else, and for an unfinished comparison that has no plan. */
    public static Optional<FolderKind> find(Path folder) {
        if (Files.exists(folder.resolve(EnsemblePlan.FILE))) {
            return Optional.of(ENSEMBLE);
        }
        if (Files.exists(new RunFolder(folder).caseFile())) {
            return Optional.of(RUN);
        }
        return Files.exists(folder.resolve(ComparisonPlan.FILE))
                        || Files.exists(folder.resolve(ComparisonResults.TABLE))
                ? Optional.of(COMPARISON)
                : Optional.empty();
    }

    /** Also if it was cut off under a release that wrote no plan, and shows only by its runs. */
    public static boolean holdsComparison(Path folder) throws IOException {
        Optional<FolderKind> kind = find(folder);
        return kind.isPresent() ? kind.get() == COMPARISON : UnplannedComparison.isIn(folder);
    }

    static FolderKind of(Path folder) throws IOException {
        if (holdsComparison(folder)) {
            return COMPARISON;
        }
        return find(folder)
                .orElseThrow(() ->
                        new InputException(folder + " holds no run, ensemble or comparison. Give the folder that --out"
                                + " named, such as output/<case name>."));
    }
}
