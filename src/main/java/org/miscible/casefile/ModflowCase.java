package org.miscible.casefile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.miscible.casefile.exchanges.Packages;
import org.miscible.casefile.grids.ModflowGrid;
import org.miscible.formats.modflow.ModelUnits;
import org.miscible.formats.modflow.ModflowModel;
import org.miscible.formats.text.Numbers;
import org.miscible.formats.text.TextFile;
import org.miscible.mesh.GridBlocks;
import org.miscible.model.InputException;
import org.miscible.store.folder.AtomicFile;

/** Writes a first case for a MODFLOW 6 model. What a flow model cannot know stands in comments, for the user to fill in. */
public final class ModflowCase {
    private static final double DAY = 86400;
    private static final double YEAR = 365 * DAY;

    private ModflowCase() {}

    /** Returns the file, which is named after the simulation's folder. Nothing is written if a different one is in the way. */
    public static Path write(Path simulation, String modelName, Path folder) throws IOException {
        ModflowModel model = new ModflowModel(simulation, modelName, ModelUnits.UNSTATED);
        Path home = (Files.isDirectory(simulation) ? simulation : simulation.resolveSibling(".")).toRealPath();
        Path file = folder.resolve(Objects.requireNonNullElse(home.getFileName(), Path.of("modflow")) + ".ini");
        AtomicFile.createFolder(folder.toAbsolutePath());
        Path target = Files.isDirectory(simulation) ? home : home.resolve(simulation.getFileName());
        String text = text(model, seenFrom(folder.toRealPath(), target), modelName);
        if (Files.exists(file) && !TextFile.read(file).equals(text)) {
            throw new InputException(file + " exists already. Move it away, or choose another --out.");
        }
        AtomicFile.writeText(file, text);
        return file;
    }

    /** Relative if the two lie near each other, so that they can move together. */
    private static String seenFrom(Path folder, Path target) {
        boolean near = Objects.equals(folder.getRoot(), target.getRoot())
                && !folder.relativize(target).startsWith(Path.of("..", "..", ".."));
        return folder.equals(target) ? "." : ModflowGrid.quoted(near ? folder.relativize(target) : target);
    }

    private static String text(ModflowModel model, String path, String modelName) {
        GridBlocks blocks = Objects.requireNonNull(model.pillars().blocks());
        List<String> lines = new ArrayList<>(List.of(
                "# Transport on the flow of a MODFLOW 6 model: " + model.summary() + ".",
                "# Fill in the porosity and a source of solute, by removing the # before them.",
                "",
                "[flow]",
                "modflow = " + path));
        if (!modelName.isEmpty()) {
            lines.add("model = " + model.modelName());
        }
        if (model.units.length().isEmpty()) {
            lines.add("# length_unit = m  # the model names none");
        }
        if (model.units.time().isEmpty()) {
            lines.add("# time_unit = d  # the model names none");
        }
        lines.addAll(List.of(
                "",
                "[medium]",
                "# porosity = 0.25",
                "# longitudinal_dispersivity = 10 m",
                "# transverse_dispersivity = 1 m",
                "# vertical_dispersivity = 0.1 m"));
        for (ModflowModel.StressPackage stress : model.packages()) {
            lines.addAll(List.of("", "[package." + Packages.instanceOf(stress) + "]"));
            lines.addAll(keysOf(stress));
        }
        String cell = blocks.outlines().name(model.centralCell()).replaceAll("[()]", "");
        String form = blocks.outlines().rows() > 0 ? "  # layer, row, column" : "  # layer, number";
        lines.addAll(List.of(
                "",
                "# [source.spill]",
                "# cell = " + cell + form,
                "# concentration = 1",
                "",
                "# [probe.monitor]",
                "# cell = " + cell + form,
                "",
                "[time]"));
        model.startDate().flatMap(ModflowCase::date).ifPresent(date -> lines.add("start = " + date));
        lines.add(endOf(model, blocks));
        return String.join("\n", lines) + "\n";
    }

    private static List<String> keysOf(ModflowModel.StressPackage stress) {
        if (stress.evaporates()) {
            return List.of("# takes_solute = false  # evapotranspiration leaves its solute behind");
        }
        List<String> lines = new ArrayList<>();
        if (stress.routes()) {
            lines.add("# Solute is not routed through this package: what enters it leaves the model.");
        }
        if (stress.auxiliary().contains(Packages.USUAL_AUXILIARY)) {
            lines.add("concentration = aux(" + Packages.USUAL_AUXILIARY + ")");
        } else {
            String others = stress.auxiliary().stream()
                    .map(name -> "; or aux(" + name + ")")
                    .collect(Collectors.joining());
            lines.add("# concentration = 0  # of the water that it brings in" + others);
        }
        return lines;
    }

    /** MODFLOW takes any text for a date. */
    private static Optional<String> date(String text) {
        Matcher iso = Pattern.compile("(?i)(\\d{4}-\\d\\d-\\d\\d)(T\\d\\d:\\d\\d(:\\d\\d)?)?")
                .matcher(text);
        return iso.lookingAt() ? Optional.of(iso.group().toUpperCase(Locale.ROOT)) : Optional.empty();
    }

    private static String endOf(ModflowModel model, GridBlocks blocks) {
        if (model.units.time().isEmpty()) {
            return "# end = 10 yr  # by default, the model's end";
        }
        String own = Numbers.brief(model.duration() / model.units.seconds()) + " " + model.units.time();
        OptionalDouble better = model.betterDuration(blocks);
        if (better.isEmpty()) {
            return "# end = " + own + "  # the model's end, which is the default";
        }
        double time = better.getAsDouble();
        String end = time > 2 * YEAR ? Numbers.brief(time / YEAR, 1) + " yr" : Numbers.brief(time / DAY, 1) + " d";
        return "end = " + end + "  # about the time to renew the water; the model's own " + own
                + " is too short, and its steady flow is held";
    }
}
