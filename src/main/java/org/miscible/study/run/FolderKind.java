package org.miscible.study.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.miscible.store.folder.RunFolder;

/** What a folder of results holds. */
public enum FolderKind {
    RUN,
    COMPARISON,
    ENSEMBLE;

    public static final String ENSEMBLE_PLAN = "ensemble.json";
    public static final String COMPARISON_PLAN = "compare.json";
    public static final String COMPARISON_TABLE = "compare.csv";

    /** Empty for a folder of anything else, and for an unfinished comparison that has no plan. */
    public static Optional<FolderKind> find(Path folder) {
        if (Files.exists(folder.resolve(ENSEMBLE_PLAN))) {
            return Optional.of(ENSEMBLE);
        }
        if (Files.exists(new RunFolder(folder).caseFile())) {
            return Optional.of(RUN);
        }
        return Files.exists(folder.resolve(COMPARISON_PLAN)) || Files.exists(folder.resolve(COMPARISON_TABLE))
                ? Optional.of(COMPARISON)
                : Optional.empty();
    }
}
