package org.miscible.casefile.medium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.grids.GridRock;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.medium.Layers.Layer;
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

/** Reads the rock, and what it does to the solute. */
public final class MediumReader {
    private static final CellField ZERO = cell -> 0;

    /** In kg/m³: less than peat has. */
    private static final double LEAST_LIKELY_DENSITY = 20;

    private final Values values;
    private final Geometry geometry;
    private final Fluid fluid;
    private final Layers layers;
    private @Nullable CellField porosity;
    private @Nullable CellField bulkDensity;

    public MediumReader(Values values, Geometry geometry, Fluid fluid) {
        this.values = values;
        this.geometry = geometry;
        this.fluid = fluid;
        layers = new Layers(values, geometry);
    }

    public Medium medium(boolean solvesFlow) {
        Permeability permeability = new PermeabilityReader(values, geometry, layers, fluid).read(solvesFlow);
        CellField pores = net(porosity());
        CellField longitudinal = layers.field(Keys.LONGITUDINAL, "");
        CellField transverse = layers.field(Keys.TRANSVERSE, "");
        CellField vertical = vertical(transverse);
        // In a vertical section, Burnett and Frind's tensor has only the longitudinal and the vertical dispersivity.
        boolean section = vertical != null && geometry.mesh().axes() == 2;
        return new Medium(
                permeability,
                pores,
                longitudinal,
                vertical != null && section ? vertical : transverse,
                section ? null : vertical,
                diffusivity(),
                specificStorage(solvesFlow),
                immobile());
    }

    /** Null where it changes nothing. */
    private @Nullable CellField vertical(CellField transverse) {
        List<Values> giving = layers.giving(Keys.VERTICAL);
        if (giving.isEmpty()) {
            return null;
        }
        CellField vertical = layers.field(Keys.VERTICAL, transverse);
        int axes = geometry.mesh().axes();
        if (axes == 1 || (axes == 2 && fluid.gravity() == 0)) {
            String reason = axes == 1
                    ? "has no effect in a column, where nothing varies across the flow."
                    : "has no effect, since a 2D model without gravity is a plan. For a vertical section, add"
                            + " fluid.gravity, or give this value as transverse_dispersivity.";
            giving.forEach(section -> section.warning(Keys.VERTICAL, reason));
            return null;
        }
        if (!anyCell(cell -> vertical.at(cell) != transverse.at(cell))) {
            return null;
        }
        if (axes == 2 && anyCell(cell -> transverse.at(cell) > 0)) {
            layers.giving(Keys.TRANSVERSE).stream()
                    .filter(section -> section.has(Keys.VERTICAL) || values.has(Keys.VERTICAL))
                    .forEach(section -> section.warning(
                            Keys.TRANSVERSE,
                            "has no effect: in a vertical section, vertical_dispersivity is the one across the flow."));
        }
        return vertical;
    }

    /** Of each species, or without any of the one solute. Those with the same values get the same object. */
    public List<Solute.Properties> soluteProperties(List<String> species) {
        List<Solute.Properties> all = new ArrayList<>();
        for (String name : species.isEmpty() ? List.of("") : species) {
            Solute.Properties own =
                    new PropertiesReader(values, geometry, layers.of(name), porosity(), bulkDensity()).read();
            all.add(all.stream()
                    .filter(other -> geometry.known() && areAlike(own, other))
                    .findFirst()
                    .orElse(own));
        }
        return all;
    }

    private boolean areAlike(Solute.Properties one, Solute.Properties other) {
        return one.sorption() == null
                && other.sorption() == null
                && !anyCell(cell -> one.diffusion().at(cell)
                                != other.diffusion().at(cell)
                        || one.retardation().at(cell) != other.retardation().at(cell)
                        || one.decay().at(cell) != other.decay().at(cell)
                        || one.dissolvedDecay().at(cell)
                                != other.dissolvedDecay().at(cell));
    }

    /** Zero where none is given. */
    private CellField bulkDensity() {
        if (bulkDensity == null) {
            List<Values> dense = layers.giving(Keys.BULK_DENSITY);
            int errors = values.problems.count();
            bulkDensity = dense.isEmpty() ? ZERO : layers.field(Keys.BULK_DENSITY, ZERO);
            if (!dense.isEmpty() && geometry.known() && errors == values.problems.count()) {
                checkDensity(dense.get(0), bulkDensity);
            }
        }
        return bulkDensity;
    }

    private void checkDensity(Values dense, CellField density) {
        List<String> sorbing = List.of(Keys.DISTRIBUTION.name(), Keys.ISOTHERM.name());
        if (values.entries().stream()
                .noneMatch(entry -> entry.section() != Keys.PARAMETERS && sorbing.contains(entry.key()))) {
            dense.warning(Keys.BULK_DENSITY, "has no effect without distribution_coefficient or isotherm.");
            return;
        }
        geometry.activeCells().stream()
                .filter(cell -> density.at(cell) > 0 && density.at(cell) < LEAST_LIKELY_DENSITY)
                .findFirst()
                .ifPresent(cell -> layers.at(cell, List.of(Keys.BULK_DENSITY))
                        .values()
                        .warning(
                                Keys.BULK_DENSITY,
                                "is only " + Numbers.brief(density.at(cell))
                                        + " kg/m3, less than any rock. If it is in g/cm3, add that unit."));
    }

    private Medium.@Nullable Immobile immobile() {
        List<Values> giving = layers.giving(Keys.IMMOBILE_POROSITY);
        List<Values> trading = layers.giving(Keys.EXCHANGE);
        int errors = values.problems.count();
        CellField pores = giving.isEmpty() ? ZERO : layers.field(Keys.IMMOBILE_POROSITY, ZERO);
        CellField exchange = trading.isEmpty() ? ZERO : layers.field(Keys.EXCHANGE, cell -> Double.NaN);
        if (giving.isEmpty()
                || !geometry.known()
                || errors < values.problems.count()
                || !anyCell(cell -> pores.at(cell) > 0)) {
            if (giving.isEmpty() && !trading.isEmpty()) {
                trading.get(0).warning(Keys.EXCHANGE, "has no effect without immobile_porosity.");
            }
            return null;
        }
        if (!values.mentions(Keys.EXCHANGE)) {
            refuseAt(
                    cell -> pores.at(cell) > 0 && (trading.isEmpty() || Double.isNaN(exchange.at(cell))),
                    "needs the rate at which those pores trade solute",
                    ". Add it beside this, as in exchange = 0.05 1/d.");
        }
        refuseAt(
                cell -> pores.at(cell) + porosity().at(cell) > 1 + 1e-12,
                "and porosity add up to more than 1",
                ". porosity is that of the flowing water alone.");
        return new Medium.Immobile(net(pores), net(cell -> pores.at(cell) > 0 ? exchange.at(cell) : 0));
    }

    private void refuseAt(IntPredicate test, String fault, String remedy) {
        geometry.activeCells().stream()
                .filter(test)
                .findFirst()
                .ifPresent(cell -> layers.at(cell, List.of(Keys.IMMOBILE_POROSITY))
                        .values()
                        .error(Keys.IMMOBILE_POROSITY, fault + geometry.describe(cell) + remedy));
    }

    /** With an Eclipse grid's NTG and MULTPV. */
    private CellField net(CellField gross) {
        return GridRock.of(values, geometry).map(rock -> rock.net(gross)).orElse(gross);
    }

    /** Of the rock that holds fluid, before an Eclipse grid's NTG and MULTPV. */
    private CellField porosity() {
        if (porosity == null) {
            GridRock rock = GridRock.of(values, geometry).orElse(null);
            porosity = layers.overlay(
                    List.of(Keys.POROSITY),
                    (layer, used) ->
                            rock != null && rock.has("PORO") && !layer.values().mentions(Keys.POROSITY)
                                    ? rock.porosity(used)
                                    : layers.read(layer, Keys.POROSITY, "PORO", used));
        }
        return porosity;
    }

    private boolean anyCell(IntPredicate test) {
        return geometry.activeCells().stream().anyMatch(test);
    }

    private @Nullable CellField specificStorage(boolean solvesFlow) {
        List<Values> giving = layers.giving(Keys.SPECIFIC_STORAGE);
        if (giving.isEmpty()) {
            return null;
        }
        CellField storage = layers.field(Keys.SPECIFIC_STORAGE, ZERO);
        if (!anyCell(cell -> storage.at(cell) > 0)) {
            return null;
        }
        if (!solvesFlow) {
            giving.get(0)
                    .warning(
                            Keys.SPECIFIC_STORAGE,
                            values.mentions(Keys.MODFLOW)
                                    ? "has no effect: storage comes from flow.modflow."
                                    : "has no effect when transport.velocity is prescribed.");
            return null;
        }
        return storage;
    }

    private List<NodalField> diffusivity() {
        int dimension = geometry.mesh().dimension();
        int components = dimension * (dimension + 1) / 2;
        int stated = geometry.mesh().isColumn() ? 1 : components;
        List<Layer> given = layers.all.stream()
                .filter(layer -> layer.values().has(Keys.DIFFUSIVITY) && geometry.known())
                .toList();
        List<List<PointFunction>> tensors = given.stream()
                .map(layer -> layer.values().formulas(Keys.DIFFUSIVITY, geometry.axes(), stated))
                .toList();
        List<NodalField> fields = IntStream.range(0, given.isEmpty() ? 0 : components)
                .<NodalField>mapToObj(component -> (cell, node, corners) -> {
                    for (int k = 0; k < given.size() && component < stated; k++) {
                        if (given.get(k).cells().get(cell)) {
                            return tensors.get(k).get(component).at(corners, 3 * node, 0);
                        }
                    }
                    return 0;
                })
                .toList();
        if (!given.isEmpty()) {
            given.get(0).values().read(Keys.DIFFUSIVITY, true, entry -> requireSemidefinite(fields));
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
