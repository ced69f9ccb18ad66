package org.miscible.casefile.sections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.miscible.casefile.exchanges.GridCells;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.fields.Points;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.fem.CellMap;
import org.miscible.fem.Locator;
import org.miscible.fem.WellPath;
import org.miscible.formats.text.Numbers;
import org.miscible.linalg.Matrix3;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.Mesh;
import org.miscible.model.Medium;
import org.miscible.model.Probe;

/** Reads the [probe.NAME] sections. */
final class ProbeReader {
    /** Gauss's rule on 0 to 1. Along a line, a trilinear field is cubic. */
    private static final double[] GAUSS_POINTS = {0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)};

    private static final double[] GAUSS_WEIGHTS = {5.0 / 18, 8.0 / 18, 5.0 / 18};

    /** A screen with less than this share of its length in the rock gets a warning. */
    private static final double WHOLE = 0.999;

    /** A water table may end a screen anywhere in a cell, so the rule is used on so many parts of it. */
    private static final int PARTS_FOR_WATER_TABLE = 16;

    private final Mesh mesh;
    private final Medium medium;
    private final Points points;
    private final Geometry geometry;

    private ProbeReader(Geometry geometry, Medium medium) {
        this.geometry = geometry;
        mesh = geometry.mesh();
        this.medium = medium;
        points = new Points(geometry);
    }

    static Map<String, Probe> read(Values values, Geometry geometry, Medium medium) {
        ProbeReader reader = new ProbeReader(geometry, medium);
        Map<String, Probe> probes = new LinkedHashMap<>();
        for (String name : values.instances(Keys.PROBE).keySet()) {
            Values section = values.in(Keys.PROBE, name);
            section.exclude(section.has(Keys.PROBE_FROM) ? Keys.PROBE_FROM : Keys.PROBE_TO, Keys.PROBE_AT);
            List.of(Keys.PROBE_AT, Keys.PROBE_FROM, Keys.PROBE_TO)
                    .forEach(key -> section.exclude(key, Keys.PROBE_CELL));
            boolean screened = !section.has(Keys.PROBE_AT)
                    && (section.mentions(Keys.PROBE_FROM) || section.mentions(Keys.PROBE_TO));
            probes.put(
                    name,
                    section.mentions(Keys.PROBE_CELL)
                            ? reader.cells(section)
                            : screened ? reader.screen(section) : reader.point(section));
        }
        return probes;
    }

    private Probe point(Values section) {
        double[] at = section.list(Keys.PROBE_AT);
        if (!points.isPoint(section, Keys.PROBE_AT, at)) {
            return Probe.at(List.of());
        }
        List<Locator.Hit> hits = points.locator.find(Arrays.copyOf(at, 3));
        if (hits.isEmpty()) {
            section.error(Keys.PROBE_AT, points.outside());
        }
        return Probe.at(hits);
    }

    /** Each cell gives its mean, and weighs as much as a screen through its height. */
    private Probe cells(Values section) {
        List<Probe.Point> weighted = new ArrayList<>();
        CellMap map = new CellMap(mesh);
        new GridCells(geometry).read(section, Keys.PROBE_CELL).forEach((unrefined, parts) -> {
            double[] axis = WellPath.through(geometry.level(0), unrefined);
            double volume = 0;
            double conductance = 0;
            for (int cell : parts) {
                map.moveTo(cell);
                volume += map.volume();
                conductance += map.volume() * (mesh.dimension() == 2 ? 1 : across(cell, axis));
            }
            for (int cell : parts) {
                map.moveTo(cell);
                for (int q = 0; q < mesh.shape(cell).nodes(); q++) {
                    Locator.Hit hit = new Locator.Hit(cell, map.reference().values(q));
                    weighted.add(new Probe.Point(hit, map.weight(q) / volume * (conductance / volume)));
                }
            }
        });
        return new Probe(weighted, true);
    }

    private Probe screen(Values section) {
        double[] from = section.list(Keys.PROBE_FROM);
        double[] to = section.list(Keys.PROBE_TO);
        if (!points.isPoint(section, Keys.PROBE_FROM, from) || !points.isPoint(section, Keys.PROBE_TO, to)) {
            return Probe.at(List.of());
        }
        double[] start = Arrays.copyOf(from, 3);
        double[] end = Arrays.copyOf(to, 3);
        double[] extent = {end[0] - start[0], end[1] - start[1], end[2] - start[2]};
        if (VectorSpace.maxNorm(extent, 3) == 0) {
            section.error(Keys.PROBE_TO, "is the same point as from. For a point, use at.");
            return Probe.at(List.of());
        }
        List<WellPath.Stretch> stretches = new WellPath(mesh, points.locator).stretches(start, end);
        double inside = stretches.stream()
                .mapToDouble(stretch -> stretch.end() - stretch.start())
                .sum();
        if (stretches.isEmpty()) {
            section.error(Keys.PROBE_FROM, "the screen " + points.outside());
        } else if (inside < WHOLE) {
            section.warning(
                    Keys.PROBE_FROM,
                    "only " + Numbers.brief(100 * inside, 3)
                            + "% of the screen lies in active cells. The probe gives the mean over that part.");
        }
        return weighted(stretches, start, extent);
    }

    /** Where the screen runs along a face, the cells on both sides share its length. */
    private Probe weighted(List<WellPath.Stretch> stretches, double[] start, double[] extent) {
        List<Probe.Point> weighted = new ArrayList<>();
        double[] xyz = new double[3];
        int parts = mesh.blocks().isPresent() ? PARTS_FOR_WATER_TABLE : 1;
        for (WellPath.Stretch stretch : stretches) {
            double length = (stretch.end() - stretch.start()) / parts;
            for (int k = 0; k < parts * GAUSS_POINTS.length; k++) {
                int part = k / GAUSS_POINTS.length;
                int q = k % GAUSS_POINTS.length;
                double share = stretch.start() + (part + GAUSS_POINTS[q]) * length;
                Arrays.setAll(xyz, a -> start[a] + share * extent[a]);
                List<Locator.Hit> hits = points.locator.find(xyz);
                for (Locator.Hit hit : hits) {
                    double weight = GAUSS_WEIGHTS[q] * length / hits.size() * across(hit.cell(), extent);
                    weighted.add(new Probe.Point(hit, weight));
                }
            }
        }
        return new Probe(weighted);
    }

    /**
     * The permeability across a direction d, times a power of its length. In 3D that is the geometric mean in the plane
     * normal to it, √(det k · d·k⁻¹d).
     */
    private double across(int cell, double[] d) {
        double[] k = new double[9];
        medium.permeability().at(cell, k);
        if (mesh.dimension() == 2) {
            double[] normal = {-d[1], d[0]};
            return Matrix3.form(k, normal, 0, normal, 0, 2);
        }
        double[] inverse = new double[9];
        return Math.sqrt(Matrix3.invert(k, inverse) * Matrix3.form(inverse, d, 0, d, 0, 3));
    }
}
