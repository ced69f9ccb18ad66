package org.miscible.study.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.report.ComparisonReport;
import org.miscible.report.ComparisonReport.Variant;
import org.miscible.report.ErrorEstimate;
import org.miscible.report.FinestMesh;
import org.miscible.report.picture.Pictures;
import org.miscible.report.picture.Times;
import org.miscible.state.State;
import org.miscible.store.checkpoint.Checkpoint;
import org.miscible.store.checkpoint.CheckpointFile;
import org.miscible.store.checkpoint.DamagedCheckpointException;
import org.miscible.store.checkpoint.Snapshots;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.Csv;
import org.miscible.store.folder.KeptCopy;
import org.miscible.store.folder.RunFolder;
import org.miscible.study.compare.Comparison.Findings;
import org.miscible.study.compare.Comparison.Measured;
import org.miscible.study.run.FolderKind;
import org.miscible.study.run.Observer;

/** The tables, compare.png and the report, which measure each variant against the first. They need only stored runs. */
final class ComparisonResults {
    static final String TABLE = FolderKind.COMPARISON_TABLE;
    static final String ESTIMATES = "refine.csv";
    static final String PICTURE = "compare.png";
    private static final List<String> FIRST_COLUMNS =
            List.of("step", "time", "c_min", "c_max", "violations", "mass", "mass_defect");

    private final Path root;
    private final Variants variants;
    private final FinestMesh finest;
    private final List<RunFolder> folders;
    private final Histories histories;
    private final Observer observer;

    /** A variant at one time: its row of compare.csv, and by species its state on the finest mesh. */
    private record Sample(Map<String, Object> row, List<State> states) {}

    private ComparisonResults(Path root, Variants variants, Observer observer) throws IOException {
        this.root = root;
        this.variants = variants;
        this.observer = observer;
        finest = variants.finest;
        folders = variants.plan.variants().stream()
                .map(variant -> variant.in(root))
                .toList();
        histories = Histories.read(folders, observer);
    }

    /** {@code gap} tells the report's reader which runs are left out, if any. */
    static Findings write(Path root, Variants variants, String gap, Observer observer) throws IOException {
        ComparisonResults results = new ComparisonResults(root, variants, observer);
        keepSavedTables(root, observer);
        return Snapshots.use(results.folders, observer::warn, stored -> results.write(stored, gap));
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
        keepIfSaved(root.resolve(TABLE), "method", "max_difference(\\.[\\p{L}\\d_]+)?", observer);
        keepIfSaved(root.resolve(ESTIMATES), "quantity", "remark", observer);
    }

    private static void keepIfSaved(Path table, String first, String last, Observer observer) throws IOException {
        if (Files.exists(table) && !Csv.isUntouched(table, first, last)) {
            observer.warn(table + " is written anew. " + KeptCopy.tell(table));
        }
    }

    static InputException lostRuns(Path root) {
        return new InputException(root + " has lost the runs that " + TABLE + " names. Run the comparison again.");
    }

    private Findings write(List<Snapshots> stored, String gap) throws IOException {
        List<List<Double>> times =
                SharedTimes.of(stored.stream().map(Snapshots::times).toList());
        if (times.get(0).isEmpty()) {
            throw new InputException(
                    "the runs in " + root + " have no stored time in common. Run the comparison again.");
        }
        List<Sample> samples = measure(stored, times);
        List<Measured> measured = new ArrayList<>();
        List<Variant> shown = new ArrayList<>();
        List<Pictures.Compared> last = finest.model().bySpecies().stream()
                .map(own -> new Pictures.Compared(own, new LinkedHashMap<>()))
                .toList();
        for (int v = 0; v < folders.size(); v++) {
            String label = variants.label(v);
            measured.add(summarise(v, samples));
            Map<String, double[]> history = histories.runs().get(v);
            Map<String, Object> row = measured.get(v).lastRow();
            shown.add(new Variant(label, variants.model(v), stored.get(v), times.get(v), history, row));
            for (int number = 0; number < last.size(); number++) {
                last.get(number).variants().put(label, samples.get(v).states.get(number));
            }
        }
        List<ErrorEstimate> estimates = variants.plan.refines() ? estimateErrors() : List.of();
        // The names of levels, methods and solvers speak for themselves.
        String key = variants.plan.key();
        boolean plain = variants.plan.refines() || key.equals(Variants.BOUNDS) || key.equals(Variants.SOLVER);
        Case first = variants.cases.get(0).named(variants.plan.nameIn(root));
        String title = first.name() + (plain ? "" : " by " + key);
        Pictures.comparison(root.resolve(PICTURE), title, last, observer::warn);
        String subject = variants.plan.subject() + gap;
        ComparisonReport.write(root.resolve(RunFolder.REPORT), first, subject, shown, finest, estimates);
        warnIfCutShort(stored, times.get(0).get(times.get(0).size() - 1));
        return new Findings(measured, finest.model().chemistry().names(), histories.probes(), estimates);
    }

    /** Writes a row for each variant at each shared time, and returns those of the last. */
    private List<Sample> measure(List<Snapshots> stored, List<List<Double>> times) throws IOException {
        List<List<PlumeMetrics>> metrics = new ArrayList<>();
        for (int v = 0; v < stored.size(); v++) {
            Checkpoint initial = initial(folders.get(v));
            metrics.add(variants.model(v).bySpecies().stream()
                    .map(own -> new PlumeMetrics(
                            own,
                            initial == null
                                    ? null
                                    : initial.ofSpecies(own.speciesNumber()).state()))
                    .toList());
        }
        List<Map<String, Object>> rows = new ArrayList<>();
        List<Sample> samples = new ArrayList<>();
        for (int k = 0; k < times.get(0).size(); k++) {
            samples.clear();
            for (int v = 0; v < stored.size(); v++) {
                Sample sample = new Sample(new LinkedHashMap<>(Map.of("method", variants.label(v))), new ArrayList<>());
                samples.add(sample);
                for (Model own : variants.model(v).bySpecies()) {
                    int number = own.speciesNumber();
                    State state = stored.get(v).at(own, times.get(v).get(k), State.CONCENTRATION, State.FLUX);
                    Map<String, Object> row = new LinkedHashMap<>(state.record().columns());
                    row.keySet().retainAll(FIRST_COLUMNS);
                    row.putAll(metrics.get(v).get(number).describe(state));
                    sample.states.add(finest.sample(v, state));
                    State reference = samples.get(0).states.get(number);
                    row.putAll(metrics.get(finest.index())
                            .get(number)
                            .compare(
                                    finest.difference(sample.states.get(number), reference),
                                    reference.saturation(finest.model().mesh())));
                    addColumns(row, own.speciesName(), sample.row);
                }
                rows.add(sample.row);
            }
        }
        AtomicFile.writeText(root.resolve(TABLE), Csv.withHeader(rows));
        return samples;
    }

    /** The plain columns are the first species'. */
    private static void addColumns(Map<String, Object> own, String species, Map<String, Object> row) {
        own.forEach(row::putIfAbsent);
        own.forEach((name, value) -> {
            if (!species.isEmpty() && !List.of("step", "time").contains(name)) {
                row.put(name + "." + species, value);
            }
        });
    }

    private @Nullable Checkpoint initial(RunFolder folder) throws IOException {
        if (!Files.exists(folder.checkpoint(0))) {
            observer.warn(folder.checkpoint(0) + " is gone. That run has no front_position.");
            return null;
        }
        try {
            return CheckpointFile.read(folder.checkpoint(0), name -> true);
        } catch (DamagedCheckpointException e) {
            observer.warn(e.getMessage() + ". That run has no front_position.");
            return null;
        }
    }

    private Measured summarise(int variant, List<Sample> last) {
        List<State> own = last.get(variant).states;
        Map<String, Object> row = new LinkedHashMap<>(last.get(variant).row);
        double time = own.get(0).record().time();
        histories.probes().forEach(probe -> row.put(probe, histories.at(variant, probe, time)));
        Stream<Double> differences = last.stream()
                .map(other -> IntStream.range(0, own.size())
                        .mapToDouble(number ->
                                FinestMesh.largest(finest.difference(own.get(number), other.states.get(number))))
                        .max()
                        .orElseThrow());
        return new Measured(variants.label(variant), row, differences.toList());
    }

    private List<ErrorEstimate> estimateErrors() throws IOException {
        List<ErrorEstimate> estimates = histories.estimateErrors(variants.model(0));
        String table = Csv.withHeader(estimates.stream().map(ErrorEstimate::row).toList());
        AtomicFile.writeText(root.resolve(ESTIMATES), table);
        return estimates;
    }

    private void warnIfCutShort(List<Snapshots> stored, double shared) {
        double latest = stored.stream().flatMap(run -> run.times().stream()).reduce(0.0, Math::max);
        if (SharedTimes.isBefore(shared, latest)) {
            observer.warn("the runs end at different times, up to " + Times.time(latest) + ". " + TABLE
                    + " and the maps end at " + Times.time(shared) + ", the last snapshot that all share.");
        }
    }
}
