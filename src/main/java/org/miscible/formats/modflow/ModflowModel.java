package org.miscible.formats.modflow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.PillarGrid;
import org.miscible.model.InputException;
import org.miscible.model.exchange.SavedFlows;

/** A MODFLOW 6 flow model that has been run. Only its grid and an index of its steps stay in memory. */
public final class ModflowModel implements SavedFlows {
    /**
     * A package as the budget file has it.
     *
     * @param type as in WEL
     * @param auxiliary the names of its auxiliary variables, in capitals
     */
    public record StressPackage(String name, String type, List<String> auxiliary, boolean evaporates) {
        /** Whether MODFLOW carries its water from cell to cell. */
        public boolean routes() {
            return List.of("SFR", "LAK", "MAW", "UZF").contains(type) && !evaporates;
        }
    }

    /** In s: a year. */
    private static final double LONGEST_TOKEN = 366 * 86400;

    private static final double USUAL_POROSITY = 0.25;

    public final ModelUnits units;

    private final NameFiles names;
    private final SavedOutput output;
    private final GridFile grid;
    private final List<FlowStep> steps = new ArrayList<>();
    private final double[] initialSaturation;

    /**
     * @param folder that of a simulation, or its mfsim.nam
     * @param model its name; empty for the only one
     * @param given what the model's input may leave unstated
     */
    public ModflowModel(Path folder, String model, ModelUnits given) {
        names = new NameFiles(folder, model);
        output = new SavedOutput(names, given);
        grid = output.grid;
        units = output.units;
        double start = 0;
        for (BudgetFile.SavedStep step : output.budget.steps) {
            double end = step.first.length() == 0 ? start : units.seconds() * step.first.end();
            steps.add(new FlowStep(start, end, !step.stores));
            start = end;
        }
        initialSaturation = findInitialSaturation();
    }

    /** That of the first step, unless that is transient and so starts from the heads of the IC package. */
    private double[] findInitialSaturation() {
        if (!hasWaterTable()) {
            double[] full = new double[grid.cells()];
            Arrays.fill(full, 1);
            return full;
        }
        Flows first = new Flows(connections(), grid.cells());
        read(0, first);
        if (!steps.get(0).steady()) {
            NameFiles.Listed listed = names.find("IC")
                    .orElseThrow(() -> new InputException(names.model.file
                            + " lists no IC6, so the initial water table is not known. Restore the file."));
            double[] heads = new GridArrays(names.read(listed, "GRIDDATA")).read("STRT", grid.layers, grid.ofLayer());
            grid.convertible.stream().forEach(cell -> first.saturation()[cell] = saturation(cell, heads[cell]));
        }
        return first.saturation();
    }

    private double saturation(int cell, double head) {
        return Math.max(0, Math.min(1, (head - grid.bottom(cell)) / grid.thickness(cell)));
    }

    @Override
    public void read(int step, Flows into) {
        BudgetRecord record = output.budget.steps.get(step).first;
        HeadFile heads = output.heads;
        double[] head = into.head();
        Arrays.fill(into.saturation(), 1);
        if (heads != null && heads.has(record)) {
            heads.read(record, head);
            grid.convertible.stream().forEach(cell -> into.saturation()[cell] = saturation(cell, head[cell]));
        } else {
            Arrays.fill(head, Double.NaN);
        }
        double metres = units.metres();
        output.budget.read(step, metres * metres * metres / units.seconds(), into);
        Arrays.setAll(
                head,
                cell -> Math.abs(head[cell]) < HeadFile.NO_VALUE / 2 && into.saturation()[cell] > 0
                        ? metres * head[cell]
                        : Double.NaN);
    }

    @Override
    public String source() {
        return output.budget.file.toString();
    }

    @Override
    public List<FlowStep> steps() {
        return steps;
    }

    @Override
    public int connections() {
        return grid.connections();
    }

    @Override
    public int connection(int block, int other) {
        return grid.connection(block, other);
    }

    @Override
    public boolean hasWaterTable() {
        return output.hasWaterTable;
    }

    @Override
    public double[] initialSaturation() {
        return initialSaturation;
    }

    @Override
    public String name(int step) {
        return output.budget.steps.get(step).name();
    }

    /** The stress period of a step, from 1. */
    int period(int step) {
        return output.budget.steps.get(step).first.period();
    }

    public String modelName() {
        return names.modelName;
    }

    public PillarGrid pillars() {
        return grid.pillars(units.metres());
    }

    public int cells() {
        return grid.cells();
    }

    /** A cell that is active and wet at the start, from about the middle of the highest layer that has any. */
    public int centralCell() {
        int[] wet = IntStream.range(0, cells())
                .filter(cell -> grid.isActive(cell) && initialSaturation[cell] > 0)
                .toArray();
        int[] highest = Arrays.stream(wet)
                .filter(cell -> cell / grid.ofLayer() == wet[0] / grid.ofLayer())
                .toArray();
        return wet.length == 0
                ? 0
                : highest[
                        Math.min(
                                highest.length - 1,
                                highest.length / 2 + (grid.rows % 2 == 0 && grid.rows > 0 ? grid.columns / 2 : 0))];
    }

    /** In s. */
    public double duration() {
        return steps.get(steps.size() - 1).end();
    }

    /**
     * A steady model's stress period is often a token, such as one day. For such a one, this is about the time in which the packages
     * renew its water.
     */
    public OptionalDouble betterDuration(GridBlocks blocks) {
        if (duration() > LONGEST_TOKEN || !steps.stream().allMatch(FlowStep::steady)) {
            return OptionalDouble.empty();
        }
        Flows last = new Flows(connections(), cells());
        read(steps.size() - 1, last);
        double inflow = last.stresses().stream()
                .flatMapToDouble(stress -> Arrays.stream(stress.rates()))
                .filter(rate -> rate > 0)
                .sum();
        double wet = IntStream.range(0, cells())
                .filter(grid::isActive)
                .mapToDouble(cell -> blocks.outlines().area(cell % grid.ofLayer())
                        * units.metres()
                        * grid.thickness(cell)
                        * last.saturation()[cell])
                .sum();
        double renewal = USUAL_POROSITY * wet / inflow;
        return inflow > 0 && duration() < 0.01 * renewal ? OptionalDouble.of(renewal) : OptionalDouble.empty();
    }

    public List<StressPackage> packages() {
        return output.budget.stresses.values().stream()
                .map(record -> new StressPackage(
                        record.stress(),
                        record.label().substring(0, Math.min(3, record.label().length())),
                        record.auxiliary(),
                        record.evaporates()))
                .toList();
    }

    /** Whether packages pass water to each other. */
    public boolean hasMover() {
        return names.find("MVR").isPresent();
    }

    /** Whether MODFLOW let a concentration change the flow. */
    public boolean isCoupledToSolute() {
        return names.find("BUY").or(() -> names.find("VSC")).isPresent();
    }

    /** As the model's input has it. */
    public Optional<String> startDate() {
        return names.timing().find("OPTIONS", "START_DATE_TIME").map(line -> line.word(1));
    }

    public String summary() {
        long transients = steps.stream().filter(step -> !step.steady()).count();
        return (grid.rows > 0 ? "DIS, " : "DISV, ") + grid.shape() + (hasWaterTable() ? " with a water table, " : ", ")
                + steps.size() + (transients == 0 ? " steady" : "") + " flow step" + (steps.size() == 1 ? "" : "s");
    }

    /** The files that the flow comes from, each with a checksum of all that is read of it. */
    public List<Map.Entry<Path, Integer>> checksums() {
        HeadFile heads = output.heads;
        Path starts = names.find("IC")
                .filter(listed -> hasWaterTable() && !steps.get(0).steady())
                .map(names::fileOf)
                .orElse(output.budget.file);
        return List.of(
                Map.entry(grid.file, grid.checksum),
                Map.entry(output.budget.file, output.budget.checksum()),
                heads == null ? Map.entry(Path.of("the head file"), 0) : Map.entry(heads.file, heads.checksum()),
                Map.entry(starts, Arrays.hashCode(initialSaturation)));
    }
}
