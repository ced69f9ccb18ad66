package org.miscible.state;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.miscible.fem.CellMap;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.Mesh;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;

/**
 * Everything that the next step depends on, and the fields that users read, in the user's cell order.
 *
 * @param nodes of a cell, if the concentration is among the arrays
 * @param arrays by name; those that only a restart needs start with {@code restart_}
 */
public record State(StepRecord record, int nodes, Map<String, double[]> arrays) {
    public static final String CONCENTRATION = "concentration";
    public static final String PRESSURE = "pressure";
    public static final String HEAD = "head";
    public static final String SATURATION = "saturation";

    /** The mean of each block, if blocks are cut. */
    public static final String BLOCK_CONCENTRATION = "block_concentration";

    /** The mean concentration in each cell's stagnant pores. */
    public static final String IMMOBILE = "immobile_concentration";

    public static final String FLUX = "flux";
    public static final String SOLUTE_FLUX = "solute_flux";
    public static final String SOLUTE_SOURCE = "solute_source";

    /** The group of a checkpoint that holds the fields of each species but the first, under its name. */
    public static final String SPECIES = "species";

    /** What the names of a species' fields start with. */
    public static String groupOf(List<String> species, int number) {
        return number == 0 ? "" : SPECIES + "/" + species.get(number) + "/";
    }

    /** Of a model's own species. */
    public static String groupOf(Model model) {
        return groupOf(model.chemistry().names(), model.speciesNumber());
    }

    /** The name that an array has for the species of a group. Those of the flow are the same for all. */
    public static String nameIn(String group, String array) {
        return List.of(CONCENTRATION, BLOCK_CONCENTRATION, IMMOBILE, Budget.TERMS)
                        .contains(array)
                ? group + array
                : array;
    }

    /** A field's name without its groups. */
    public static String baseName(String name) {
        return name.substring(name.lastIndexOf('/') + 1);
    }

    public double[] array(String name) {
        return Objects.requireNonNull(arrays.get(name), name);
    }

    /** The concentration with each cell's nodes in the program's order, and zero where the stored one has NaN. */
    public double[] nodalValues(Mesh mesh) {
        double[] values = array(CONCENTRATION).clone();
        mesh.swapNodeOrder(values, 0);
        return values;
    }

    /** The mean of each cell's nodal concentrations; NaN for an inactive cell. */
    public double[] cellMeans(Mesh mesh) {
        double[] nodal = array(CONCENTRATION);
        double[] means = new double[mesh.cellCount()];
        Arrays.setAll(means, cell -> mesh.meanOfNodes(cell, nodal, cell * nodes));
        return means;
    }

    /** The wet share of each cell's height; null without a water table. */
    public @Nullable CellField saturation(Mesh mesh) {
        double[] ofBlocks = arrays.get(SATURATION);
        GridBlocks blocks = mesh.blocks().orElse(null);
        return ofBlocks == null || blocks == null || ofBlocks.length != blocks.count()
                ? null
                : cell -> ofBlocks[blocks.of(cell)];
    }

    /** The mean concentration of each block by volume; NaN for an inactive one. */
    public double[] blockMeans(Mesh mesh) {
        double[] nodal = array(CONCENTRATION);
        CellMap map = new CellMap(mesh);
        return mesh.blocks().orElseThrow().means(cell -> {
            map.moveTo(cell);
            double sum = 0;
            for (int i = 0; i < mesh.shape(cell).nodes() && mesh.isActive(cell); i++) {
                sum += map.nodeVolumes()[i] * nodal[cell * nodes + i];
            }
            return mesh.isActive(cell) ? sum / map.volume() : Double.NaN;
        });
    }

    /** The same, with NaN for a dry one too. */
    public double[] wetBlockMeans(Mesh mesh) {
        double[] means = blockMeans(mesh);
        double[] saturation = arrays.get(SATURATION);
        for (int block = 0; saturation != null && block < means.length; block++) {
            means[block] = saturation[block] > 0 ? means[block] : Double.NaN;
        }
        return means;
    }
}
