package org.miscible.casefile.exchanges;

import static org.miscible.casefile.keys.Key.Kind.LIST;
import static org.miscible.casefile.keys.Key.Kind.NUMBER;
import static org.miscible.casefile.keys.Key.Kind.SCHEDULE;
import static org.miscible.casefile.syntax.Range.FINITE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.fields.Points;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.fem.WellIndex;
import org.miscible.fem.WellPath;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.Mesh;
import org.miscible.model.exchange.Well;
import org.miscible.model.field.PointFunction;

/** [well.NAME]: a bore at a given rate or pressure. */
final class Wells {
    private static final Section SECTION =
            new Section("well.NAME", "A [well](../how-to/wells.md) that injects or pumps.");

    private static final Key AT = SECTION.key("at", LIST, Dimension.LENGTH, FINITE, "")
            .means("The position of the well. In 3D, x and y alone give a vertical well through every layer.");
    private static final Key FROM = SECTION.key("from", LIST, Dimension.LENGTH, FINITE, "")
            .means("One end of a straight well, in place of `at`.");
    private static final Key TO =
            SECTION.key("to", LIST, Dimension.LENGTH, FINITE, "").means("The other end of that well.");
    private static final Key RATE = SECTION.key("rate", SCHEDULE, Dimension.VOLUME_RATE, FINITE, "")
            .means("The volume rate: positive to inject, and negative to pump.");
    private static final Key PRESSURE = SECTION.key("pressure", SCHEDULE, Dimension.PRESSURE, FINITE, "")
            .means(
                    "The bottom-hole pressure, in place of `rate`. It applies at the centre height of the lowest open cell.");
    private static final Key OPEN = SECTION.key("open", SCHEDULE, Dimension.NUMBER, Range.SWITCH, "1")
            .means("0 seals the well. An open well lets fluid pass between layers, even at a rate of 0.");
    private static final Key RADIUS = SECTION.key("radius", NUMBER, Dimension.LENGTH, Range.POSITIVE, "0.1 m")
            .means("The radius of the bore.");
    private static final Key CONCENTRATION = SECTION.key(
                    "concentration", SCHEDULE, Dimension.CONCENTRATION, FINITE, "(0, or the bound nearest to it)")
            .means("The concentration of the injected fluid.");

    static final ExchangeKind KIND =
            new ExchangeKind(SECTION, site -> site.values().each(SECTION, new Wells(site)::read));

    private final Site site;
    private final Geometry geometry;
    private final Mesh mesh;
    private final Points points;
    private final WellPath path;

    private Wells(Site site) {
        this.site = site;
        geometry = site.geometry();
        mesh = geometry.mesh();
        points = new Points(geometry);
        path = new WellPath(mesh, points.locator);
    }

    private Well read(String name, Values section) {
        section.exclude(RATE, PRESSURE);
        section.exclude(AT, FROM);
        section.exclude(AT, TO);
        boolean byPressure = section.mentions(PRESSURE);
        List<Well.Completion> completions = completions(section, byPressure);
        PointFunction control = section.formula(byPressure ? PRESSURE : RATE, site.time(), FINITE);
        PointFunction injected = section.has(CONCENTRATION)
                ? section.formula(CONCENTRATION, site.time(), site.concentrations())
                : new PointFunction.Constant(section.number(CONCENTRATION, site.clean()));
        PointFunction open = section.formula(OPEN, site.time(), Range.SWITCH);
        return new Well(name, completions, byPressure, control, injected, open);
    }

    private List<Well.Completion> completions(Values section, boolean byPressure) {
        int errors = section.problems.count();
        double radius = section.number(RADIUS);
        Key key = section.mentions(FROM) || section.mentions(TO) ? FROM : AT;
        Map<Integer, double[]> pieces = pieces(section, key);
        if (pieces.isEmpty() && geometry.known() && errors == section.problems.count()) {
            section.error(key, points.outside());
        }
        WellIndex indices = new WellIndex(mesh);
        double[] tensor = new double[9];
        double[] xyz = new double[3 * mesh.shape().nodes()];
        List<Well.Completion> completions = new ArrayList<>();
        for (Map.Entry<Integer, double[]> piece : pieces.entrySet()) {
            int cell = piece.getKey();
            site.medium().permeability().at(cell, tensor);
            mesh.centre(cell, xyz);
            WellIndex.Index index = indices.of(cell, piece.getValue(), tensor, radius);
            if (byPressure && radius > 0.95 * index.radius() && errors == section.problems.count()) {
                String limit = Numbers.brief(index.radius(), 3) + " m" + geometry.describe(cell);
                section.error(
                        RADIUS,
                        "must be below the equivalent radius, " + limit + ". Use a smaller radius or larger cells.");
            }
            completions.add(new Well.Completion(cell, index.value(), xyz[mesh.up()]));
        }
        return completions;
    }

    /** For each cell that the well is open to, the extent of the well within it. */
    private Map<Integer, double[]> pieces(Values section, Key key) {
        double[] from = section.list(key);
        if (key.equals(FROM)) {
            double[] to = section.list(TO);
            boolean ends = points.isPoint(section, key, from) && points.isPoint(section, TO, to);
            if (ends && Arrays.equals(from, to)) {
                section.error(TO, "is the same point as from. For a point, use at.");
            }
            return ends ? path.along(Arrays.copyOf(from, 3), Arrays.copyOf(to, 3)) : Map.of();
        }
        if (from.length == 2 && mesh.dimension() == 3 && geometry.known()) {
            double[] bottom = {from[0], from[1], mesh.extent(2, 0)};
            return path.along(bottom, new double[] {from[0], from[1], mesh.extent(2, 1)});
        }
        return points.isPoint(section, key, from) ? path.at(Arrays.copyOf(from, 3)) : Map.of();
    }
}
