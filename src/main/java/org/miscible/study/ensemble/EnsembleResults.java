package org.miscible.study.ensemble;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.miscible.casefile.Case;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.Mesh;
import org.miscible.model.Model;
import org.miscible.report.EnsembleReport;
import org.miscible.report.picture.Pictures;
import org.miscible.report.picture.Times;
import org.miscible.state.State;
import org.miscible.store.checkpoint.Checkpoint;
import org.miscible.store.checkpoint.CheckpointFile;
import org.miscible.store.checkpoint.PlainHdf;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.Csv;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.history.History;
import org.miscible.store.history.MendedHistory;
import org.miscible.store.lock.FolderLock;
import org.miscible.study.run.Failure;
import org.miscible.study.run.Observer;
import org.miscible.study.run.Products;

/** ensemble.csv, the statistics of the members that finished, and the report. They depend on the members' files alone. */
public final class EnsembleResults {
    private static final List<String> SHOWN =
            List.of("member", "status", "time", "c_min", "c_max", "mass", "mass_out", "error");

    private final Path folder;
    private final EnsemblePlan plan;
    private final Observer observer;
    private final List<Member> finished = new ArrayList<>();
    private final List<Map<String, String>> rows = new ArrayList<>();

    private final Percentiles percentiles = new Percentiles();

    private EnsembleResults(Path folder, Observer observer) {
        this.folder = folder;
        this.observer = observer;
        plan = EnsemblePlan.read(folder);
    }

    public static void write(Path folder, Observer observer) throws IOException {
        try (FolderLock lock = FolderLock.await(folder, FolderLock.OF_RESULTS)) {
            new EnsembleResults(folder, observer).write();
        }
    }

    private void write() throws IOException {
        Set<String> header = new LinkedHashSet<>();
        for (Member member : plan.members(folder)) {
            rows.add(row(member));
            header.addAll(rows.get(rows.size() - 1).keySet());
        }
        header.remove("error");
        header.add("error");
        AtomicFile.writeText(folder.resolve("ensemble.csv"), Csv.table(table(header)));
        String heading = plan.name() + ": " + finished.size() + " of " + plan.size() + " members";
        Case first =
                finished.isEmpty() ? null : Products.readCase(finished.get(0).folder(), List.of());
        List<EnsembleReport.Field> fields = first == null ? List.of() : fields(first.model());
        if (first != null && !fields.isEmpty()) {
            EnsembleReport.picture(folder.resolve("statistics.png"), heading, first.model(), fields, observer::warn);
        }
        List<String> species =
                first == null ? List.of() : first.model().chemistry().names();
        header.removeIf(name -> !SHOWN.contains(name)
                && !species.stream().map(own -> "mass." + own).toList().contains(name)
                && !plan.values(0).containsKey(name));
        rows.forEach(row -> row.replaceAll(EnsembleResults::brief));
        List<List<String>> shown = table(header);
        rows.clear();
        List<EnsembleReport.Band> bands = percentiles.bands();
        AtomicFile.writeText(folder.resolve("breakthrough.csv"), Percentiles.csv(bands));
        EnsembleReport.page(folder.resolve(RunFolder.REPORT), heading, first, fields, bands, shown);
    }

    private static String brief(String name, String text) {
        if ((SHOWN.indexOf(name) < 2 && !name.startsWith("mass."))
                || Numbers.parse(text).isEmpty()) {
            return text;
        }
        return name.equals("time") ? Times.time(Double.parseDouble(text)) : Numbers.brief(Double.parseDouble(text));
    }

    private Map<String, String> row(Member member) throws IOException {
        Map<String, String> row = new LinkedHashMap<>();
        row.put("member", member.id());
        row.putAll(plan.values(member.index()));
        if (member.isFinished()) {
            finished.add(member);
            row.put("status", "finished");
            MendedHistory history = MendedHistory.read(member.folder()).tell(observer::warn);
            Map<String, double[]> columns = history.columns();
            columns.forEach((name, values) -> row.put(name, Csv.exact(values[values.length - 1])));
            percentiles.add(columns, History.probesOf(member.folder()), History.speciesOf(member.folder()));
        } else {
            Optional<Failure> failure = member.failure();
            row.put("status", failure.isPresent() ? "failed" : "unfinished");
            failure.ifPresent(cause -> row.put("error", cause.message()));
        }
        return row;
    }

    private List<List<String>> table(Collection<String> header) {
        List<List<String>> table = new ArrayList<>(List.of(List.copyOf(header)));
        rows.forEach(row -> table.add(
                header.stream().map(name -> row.getOrDefault(name, "")).toList()));
        return table;
    }

    /** Writes statistics.h5. None if the members' meshes or species differ. */
    private List<EnsembleReport.Field> fields(Model model) throws IOException {
        PlainHdf hdf = new PlainHdf();
        List<EnsembleReport.Field> fields = new ArrayList<>();
        for (Model own : model.bySpecies()) {
            if (!fields.addAll(fields(own, hdf))) {
                return List.of();
            }
        }
        hdf.write(folder.resolve("statistics.h5"));
        return fields;
    }

    /** Of one species, by Welford's recurrence in the order of the members. */
    private List<EnsembleReport.Field> fields(Model model, PlainHdf hdf) throws IOException {
        String group = State.groupOf(model);
        Mesh mesh = model.mesh();
        String signature = mesh.signature();
        double threshold =
                Objects.requireNonNullElse(plan.threshold(), model.fluid().midpoint());
        GridBlocks blocks = mesh.blocks().orElse(null);
        double[] mean = new double[blocks == null ? mesh.cellCount() : blocks.count()];
        double[] deviation = new double[mean.length];
        double[] exceedance = new double[mean.length];

        int count = 0;
        for (Member member : finished) {

            Checkpoint last = CheckpointFile.read(
                    member.folder().newestCheckpoint(),
                    List.of(group + State.CONCENTRATION, State.SATURATION)::contains);
            if (!last.mesh().equals(signature)) {
                observer.warn("the members have different meshes, so there are no statistics by cell.");
                return List.of();
            }
            if (!last.species().equals(model.chemistry().names())) {
                observer.warn("the members have different species, so there are no statistics by cell.");
                return List.of();
            }
            State state = last.ofSpecies(model.speciesNumber()).state();
            double[] values = blocks == null ? state.cellMeans(mesh) : state.wetBlockMeans(mesh);
            count++;
            for (int cell = 0; cell < mean.length; cell++) {
                double change = values[cell] - mean[cell];
                mean[cell] += change / count;
                deviation[cell] += change * (values[cell] - mean[cell]);
                exceedance[cell] += values[cell] > threshold ? 1 : 0 * values[cell];
            }
        }
        for (int cell = 0; cell < mean.length; cell++) {
            deviation[cell] = Math.sqrt(deviation[cell] / Math.max(1, count - 1));
            exceedance[cell] /= count;
        }
        hdf.attribute("members", count)
                .attribute("threshold", threshold)
                .add(group + "mean", mean, 1)
                .add(group + "standard_deviation", deviation, 1)
                .add(group + "exceedance", exceedance, 1);
        UnaryOperator<double[]> onCells = blocks == null ? UnaryOperator.identity() : blocks::spread;
        String exceeding = "probability of exceeding " + Numbers.brief(threshold);
        return List.of(
                new EnsembleReport.Field(Pictures.titled(model, "mean"), "concentration", onCells.apply(mean)),
                new EnsembleReport.Field(
                        Pictures.titled(model, "standard deviation"), "concentration", onCells.apply(deviation)),
                new EnsembleReport.Field(Pictures.titled(model, exceeding), "probability", onCells.apply(exceedance)));
    }
}
