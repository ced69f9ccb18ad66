package org.miscible;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.miscible.mesh.BoxMesh;
import org.miscible.model.InputException;
import org.miscible.state.Budget;
import org.miscible.state.State;
import org.miscible.store.checkpoint.Checkpoint;
import org.miscible.store.checkpoint.CheckpointFile;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.history.MendedHistory;

/** The history and the last fields of a run, as its folder held them when this was made. */
public final class RunResults {
    private final List<StepValues> history = new ArrayList<>();
    private final Checkpoint checkpoint;
    private final State last;
    private final boolean isColumn;
    private final List<BudgetTerm> budget;

    private RunResults(RunFolder folder) throws IOException {
        checkpoint = CheckpointFile.read(
                folder.newestCheckpoint(),
                Checkpoint.ofAllSpecies(State.CONCENTRATION, State.BLOCK_CONCENTRATION, State.PRESSURE, Budget.TERMS));
        last = checkpoint.state();
        budget = termsOf(checkpoint);
        isColumn = BoxMesh.isColumn(checkpoint.mesh());
        Map<String, double[]> columns = MendedHistory.read(folder).columns();
        for (int row = 0; row < columns.getOrDefault("step", new double[0]).length; row++) {
            Map<String, Double> values = new LinkedHashMap<>();
            for (Map.Entry<String, double[]> column : columns.entrySet()) {
                values.put(column.getKey(), column.getValue()[row]);
            }
            history.add(new StepValues(values));
        }
        history.removeIf(step -> step.step() > last.record().step());
    }

    private static List<BudgetTerm> termsOf(Checkpoint checkpoint) {
        return checkpoint.budget().terms().stream()
                .map(term ->
                        new BudgetTerm(term.name(), term.waterIn(), term.waterOut(), term.soluteIn(), term.soluteOut()))
                .toList();
    }

    /**
     * Reads a run's folder, up to its newest checkpoint.
     *
     * @throws MiscibleException if it holds none, or that one is damaged
     */
    public static RunResults of(Path folder) {
        try {
            return new RunResults(new RunFolder(folder));
        } catch (IOException | InputException e) {
            throw new MiscibleException(e);
        }
    }

    /** Returns every step, from step 0. */
    public List<StepValues> history() {
        return Collections.unmodifiableList(history);
    }

    /** Returns where the water and the solute had gone by the last step. It is empty if an older version stored that step. */
    public List<BudgetTerm> budget() {
        return budget;
    }

    /** Returns the names of the species, or none if the case has one solute without a name. Methods that take no name give the first. */
    public List<String> species() {
        return checkpoint.species();
    }

    /**
     * Returns the {@link #budget()} of one species.
     *
     * @throws IllegalArgumentException if there is none of that name
     */
    public List<BudgetTerm> budget(String species) {
        return termsOf(ofSpecies(species));
    }

    /**
     * Returns the {@link #concentration()} of one species.
     *
     * @throws IllegalArgumentException if there is none of that name
     */
    public double[] concentration(String species) {
        return concentrationOf(ofSpecies(species).state());
    }

    private Checkpoint ofSpecies(String name) {
        if (!species().contains(name)) {
            throw new IllegalArgumentException("there is no species " + name + "; there are " + species());
        }
        return checkpoint.ofSpecies(species().indexOf(name));
    }

    /** Returns how many values {@link #concentration()} has for each cell. */
    public int nodesOfCell() {
        return isColumn ? 2 : last.arrays().containsKey(State.BLOCK_CONCENTRATION) ? 1 : last.nodes();
    }

    /**
     * Returns the last concentration at the nodes of each cell in turn. On a box, cells and nodes go x fastest; on a
     * Gmsh mesh they are in the file's order. On layers and Eclipse grids, cells go layer by layer from the top, and a cell's
     * bottom nodes come first. Inactive cells, the fourth node of a triangle among quadrilaterals, and a prism's last two have NaN.
     * MODFLOW's cells keep its order. If any is a polygon, or they are refined, each has just its mean.
     */
    public double[] concentration() {
        return concentrationOf(last);
    }

    private double[] concentrationOf(State state) {
        double[] nodal = state.arrays().getOrDefault(State.BLOCK_CONCENTRATION, state.array(State.CONCENTRATION));
        if (!isColumn) {
            return nodal.clone();
        }
        // A column stores the two ends of each cell twice.
        double[] ends = new double[nodal.length / 2];
        Arrays.setAll(ends, k -> (nodal[k / 2 * 4 + k % 2] + nodal[k / 2 * 4 + k % 2 + 2]) / 2);
        return ends;
    }

    /** Returns the pressure of each cell that carried the last step, in Pa. */
    public double[] pressure() {
        return last.array(State.PRESSURE).clone();
    }
}
