package org.miscible.casefile.medium;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.grids.Bedding;
import org.miscible.casefile.grids.GridRock;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.medium.Layers.Layer;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.formats.eclipse.grid.GridData;
import org.miscible.formats.text.Numbers;
import org.miscible.linalg.Matrix3;
import org.miscible.model.Fluid;
import org.miscible.model.field.CellField;
import org.miscible.model.field.Permeability;

/**
 * Reads permeabilities and hydraulic conductivities. A region's {@code permeability} or {@code conductivity} replaces the whole
 * tensor; its components replace only themselves. The same holds of [medium] over the files of an Eclipse grid.
 */
final class PermeabilityReader {
    /** About 100,000 darcies, or 1 m/s: more than the coarsest gravel has. */
    private static final double LARGEST_LIKELY_PERMEABILITY = 1e-7;

    /** In m/s. A larger number without a unit is more likely in m/d. */
    private static final double LARGEST_BARE_CONDUCTIVITY = 0.05;

    /** Dip is worth a warning if it leaves less than this share of the level permeability, in more than this share of the cells. */
    private static final double HINDERED = 0.9;

    private static final double MANY_CELLS = 0.05;

    /** The two ways to give each, the permeability first. */
    private static final List<Key> SCALAR = List.of(Keys.PERMEABILITY, Keys.CONDUCTIVITY);

    private static final List<List<Key>> DIAGONAL = List.of(
            List.of(Keys.PERMEABILITY_X, Keys.CONDUCTIVITY_X),
            List.of(Keys.PERMEABILITY_Y, Keys.CONDUCTIVITY_Y),
            List.of(Keys.PERMEABILITY_Z, Keys.CONDUCTIVITY_Z));
    private static final List<Key> OFF_DIAGONAL =
            List.of(Keys.PERMEABILITY_XY, Keys.PERMEABILITY_XZ, Keys.PERMEABILITY_YZ);

    private final Values values;
    private final Geometry geometry;
    private final Layers layers;
    private final Fluid fluid;
    private final int axes;
    private final Map<Layer, CellField> scalars = new HashMap<>();
    private final @Nullable GridRock rock;

    /** Whether any value came from a file. */
    private boolean listed;

    PermeabilityReader(Values values, Geometry geometry, Layers layers, Fluid fluid) {
        this.values = values;
        this.geometry = geometry;
        this.layers = layers;
        this.fluid = fluid;
        axes = geometry.mesh().axes();
        rock = GridRock.of(values, geometry).orElse(null);
    }

    Permeability read(boolean solvesFlow) {
        int errors = values.problems.count();
        List<CellField> diagonal = new ArrayList<>();
        for (int a = 0; a < 3; a++) {
            diagonal.add(a < axes ? diagonal(a, solvesFlow) : diagonal.get(0));
        }
        if (rock != null && errors == values.problems.count()) {
            diagonal = rock.withoutZeros(diagonal);
        }
        List<CellField> offDiagonal = new ArrayList<>();
        for (Key key : OFF_DIAGONAL) {
            offDiagonal.add(layers.overlay(
                    withScalar(List.of(key)),
                    (layer, used) -> layer.values().has(key) ? field(layer, key, used) : cell -> 0));
        }
        boolean full = layers.all.stream().anyMatch(layer -> layer.hasAny(OFF_DIAGONAL));
        Permeability permeability = new Permeability(diagonal, full ? offDiagonal : List.of());
        layers.all.forEach(this::checkKeys);
        if (solvesFlow && geometry.known() && errors == values.problems.count()) {
            checkTensor(permeability);
        }
        boolean alongLayers = isAlongLayers();
        if (!solvesFlow || geometry.level(0).pillars().isEmpty() || errors < values.problems.count()) {
            return permeability;
        }
        Bedding bedding = new Bedding(geometry);
        if (!alongLayers && !values.has(Keys.PERMEABILITY_AXES)) {
            checkDip(bedding.hindered(permeability, HINDERED));
        }
        boolean net = rock != null && rock.has("NTG");
        return alongLayers || net
                ? bedding.turn(permeability, alongLayers, rock == null ? cell -> 1 : rock.factor("NTG"))
                : permeability;
    }

    private boolean isAlongLayers() {
        Key key = Keys.PERMEABILITY_AXES;
        layers.giving(key).stream()
                .filter(section -> section != values)
                .forEach(section -> section.error(key, "holds for the whole mesh. Move it to [medium]."));
        if (geometry.level(0).pillars().isPresent()) {
            return values.word(key, rock != null && listed ? "layers" : "xyz").equals("layers");
        }
        if (values.has(key) && geometry.known()) {
            values.error(key, "is only for layers below mesh.top, and for Eclipse grids. Remove it.");
        }
        return false;
    }

    private void checkDip(BitSet hindered) {
        if (hindered.cardinality() > MANY_CELLS * geometry.mesh().activeCount()) {
            values.warning(
                    Keys.PERMEABILITY_AXES,
                    "is xyz by default. In " + hindered.cardinality() + " of "
                            + geometry.mesh().activeCount()
                            + " cells the layers dip so much that the low vertical permeability hinders the flow along them by"
                            + " over 10%. If the values are along and across the layers, add permeability_axes = layers under"
                            + " [medium]; else add permeability_axes = xyz.");
        }
    }

    private static List<Key> withScalar(List<Key> keys) {
        return Stream.concat(keys.stream(), SCALAR.stream()).toList();
    }

    private CellField diagonal(int axis, boolean solvesFlow) {
        List<Key> ways = DIAGONAL.get(axis);
        String keyword = GridData.PERMEABILITIES.get(axis);
        return layers.overlay(withScalar(ways), (layer, used) -> {
            Optional<Key> own = given(layer, ways);
            if (own.isPresent()) {
                return field(layer, own.get(), used);
            }
            boolean needed = layer.hasAny(SCALAR) || (solvesFlow && !used.isEmpty() && geometry.known());
            if (needed && rock != null && given(layer, SCALAR).isEmpty()) {
                if (rock.has(keyword)) {
                    listed = true;
                    return rock.permeability(ways.get(0), keyword, used);
                }
                if (GridData.PERMEABILITIES.stream().anyMatch(rock::has)) {
                    values.error(
                            ways.get(0),
                            "is missing, and the grid's files have no " + keyword + ". Add it under [medium], or add "
                                    + keyword + " to the grid's file"
                                    + (axis > 0
                                            ? ", as in COPY, then PERMX " + keyword + " /, then /, each on a line."
                                            : "."));
                    return cell -> 1;
                }
            }
            return !needed ? cell -> 1 : scalars.computeIfAbsent(layer, this::scalar);
        });
    }

    /** The way that a section gives, or else has misspelt. */
    private static Optional<Key> given(Layer layer, List<Key> ways) {
        return ways.stream()
                .filter(layer.values()::has)
                .findFirst()
                .or(() -> ways.stream().filter(layer.values()::mentions).findFirst());
    }

    /** Its values count wherever no later region gives a whole tensor of its own. */
    private CellField scalar(Layer layer) {
        Optional<Key> key = given(layer, SCALAR);
        if (key.isEmpty()) {
            reportMissing(layer.values());
            return cell -> 1;
        }
        BitSet used = (BitSet) layer.cells().clone();
        layers.all.subList(0, layers.all.indexOf(layer)).stream()
                .filter(other -> other.hasAny(SCALAR))
                .forEach(other -> used.andNot(other.cells()));
        return field(layer, key.get(), used);
    }

    private void reportMissing(Values medium) {
        List<Key> conductivities = Stream.concat(Stream.of(SCALAR), DIAGONAL.stream())
                .map(ways -> ways.get(1))
                .toList();
        boolean hydraulic = layers.all.stream().anyMatch(layer -> layer.hasAny(conductivities));
        Key key = SCALAR.get(hydraulic ? 1 : 0);
        List<String> lacking = DIAGONAL.subList(0, axes).stream()
                .filter(ways -> ways.stream().noneMatch(medium::mentions))
                .map(ways -> ways.get(hydraulic ? 1 : 0).name())
                .toList();
        String remedy = lacking.size() < axes
                ? "It holds along each axis that has no key of its own. Or give " + String.join(" and ", lacking) + "."
                : hydraulic
                        ? "It holds outside the regions."
                        : "Or give the hydraulic conductivity, as in conductivity = 10 m/d.";
        String files = rock == null ? "" : ", and neither the grid's file nor an INIT file beside it has PERMX";
        medium.error(key, "is missing" + files + ". Add it under [medium]. " + remedy);
    }

    /** In m². */
    private CellField field(Layer layer, Key key, BitSet used) {
        listed |= layer.values()
                .given(key)
                .flatMap(entry -> Call.named("file", entry.text()))
                .isPresent();
        if (key.dimension() == Dimension.VELOCITY) {
            CellField conductivity = layers.read(layer, key, "", used);
            return cell -> fluid.permeability(conductivity.at(cell));
        }
        String along = key.equals(Keys.PERMEABILITY) ? "x" : key.name().substring("permeability_".length());
        return layers.read(layer, key, "PERM" + along.toUpperCase(Locale.ROOT), used);
    }

    private void checkKeys(Layer layer) {
        Values section = layer.values();
        section.exclude(SCALAR.get(0), SCALAR.get(1));
        DIAGONAL.subList(0, axes).forEach(ways -> section.exclude(ways.get(0), ways.get(1)));
        SCALAR.stream()
                .filter(key -> section.has(key) && !scalars.containsKey(layer))
                .forEach(key -> section.warning(key, "has no effect, since every diagonal component is given."));
        String reason =
                axes == 1 ? "a column has only x." : "a 2D mesh has only x and y. In a vertical section, y is up.";
        Stream.concat(
                        DIAGONAL.stream().skip(axes).flatMap(List::stream),
                        OFF_DIAGONAL.stream().skip(axes * (axes - 1) / 2))
                .filter(section::has)
                .forEach(key -> section.error(key, reason));
    }

    private void checkTensor(Permeability permeability) {
        double[] k = new double[9];
        double[] inverse = new double[9];
        double largest = 0;
        int largestCell = 0;
        int largestAxis = 0;
        BitSet active = geometry.activeCells();
        for (int cell = active.nextSetBit(0); cell >= 0; cell = active.nextSetBit(cell + 1)) {
            permeability.at(cell, k);
            for (int a = 0; a < axes; a++) {
                if (k[4 * a] > largest) {
                    largest = k[4 * a];
                    largestCell = cell;
                    largestAxis = a;
                }
            }
            if (!permeability.offDiagonal().isEmpty()
                    && !(k[0] * k[4] > k[1] * k[1] && Matrix3.invert(k, inverse) > 0)) {
                Values section = layers.at(cell, OFF_DIAGONAL).values();
                section.error(
                        OFF_DIAGONAL.stream().filter(section::has).findFirst().orElse(Keys.PERMEABILITY_XY),
                        "the tensor is not positive definite" + geometry.describe(cell)
                                + ". Keep xy² below xx · yy, and so on.");
                return;
            }
        }
        double most = largest;
        List<Key> keys = withScalar(DIAGONAL.get(largestAxis));
        Layer layer = layers.at(largestCell, keys);
        given(layer, keys).ifPresent(key -> checkSize(layer.values(), key, most));
    }

    private void checkSize(Values section, Key key, double largest) {
        boolean huge = largest > LARGEST_LIKELY_PERMEABILITY;
        if (key.dimension() == Dimension.VELOCITY) {
            if (huge || Layers.bareNumber(section, key) > LARGEST_BARE_CONDUCTIVITY) {
                section.warning(
                        key,
                        "reaches " + Numbers.brief(largest / fluid.permeability(1)) + " m/s, more than "
                                + (huge ? "any rock" : "most gravel")
                                + ". If it is in metres a day, add m/d after the value, or unit = m/d after the file's name.");
            }
        } else if (huge) {
            section.warning(
                    key,
                    "reaches " + Numbers.brief(largest) + " m2, more than any rock. If it is in"
                            + " millidarcies, add mD after the value, or unit = mD to file(...). If it is in m/s, the key is "
                            + key.name().replace("permeability", "conductivity") + ".");
        }
    }
}
