package org.miscible.casefile.sections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.miscible.casefile.fields.Fields;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.formats.text.Numbers;
import org.miscible.linalg.Matrix3;
import org.miscible.model.Fluid;
import org.miscible.model.InputException;
import org.miscible.model.Medium;
import org.miscible.model.Solute;
import org.miscible.model.field.CellField;
import org.miscible.model.field.NodalField;
import org.miscible.model.field.Permeability;
import org.miscible.model.field.PointFunction;

/** Reads [medium] and the [region.NAME] sections that override it. Of two regions, the later wins. */
final class MediumReader {
    /** About 100,000 darcies: more than the coarsest gravel has. */
    private static final double LARGEST_LIKELY_PERMEABILITY = 1e-7;

    private static final List<Key> DIAGONAL = List.of(Keys.PERMEABILITY_X, Keys.PERMEABILITY_Y, Keys.PERMEABILITY_Z);
    private static final List<Key> OFF_DIAGONAL =
            List.of(Keys.PERMEABILITY_XY, Keys.PERMEABILITY_XZ, Keys.PERMEABILITY_YZ);
    private static final CellField ZERO = cell -> 0;

    /** A section, and the cells that it speaks for. */
    private record Layer(Values values, BitSet cells) {}

    private final Values values;
    private final Geometry geometry;

    /** The last region first, and [medium] last. */
    private final List<Layer> layers = new ArrayList<>();

    MediumReader(Values values, Geometry geometry, Fluid fluid) {
        this.values = values;
        this.geometry = geometry;
        layers.add(new Layer(values, geometry.activeCells()));
        values.instances(Keys.REGION)
                .forEach((name, origin) -> layers.add(0, region(values.in(Keys.REGION, name), name, origin)));
    }

    private Layer region(Values section, String name, String origin) {
        int errors = values.problems.count();
        BitSet cells = section.mentions(Keys.WHERE)
                ? new Fields(section, geometry).where(Keys.WHERE, "")
                : ofGroup(name, origin);
        if (cells.isEmpty() && geometry.known() && errors == values.problems.count()) {
            values.problems.warning(
                    origin, "[region." + name + "] holds no active cell's centre, so it has no effect.");
        }
        return new Layer(section, cells);
    }

    /** The active cells of a Gmsh group. After an error, all active cells stand in. */
    private BitSet ofGroup(String name, String origin) {
        BitSet cells = geometry.activeCells();
        BitSet group = geometry.cellsOf(name);
        if (!group.isEmpty()) {
            cells.and(group);
        } else if (geometry.known()) {
            Set<String> regions = geometry.regions();
            values.problems.error(
                    origin,
                    "[region." + name + "] needs a key where"
                            + (regions.isEmpty() ? "." : ", or the name of one of the mesh's regions: " + regions));
        }
        return cells;
    }

    Medium medium(boolean solvesFlow) {
        return new Medium(
                permeability(solvesFlow),
                field(Keys.POROSITY, "PORO"),
                field(Keys.LONGITUDINAL, ""),
                field(Keys.TRANSVERSE, ""),
                null,
                diffusivity(),
                layers.stream().anyMatch(layer -> layer.values.has(Keys.SPECIFIC_STORAGE))
                        ? overlay(
                                List.of(Keys.SPECIFIC_STORAGE),
                                (layer, used) -> layer.values.has(Keys.SPECIFIC_STORAGE)
                                        ? new Fields(layer.values, geometry).cells(Keys.SPECIFIC_STORAGE, "", used)
                                        : ZERO)
                        : null);
    }

    Solute.Properties soluteProperties() {
        return new Solute.Properties(field(Keys.DIFFUSION, ""), field(Keys.RETARDATION, ""), field(Keys.DECAY, ""));
    }

    private CellField field(Key key, String keyword) {
        return overlay(List.of(key), (layer, used) -> new Fields(layer.values, geometry).cells(key, keyword, used));
    }

    /** In each cell, the field of the first layer that holds the cell and has any of the keys, or else of [medium]. */
    private CellField overlay(List<Key> keys, BiFunction<Layer, BitSet, CellField> reader) {
        BitSet left = geometry.activeCells();
        double[] field = new double[layers.size() > 1 ? geometry.mesh().cellCount() : 0];
        for (Layer layer : layers) {
            boolean base = layer.values == values;
            if (base || keys.stream().anyMatch(layer.values::has)) {
                BitSet used = (BitSet) layer.cells.clone();
                used.and(left);
                CellField part = reader.apply(layer, used);
                if (base && used.equals(layer.cells)) {
                    return part;
                }
                used.stream().forEach(cell -> field[cell] = part.at(cell));
                left.andNot(used);
            }
        }
        return cell -> field[cell];
    }

    /** A region's {@code permeability} replaces the whole tensor; its components replace only themselves. */
    private Permeability permeability(boolean solvesFlow) {
        int errors = values.problems.count();
        int dimension = geometry.mesh().dimension();
        Map<Layer, CellField> scalars = new HashMap<>();
        List<CellField> diagonal = new ArrayList<>();
        for (Key key : DIAGONAL.subList(0, dimension)) {
            diagonal.add(overlay(List.of(key, Keys.PERMEABILITY), (layer, used) -> {
                if (layer.values.mentions(key)) {
                    return component(layer, key, used);
                }
                boolean needed =
                        layer.values.has(Keys.PERMEABILITY) || (solvesFlow && !used.isEmpty() && geometry.known());
                return !needed ? cell -> 1 : scalars.computeIfAbsent(layer, unused -> scalar(layer));
            }));
        }
        if (dimension == 2) {
            diagonal.add(diagonal.get(0));
        }
        List<CellField> offDiagonal = new ArrayList<>();
        for (Key key : OFF_DIAGONAL) {
            offDiagonal.add(overlay(
                    List.of(key, Keys.PERMEABILITY),
                    (layer, used) -> layer.values.has(key) ? component(layer, key, used) : ZERO));
        }
        boolean full = layers.stream().anyMatch(layer -> OFF_DIAGONAL.stream().anyMatch(layer.values::has));
        Permeability permeability = new Permeability(diagonal, full ? offDiagonal : List.of());
        for (Layer layer : layers) {
            checkKeys(layer.values, scalars.containsKey(layer));
        }
        if (solvesFlow && geometry.known() && errors == values.problems.count()) {
            checkTensor(permeability);
        }
        return permeability;
    }

    private CellField component(Layer layer, Key key, BitSet used) {
        String eclipseKeyword =
                "PERM" + key.name().substring("permeability_".length()).toUpperCase(Locale.ROOT);
        return new Fields(layer.values, geometry).cells(key, eclipseKeyword, used);
    }

    /** Its values count wherever no later region gives a {@code permeability} of its own. */
    private CellField scalar(Layer layer) {
        BitSet used = (BitSet) layer.cells.clone();
        layers.subList(0, layers.indexOf(layer)).stream()
                .filter(other -> other.values.has(Keys.PERMEABILITY))
                .forEach(other -> used.andNot(other.cells));
        return new Fields(layer.values, geometry).cells(Keys.PERMEABILITY, "PERMX", used);
    }

    private void checkKeys(Values section, boolean scalarIsRead) {
        if (section.has(Keys.PERMEABILITY) && !scalarIsRead) {
            section.warning(Keys.PERMEABILITY, "has no effect, since every diagonal component is given.");
        }
        for (Key key : List.of(Keys.PERMEABILITY_Z, Keys.PERMEABILITY_XZ, Keys.PERMEABILITY_YZ)) {
            if (geometry.mesh().dimension() == 2 && section.has(key)) {
                section.error(key, "a 2D mesh has only x and y. In a vertical section, y is up.");
            }
        }
    }

    private void checkTensor(Permeability permeability) {
        double[] k = new double[9];
        double[] inverse = new double[9];
        double largest = 0;
        BitSet active = geometry.activeCells();
        for (int cell = active.nextSetBit(0); cell >= 0; cell = active.nextSetBit(cell + 1)) {
            permeability.at(cell, k);
            largest = Math.max(largest, Math.max(k[0], Math.max(k[4], k[8])));
            if (!permeability.offDiagonal().isEmpty()
                    && !(k[0] * k[4] > k[1] * k[1] && Matrix3.invert(k, inverse) > 0)) {
                values.error(
                        OFF_DIAGONAL.stream().filter(values::has).findFirst().orElse(Keys.PERMEABILITY_XY),
                        "the tensor is not positive definite" + geometry.describe(cell)
                                + ". Keep xy² below xx · yy, and so on.");
                return;
            }
        }
        if (largest > LARGEST_LIKELY_PERMEABILITY) {
            values.warning(
                    Keys.PERMEABILITY,
                    "reaches " + Numbers.brief(largest) + " m2, more than any rock. If it is in"
                            + " millidarcies, add mD after the value, or unit = mD to file(...).");
        }
    }

    private List<NodalField> diffusivity() {
        int dimension = geometry.mesh().dimension();
        int components = dimension * (dimension + 1) / 2;
        List<Layer> given = layers.stream()
                .filter(layer -> layer.values.has(Keys.DIFFUSIVITY) && geometry.known())
                .toList();
        List<List<PointFunction>> tensors = given.stream()
                .map(layer -> layer.values.formulas(Keys.DIFFUSIVITY, geometry.axes(), components))
                .toList();
        List<NodalField> fields = IntStream.range(0, given.isEmpty() ? 0 : components)
                .<NodalField>mapToObj(component -> (cell, node, corners) -> {
                    for (int k = 0; k < given.size(); k++) {
                        if (given.get(k).cells.get(cell)) {
                            return tensors.get(k).get(component).at(corners, 3 * node, 0);
                        }
                    }
                    return 0;
                })
                .toList();
        if (!given.isEmpty()) {
            given.get(0).values.read(Keys.DIFFUSIVITY, true, entry -> requireSemidefinite(fields));
        }
        return fields;
    }

    private boolean requireSemidefinite(List<NodalField> tensor) {
        double[] corners = new double[3 * geometry.mesh().shape().nodes()];
        int[] position = tensor.size() == 3 ? new int[] {0, 1, 4} : new int[] {0, 1, 2, 4, 5, 8};
        double[] d = new double[9];
        double[] inverse = new double[9];
        geometry.activeCells().stream().forEach(cell -> {
            geometry.mesh().corners(cell, corners);
            Arrays.fill(d, 0);
            for (int k = 0; k < position.length; k++) {
                d[position[k]] = tensor.get(k).at(cell, 0, corners);
                d[position[k] % 3 * 3 + position[k] / 3] = d[position[k]];
            }
            double shift = 1e-9 * (Math.abs(d[0]) + Math.abs(d[4]) + Math.abs(d[8]));
            IntStream.of(0, 4, 8).forEach(k -> d[k] += shift);
            if (d[0] < 0 || d[4] < 0 || d[8] < 0 || d[0] * d[4] < d[1] * d[1] || Matrix3.invert(d, inverse) < 0) {
                throw new InputException("is not positive semidefinite" + geometry.describe(cell)
                        + ". The order is xx, xy, yy in 2D, and xx, xy, xz, yy, yz, zz in 3D.");
            }
        });
        return true;
    }
}
