package org.miscible.study.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.model.InputException;
import org.miscible.report.ComparisonReport;
import org.miscible.report.ErrorEstimate;
import org.miscible.report.FinestMesh;
import org.miscible.report.picture.Pictures;
import org.miscible.report.picture.Quantities;
import org.miscible.state.State;
import org.miscible.store.checkpoint.CheckpointFile;
import org.miscible.store.checkpoint.DamagedCheckpointException;
import org.miscible.store.checkpoint.Snapshots;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.Csv;
import org.miscible.store.folder.KeptCopy;
import org.miscible.store.folder.RunFolder;
import org.miscible.study.compare.Comparison.Findings;
import org.miscible.study.compare.Comparison.Measured;
import org.miscible.study.run.Observer;

/** The tables, compare.png and the report, which measure each variant against the first. They need only stored runs. */
public final class ComparisonResults {
    public static final String TABLE = "compare.csv";
    static final String ESTIMATES = "refine.csv";
    static final String PICTURE = "compare.png";

    private final Path root;
    private final String subject;
    private final Case first;
    private final Variants variants;
    private final FinestMesh finest;
    private final List<RunFolder> folders;
    private final Histories histories;
    private final Observer observer;
    private Findings findings = Findings.NONE;

    private ComparisonResults(Path root, String name, String subject, Variants variants, Observer observer)
            throws IOException {
        this.root = root;
        this.subject = subject;
        this.variants = variants;
        this.observer = observer;
        first = variants.cases.get(0).named(name);
        finest = variants.finest;
        folders = variants.plan.variants().stream()
                .map(variant -> variant.in(root))
                .toList();
        histories = Histories.read(folders, observer);
    }

    static Findings write(Path root, String name, String subject, Variants variants, Observer observer)
            throws IOException {
        ComparisonResults results = new ComparisonResults(root, name, subject, variants, observer);
        keepSavedTables(root, observer);
        Snapshots.use(results.folders, observer::warn, results::write);
        return results.findings;
    }

    /** The report comes first: it is written last, and shows that the others are whole. */
    static List<Path> filesIn(Path root) {
        return Stream.of(RunFolder.REPORT, TABLE, ESTIMATES, PICTURE)
                .map(root::resolve)
                .toList();
    }

    /** Deletes what describes a state that the runs are about to leave behind. */
    static void delete(Path root, Observer observer) throws IOException {
        keepSavedTables(root, observer);
        for (Path file : filesIn(root)) {
            Files.deleteIfExists(file);
        }
    }

    /** A table that another program has saved may hold the user's work. */
    private static void keepSavedTables(Path root, Observer observer) throws IOException {
        keepIfSaved(root.resolve(TABLE), "method", "max_difference", observer);
        keepIfSaved(root.resolve(ESTIMATES), "quantity", "remark", observer);
    }

    private static void keepIfSaved(Path table, String first, String last, Observer observer) throws IOException {
        if (Files.exists(table) && !Csv.isUntouched(table, first, last)) {
            observer.warn(table + " is written anew. The old file is kept as " + KeptCopy.of(table) + ".");
        }
    }

    static InputException lostRuns(Path root) {
        return new InputException(root + " has lost the runs that " + TABLE + " names. Run the comparison again.");
    }

    private void write(List<Snapshots> stored) throws IOException {
        List<List<Double>> times =
                SharedTimes.of(stored.stream().map(Snapshots::times).toList());
        if (times.get(0).isEmpty()) {
            throw new InputException(
                    "the runs in " + root + " have no stored time in common. Run the comparison again.");
        }
        List<ComparisonReport.Variant> shown = new ArrayList<>();
        for (int v = 0; v < folders.size(); v++) {
            shown.add(new ComparisonReport.Variant(
                    variants.label(v),
                    variants.model(v),
                    stored.get(v),
                    times.get(v),
                    histories.runs().get(v),
                    new LinkedHashMap<>()));
        }
        Map<String, State> last = measure(shown);
        List<ErrorEstimate> estimates = variants.plan.refines() ? estimateErrors() : List.of();
        findings = new Findings(summarise(shown, List.copyOf(last.values())), histories.probes(), estimates);
        // The names of levels, methods and solvers speak for themselves.
        String key = variants.plan.key();
        boolean plain = variants.plan.refines() || key.equals(Variants.BOUNDS) || key.equals(Variants.SOLVER);
        String title = first.name() + (plain ? "" : " by " + key);
        if (!Pictures.comparison(root.resolve(PICTURE), title, finest.model(), last)) {
            observer.warn(Pictures.NO_FONTS);
        }
        ComparisonReport.write(root.resolve(RunFolder.REPORT), first, subject, shown, finest, estimates);
        warnIfCutShort(stored, times.get(0).get(times.get(0).size() - 1));
    }

    /** Writes a row for each variant at each shared time, and returns the last states, on the finest mesh. */
    private Map<String, State> measure(List<ComparisonReport.Variant> shown) throws IOException {
        List<PlumeMetrics> metrics = new ArrayList<>();
        for (int v = 0; v < shown.size(); v++) {
            metrics.add(new PlumeMetrics(variants.model(v), initialState(folders.get(v))));
        }
        StringBuilder rows = new StringBuilder();
        Map<String, State> sampled = new LinkedHashMap<>();
        for (int k = 0; k < shown.get(0).times().size(); k++) {
            for (int v = 0; v < shown.size(); v++) {
                ComparisonReport.Variant variant = shown.get(v);
                State state = variant.snapshots().at(variant.times().get(k), State.CONCENTRATION, State.FLUX);
                Map<String, Object> row = variant.lastRow();
                Map<String, Number> columns = state.record().columns();
                row.put("method", variant.label());
                for (String name : List.of("step", "time", "c_min", "c_max", "violations", "mass", "mass_defect")) {
                    row.put(name, Objects.requireNonNull(columns.get(name)));
                }
                metrics.get(v).describe(state, row);
                State onFinest = finest.sample(v, state);
                sampled.put(variant.label(), onFinest);
                metrics.get(finest.index())
                        .compare(
                                finest.difference(
                                        onFinest, sampled.values().iterator().next()),
                                row);
                rows.append(Csv.row(row.values()));
            }
        }
        AtomicFile.writeText(root.resolve(TABLE), Csv.row(shown.get(0).lastRow().keySet()) + rows);
        return sampled;
    }

    private @Nullable State initialState(RunFolder folder) throws IOException {
        if (!Files.exists(folder.checkpoint(0))) {
            observer.warn(folder.checkpoint(0) + " is gone. That run has no front_position.");
            return null;
        }
        try {
            return CheckpointFile.read(folder.checkpoint(0), name -> true).state();
        } catch (DamagedCheckpointException e) {
            observer.warn(e.getMessage() + ". That run has no front_position.");
            return null;
        }
    }

    /** Adds the probes to the last rows. */
    private List<Measured> summarise(List<ComparisonReport.Variant> shown, List<State> last) {
        List<Measured> measured = new ArrayList<>();
        for (int v = 0; v < shown.size(); v++) {
            State own = last.get(v);
            Map<String, Object> row = shown.get(v).lastRow();
            for (String probe : histories.probes()) {
                row.put(probe, histories.at(v, probe, own.record().time()));
            }
            measured.add(new Measured(
                    variants.label(v),
                    row,
                    last.stream()
                            .map(other -> FinestMesh.largest(finest.difference(own, other)))
                            .toList()));
        }
        return measured;
    }

    private List<ErrorEstimate> estimateErrors() throws IOException {
        List<ErrorEstimate> estimates = histories.estimateErrors(first.model());
        AtomicFile.writeText(
                root.resolve(ESTIMATES),
                Stream.concat(
                                estimates.stream()
                                        .limit(1)
                                        .map(estimate -> Csv.row(estimate.row().keySet())),
                                estimates.stream()
                                        .map(estimate -> Csv.row(estimate.row().values())))
                        .collect(Collectors.joining()));
        return estimates;
    }

    private void warnIfCutShort(List<Snapshots> stored, double shared) {
        double latest = stored.stream().flatMap(run -> run.times().stream()).reduce(0.0, Math::max);
        if (SharedTimes.isBefore(shared, latest)) {
            observer.warn("the runs end at different times, up to " + Quantities.time(latest) + ". " + TABLE
                    + " and the maps end at " + Quantities.time(shared) + ", the last snapshot that all share.");
        }
    }
}
