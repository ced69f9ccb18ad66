package org.miscible.casefile.sections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Range;
import org.miscible.fem.Locator;
import org.miscible.fem.WellIndex;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.Mesh;
import org.miscible.model.Well;
import org.miscible.model.field.Permeability;
import org.miscible.model.field.PointFunction;

/** Reads the [well.NAME] and [probe.NAME] sections, and finds their cells. */
final class WellReader {
    /** A well is first cut into 2 to this power of pieces, and each is halved until it lies in one cell. */
    private static final int FIRST_HALVINGS = 10;

    private static final int LAST_HALVINGS = 44;

    /** A cell that holds less than this share of a well's length is only touched by it. */
    private static final double TOUCHED = 1e-7;

    private final Values values;
    private final Geometry geometry;
    private final Mesh mesh;
    private final Locator locator;

    WellReader(Values values, Geometry geometry) {
        this.values = values;
        this.geometry = geometry;
        mesh = geometry.mesh();
        locator = new Locator(mesh);
    }

    Map<String, List<Locator.Hit>> probes() {
        Map<String, List<Locator.Hit>> probes = new LinkedHashMap<>();
        for (String name : values.instances(Section.PROBE).keySet()) {
            Values section = values.in(Section.PROBE, name);
            double[] at = section.list(Keys.PROBE_AT);
            if (isPoint(section, Keys.PROBE_AT, at)) {
                List<Locator.Hit> hits = locator.find(Arrays.copyOf(at, 3));
                probes.put(name, hits);
                if (hits.isEmpty()) {
                    section.error(Keys.PROBE_AT, outside());
                }
            }
        }
        return probes;
    }

    private boolean isPoint(Values section, Key key, double[] point) {
        if (point.length != mesh.dimension() && point.length > 0 && geometry.known()) {
            section.error(key, "needs " + mesh.dimension() + " coordinates, not " + point.length + ".");
        }
        return point.length == mesh.dimension() && geometry.known();
    }

    private String outside() {
        return "lies in no active cell. The mesh spans "
                + IntStream.range(0, mesh.dimension())
                        .mapToObj(a -> Numbers.brief(mesh.extent(a, 0)) + " to " + Numbers.brief(mesh.extent(a, 1)))
                        .collect(Collectors.joining(", "))
                + " m.";
    }

    /** {@code unstated} is the concentration that a well injects if it gives none. */
    List<Well> wells(Permeability permeability, String variables, Range concentrations, double unstated) {
        List<Well> wells = new ArrayList<>();
        for (String name : values.instances(Section.WELL).keySet()) {
            Values section = values.in(Section.WELL, name);
            section.exclude(Keys.WELL_RATE, Keys.WELL_PRESSURE);
            section.exclude(Keys.WELL_AT, Keys.WELL_FROM);
            section.exclude(Keys.WELL_AT, Keys.WELL_TO);
            boolean byPressure = section.mentions(Keys.WELL_PRESSURE);
            wells.add(new Well(
                    name,
                    completions(section, permeability, byPressure),
                    byPressure,
                    section.formula(byPressure ? Keys.WELL_PRESSURE : Keys.WELL_RATE, variables, Range.FINITE),
                    section.has(Keys.WELL_CONCENTRATION)
                            ? section.formula(Keys.WELL_CONCENTRATION, variables, concentrations)
                            : new PointFunction.Constant(section.number(Keys.WELL_CONCENTRATION, unstated)),
                    section.formula(Keys.WELL_OPEN, variables, Range.SWITCH)));
        }
        return wells;
    }

    private List<Well.Completion> completions(Values section, Permeability permeability, boolean byPressure) {
        int errors = values.problems.count();
        double radius = section.number(Keys.WELL_RADIUS);
        Key key = section.mentions(Keys.WELL_FROM) || section.mentions(Keys.WELL_TO) ? Keys.WELL_FROM : Keys.WELL_AT;
        Map<Integer, double[]> pieces = pieces(section, key);
        if (pieces.isEmpty() && geometry.known() && errors == values.problems.count()) {
            section.error(key, outside());
        }
        WellIndex indices = new WellIndex(mesh);
        double[] tensor = new double[9];
        double[] xyz = new double[3 * mesh.shape().nodes()];
        List<Well.Completion> completions = new ArrayList<>();
        for (Map.Entry<Integer, double[]> piece : pieces.entrySet()) {
            int cell = piece.getKey();
            permeability.at(cell, tensor);
            mesh.centre(cell, xyz);
            WellIndex.Index index = indices.of(cell, piece.getValue(), tensor, radius);
            if (byPressure && radius > 0.95 * index.radius() && errors == values.problems.count()) {
                section.error(
                        Keys.WELL_RADIUS,
                        "must be below the equivalent radius, " + Numbers.brief(index.radius(), 3) + " m"
                                + geometry.describe(cell) + ". Use a smaller radius or larger cells.");
            }
            completions.add(new Well.Completion(cell, index.value(), xyz[mesh.dimension() - 1]));
        }
        return completions;
    }

    /** For each cell that the well is open to, the extent of the well within it. */
    private Map<Integer, double[]> pieces(Values section, Key key) {
        double[] from = section.list(key);
        if (key.equals(Keys.WELL_FROM)) {
            double[] to = section.list(Keys.WELL_TO);
            boolean points = isPoint(section, key, from) && isPoint(section, Keys.WELL_TO, to);
            if (points && Arrays.equals(from, to)) {
                section.error(Keys.WELL_TO, "is the same point as from. For a point, use at.");
            }
            return points ? along(Arrays.copyOf(from, 3), Arrays.copyOf(to, 3)) : Map.of();
        }
        if (from.length == 2 && mesh.dimension() == 3 && geometry.known()) {
            return along(
                    new double[] {from[0], from[1], mesh.extent(2, 0)},
                    new double[] {from[0], from[1], mesh.extent(2, 1)});
        }
        int cell = isPoint(section, key, from) ? cellAt(Arrays.copyOf(from, 3)) : -1;
        if (cell < 0) {
            return Map.of();
        }
        double[] xyz = new double[3 * mesh.shape().nodes()];
        mesh.corners(cell, xyz);
        double[] heights = IntStream.range(0, xyz.length / 3)
                .mapToDouble(i -> xyz[3 * i + 2])
                .sorted()
                .toArray();
        return Map.of(cell, new double[] {
            0, 0, mesh.dimension() == 2 ? mesh.thickness() : heights[heights.length - 1] - heights[0]
        });
    }

    /** Of the cells that share a point, the one whose centre has the largest x, then y, then z. Or -1. */
    private int cellAt(double[] point) {
        return locator.find(point).stream()
                .map(Locator.Hit::cell)
                .max(Comparator.comparing(this::centre, Arrays::compare))
                .orElse(-1);
    }

    private double[] centre(int cell) {
        double[] xyz = new double[3 * mesh.shape().nodes()];
        mesh.centre(cell, xyz);
        // Rounded, so that cells of one column tie.
        return IntStream.range(0, 3)
                .mapToDouble(a -> (float) (xyz[a] - mesh.extent(a, 0)))
                .toArray();
    }

    private Map<Integer, double[]> along(double[] from, double[] to) {
        double[] extent = {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
        DoubleFunction<Integer> cellAt =
                t -> cellAt(new double[] {from[0] + t * extent[0], from[1] + t * extent[1], from[2] + t * extent[2]});
        Map<Integer, Double> shares = new TreeMap<>();
        halve(cellAt, 0, cellAt.apply(0), 1, cellAt.apply(1), 0, shares);
        Map<Integer, double[]> pieces = new TreeMap<>();
        shares.forEach((cell, share) -> {
            if (cell >= 0 && share > TOUCHED) {
                // In 2D a segment is a row of wells through the thickness, weighted by the length in each cell.
                pieces.put(
                        cell,
                        mesh.dimension() == 3
                                ? Arrays.stream(extent)
                                        .map(length -> share * length)
                                        .toArray()
                                : new double[] {0, 0, mesh.thickness() * share / Collections.max(insideShares(shares))
                                });
            }
        });
        return pieces;
    }

    private static List<Double> insideShares(Map<Integer, Double> shares) {
        return shares.entrySet().stream()
                .filter(entry -> entry.getKey() >= 0)
                .map(Map.Entry::getValue)
                .toList();
    }

    private static void halve(
            DoubleFunction<Integer> cellAt,
            double from,
            int first,
            double to,
            int last,
            int depth,
            Map<Integer, Double> shares) {
        if (depth == LAST_HALVINGS || (first == last && (first >= 0 || depth >= FIRST_HALVINGS))) {
            shares.merge(first, to - from, Double::sum);
            return;
        }
        double middle = (from + to) / 2;
        int between = cellAt.apply(middle);
        halve(cellAt, from, first, middle, between, depth + 1, shares);
        halve(cellAt, middle, between, to, last, depth + 1, shares);
    }
}
