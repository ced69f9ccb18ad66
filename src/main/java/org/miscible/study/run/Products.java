package org.miscible.study.run;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.model.Model;
import org.miscible.report.RunReport;
import org.miscible.report.picture.Pictures;
import org.miscible.state.State;
import org.miscible.store.checkpoint.Snapshots;
import org.miscible.store.checkpoint.Xdmf;
import org.miscible.store.folder.Background;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.history.MendedHistory;
import org.miscible.store.lock.FolderLock;

/** What is made from a run's stored results alone: its picture, fields.xdmf and report.html. */
public final class Products {
    private Products() {}

    public static void rebuild(RunFolder folder, Observer observer) throws IOException {
        try (FolderLock lock = FolderLock.acquire(folder.root())) {
            MendedHistory history = MendedHistory.read(folder).tell(observer::warn);
            write(readCase(folder, List.of()), folder, history, observer, true);
        }
    }

    /** A folder's own case, named after the folder. */
    public static Case readCase(RunFolder folder, List<String> overrides) {
        return Case.readAsBegun(folder.caseFile(), overrides).named(folder.name());
    }

    /** Only the picture unless {@code all}. The history is null if it is still to be read. */
    static void write(Case study, RunFolder folder, @Nullable MendedHistory history, Observer observer, boolean all)
            throws IOException {
        Snapshots.use(List.of(folder), observer::warn, runs -> {
            Snapshots snapshots = runs.get(0);
            try (Background writer = new Background("miscible-fields")) {
                if (all) {
                    writer.start(() -> Xdmf.write(study.model(), folder, snapshots));
                }
                List<State> last = new ArrayList<>();
                for (Model own : study.model().bySpecies()) {
                    last.add(snapshots.last(own, State.CONCENTRATION));
                }
                Pictures.concentration(folder.picture(), study, last, observer::warn);
                if (all) {
                    MendedHistory rows = history != null ? history : MendedHistory.read(folder);
                    RunReport.write(study, folder, snapshots, rows.columns());
                }
            }
            return snapshots;
        });
    }
}
