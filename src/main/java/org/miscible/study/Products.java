package org.miscible.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.miscible.casefile.Case;
import org.miscible.report.RunReport;
import org.miscible.report.picture.Pictures;
import org.miscible.state.State;
import org.miscible.store.checkpoint.Snapshots;
import org.miscible.store.checkpoint.Xdmf;
import org.miscible.store.folder.Background;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.history.MendedHistory;
import org.miscible.store.lock.FolderLock;
import org.miscible.study.compare.Comparison;
import org.miscible.study.ensemble.EnsembleResults;
import org.miscible.study.run.Observer;

/** What is made from stored results alone: pictures, fields.xdmf and report.html. */
public final class Products {
    private Products() {}

    /** Makes them again for a run, a comparison or an ensemble, and returns the report. */
    public static Path rebuild(Path folder, Observer observer) throws IOException {
        switch (FolderKind.of(folder)) {
            case ENSEMBLE -> EnsembleResults.write(folder, observer);
            case COMPARISON -> Comparison.rebuild(folder, observer);
            case RUN -> {
                try (FolderLock lock = FolderLock.acquire(folder)) {
                    RunFolder run = new RunFolder(folder);
                    MendedHistory.read(run).tell(observer::warn);
                    ofRun(readCase(run, List.of()), run, observer, true);
                }
            }
        }
        return folder.resolve(RunFolder.REPORT);
    }

    /** A folder's own case, named after the folder. */
    public static Case readCase(RunFolder folder, List<String> overrides) {
        return Case.readAsBegun(folder.caseFile(), overrides).named(nameOf(folder.root()));
    }

    public static String nameOf(Path folder) {
        return String.valueOf(folder.toAbsolutePath().normalize().getFileName());
    }

    /** Only the picture unless {@code all}. */
    public static void ofRun(Case study, RunFolder folder, Observer observer, boolean all) throws IOException {
        Snapshots.use(List.of(folder), observer::warn, runs -> write(study, folder, runs.get(0), observer, all));
    }

    private static void write(Case study, RunFolder folder, Snapshots snapshots, Observer observer, boolean all)
            throws IOException {
        try (Background writer = new Background("miscible-fields")) {
            if (all) {
                writer.start(() -> Xdmf.write(study.model(), folder, snapshots));
            }
            if (!Pictures.concentration(
                    folder.picture(), study.name(), study.model(), snapshots.last(State.CONCENTRATION))) {
                observer.warn(Pictures.NO_FONTS);
            }
            if (all) {
                RunReport.write(study, folder, snapshots);
            }
        }
    }
}
