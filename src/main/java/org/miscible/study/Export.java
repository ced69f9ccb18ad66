package org.miscible.study;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Moments;
import org.miscible.formats.modflow.ConcentrationFile;
import org.miscible.formats.modflow.ModflowModel;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.GridBlocks;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.Timing;
import org.miscible.report.picture.Times;
import org.miscible.state.State;
import org.miscible.store.checkpoint.Snapshots;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.RunFolder;
import org.miscible.study.run.FolderKind;
import org.miscible.study.run.Products;

/** Writes a run's concentrations in another program's format. */
public final class Export {
    /** The time that stands for every snapshot. */
    private static final String ALL = "all";

    /** A time finds the snapshot within this share of it, so the digits that a message shows are enough. */
    private static final double NEAR = 1e-3;

    private Export() {}

    /**
     * As a MODFLOW 6 concentration file, which is returned.
     *
     * @param time a quantity, a date or "all"; empty for the last
     * @param species empty for the first
     */
    public static Path toUcn(Path root, String time, String species, @Nullable Path out, Consumer<String> warnings)
            throws IOException {
        if (StudyFolder.kindOf(root) != FolderKind.RUN) {
            throw new InputException(root + " holds a comparison or an ensemble. Give the folder of one of its runs.");
        }
        RunFolder folder = new RunFolder(root);
        Model model = ofSpecies(Products.readCase(folder, List.of()).model(), species);
        if (!(model.flow().saved() instanceof ModflowModel flow)) {
            throw new InputException("a ucn file has MODFLOW's cells, but the run in " + root
                    + " has no flow.modflow. Read its fields.xdmf or its checkpoints.");
        }
        Path file = out == null
                ? root.resolve("concentration" + (species.isEmpty() ? "" : "." + model.speciesName()) + ".ucn")
                : out;
        if (Files.exists(file) && !ConcentrationFile.mayReplace(file)) {
            throw new InputException(
                    file + " exists, and is no concentration file. Give --out the name of a new file.");
        }
        AtomicFile.createFolder(file.toAbsolutePath().resolveSibling(""));
        return Snapshots.use(List.of(folder), warnings, runs -> {
            List<State> states = new ArrayList<>();
            for (double chosen : choose(runs.get(0).times(), time, Objects.requireNonNull(model.timing()))) {
                State state = runs.get(0).at(model, chosen, State.CONCENTRATION);
                Map<String, double[]> arrays = new HashMap<>(state.arrays());
                arrays.put(State.CONCENTRATION, state.blockMeans(model.mesh()));
                states.add(new State(state.record(), 1, arrays));
            }
            AtomicFile.write(
                    file,
                    temporary -> write(temporary, flow, model.mesh().blocks().orElseThrow(), states));
            return file;
        });
    }

    private static Model ofSpecies(Model model, String name) {
        List<String> names = model.chemistry().names();
        return model.bySpecies().stream()
                .filter(own -> name.isEmpty() || own.speciesName().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InputException("--species " + Numbers.quote(name) + ": the run has "
                        + (names.isEmpty()
                                ? "one solute without a name. Leave the option out."
                                : String.join(", ", names) + ". Choose one of those.")));
    }

    private static void write(Path file, ModflowModel flow, GridBlocks blocks, List<State> states) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            ConcentrationFile ucn = new ConcentrationFile(flow, blocks, out);
            for (State state : states) {
                double[] saturation = state.arrays().get(State.SATURATION);
                ucn.add(
                        state.record().time(),
                        state.array(State.CONCENTRATION),
                        block -> saturation != null && saturation[block] == 0);
            }
        }
    }

    private static List<Double> choose(List<Double> times, String text, Timing timing) {
        if (text.isEmpty() || text.equalsIgnoreCase(ALL)) {
            return times.subList(text.isEmpty() ? times.size() - 1 : 0, times.size());
        }
        double wanted = Moments.seconds(text, timing.start());
        double nearest = Collections.min(times, Comparator.comparingDouble(time -> Math.abs(time - wanted)));
        if (Math.abs(nearest - wanted) > NEAR * Math.abs(wanted)) {
            throw new InputException("--time " + Numbers.quote(text) + ": the run has no snapshot at "
                    + Times.time(wanted) + ". The nearest is at "
                    + Times.time(nearest) + ", and they go from " + Times.time(times.get(0)) + " to "
                    + Times.time(times.get(times.size() - 1))
                    + ". Give a time with its unit, or run with another output.every.");
        }
        return List.of(nearest);
    }
}
