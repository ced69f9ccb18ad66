package org.miscible.casefile.exchanges;

import static org.miscible.casefile.keys.Key.Kind.FIELD;
import static org.miscible.casefile.keys.Key.Kind.SCHEDULE;
import static org.miscible.casefile.syntax.Range.FINITE;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.miscible.casefile.fields.Fields;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.fem.CellMap;
import org.miscible.mesh.Mesh;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.exchange.SourceZone;
import org.miscible.model.field.PointFunction;

/** [source.NAME]: cells that are held at a concentration, or loaded with solute at a rate. */
public final class SourceZones {
    public static final Section SECTION = new Section(
            "source.NAME", "A [source zone](../how-to/source-zones.md): cells that give solute, and no water.");

    private static final Key WHERE = SECTION.key(
                    "where", FIELD, Keys.WHERE.dimension(), FINITE, "(the Gmsh region of that name)")
            .means("The zone consists of the active cells where this is not 0.");
    private static final Key CELL = SECTION.key("cell", Key.Kind.TEXT, Dimension.NUMBER, FINITE, "")
            .means("The zone's cells, in place of `where`, written as for a probe.");
    public static final Key CONCENTRATION = SECTION.key("concentration", SCHEDULE, Dimension.CONCENTRATION, FINITE, "")
            .means("The concentration at which the zone is held. It gives or takes whatever solute that needs.");
    public static final Key RATE = SECTION.key("rate", SCHEDULE, Dimension.SOLUTE_RATE, FINITE, "")
            .means(
                    "The total rate at which solute is added, in place of `concentration`. It is spread evenly over the zone's volume. A negative rate removes solute.");
    private static final Key OPEN = SECTION.key("open", SCHEDULE, Dimension.NUMBER, Range.SWITCH, "1")
            .means("0 turns the zone off. Its cells keep their solute, and are then like any others.");

    static final ExchangeKind KIND = new ExchangeKind(SECTION, site -> new SourceZones(site).zones());

    private final Site site;
    private final Geometry geometry;
    private final List<SourceZone.Held> held = new ArrayList<>();

    private SourceZones(Site site) {
        this.site = site;
        geometry = site.geometry();
    }

    /** A zone does nothing to the species that it leaves out. */
    private List<SourceZone> zones() {
        Predicate<Values> acts = section -> section.mentions(CONCENTRATION) || section.mentions(RATE);
        return site.values().instances(SECTION).keySet().stream()
                .filter(name -> acts.test(section(name))
                        || section(name).bySpecies().stream().noneMatch(acts))
                .map(name -> read(SECTION.word + "." + name, section(name)))
                .toList();
    }

    private Values section(String name) {
        return site.values().in(SECTION, name);
    }

    private SourceZone read(String name, Values section) {
        BitSet cells = cells(name, section);
        PointFunction open = section.formula(OPEN, site.time(), Range.SWITCH);
        section.exclude(CONCENTRATION, RATE);
        if (section.mentions(RATE)) {
            PointFunction rate = section.formula(RATE, site.time(), FINITE);
            return new SourceZone.Loaded(name, cells, volume(cells), rate, open);
        }
        if (!section.mentions(CONCENTRATION)) {
            section.problems.error(
                    origin(name),
                    "[" + name
                            + "] needs a key concentration, to hold it at that, or a key rate, to add solute to it.");
            return new SourceZone.Held(name, cells, PointFunction.Constant.ZERO, open);
        }
        PointFunction concentration = section.formula(CONCENTRATION, site.time(), site.concentrations());
        SourceZone.Held zone = new SourceZone.Held(name, cells, concentration, open);
        held.forEach(earlier -> checkApart(earlier, zone, section));
        held.add(zone);
        return zone;
    }

    private static String instance(String name) {
        return name.substring(SECTION.word.length() + 1);
    }

    private String origin(String name) {
        return String.valueOf(site.values().instances(SECTION).get(instance(name)));
    }

    /** Empty after an error. */
    private BitSet cells(String name, Values section) {
        int errors = section.problems.count();
        section.exclude(WHERE, CELL);
        if (section.mentions(CELL)) {
            BitSet listed = new BitSet();
            new GridCells(geometry).read(section, CELL).values().forEach(parts -> parts.forEach(listed::set));
            return listed;
        }
        BitSet cells = section.mentions(WHERE) ? new Fields(section, geometry).where(WHERE, "") : ofGroup(name);
        if (!geometry.known() || errors != section.problems.count()) {
            return new BitSet();
        }
        if (cells.isEmpty() && section.mentions(WHERE)) {
            section.error(
                    WHERE, "holds no active cell's centre. Check its coordinates, widen it, or use smaller cells.");
        } else if (cells.isEmpty()) {
            section.problems.error(origin(name), "[" + name + "] has no active cell. Check mesh.active.");
        }
        return cells;
    }

    private BitSet ofGroup(String name) {
        BitSet cells = geometry.activeCells();
        BitSet group = geometry.cellsOf(instance(name));
        if (group.isEmpty() && geometry.known()) {
            Set<String> regions = geometry.regions();
            String others = regions.isEmpty() ? "." : ", or the name of one of the mesh's regions: " + regions;
            site.values().problems.error(origin(name), "[" + name + "] needs a key where" + others);
        } else if (geometry.names() != null) {
            geometry.names()
                    .doubtsOfRegion(instance(name))
                    .forEach(doubt -> site.values().problems.warning(origin(name), doubt));
        }
        cells.and(group);
        return cells;
    }

    private double volume(BitSet cells) {
        CellMap map = new CellMap(geometry.mesh());
        double volume = 0;
        for (int cell = cells.nextSetBit(0); cell >= 0; cell = cells.nextSetBit(cell + 1)) {
            map.moveTo(cell);
            volume += map.volume();
        }
        return volume;
    }

    private void checkApart(SourceZone earlier, SourceZone zone, Values section) {
        BitSet shared = (BitSet) zone.cells().clone();
        shared.and(earlier.cells());
        if (!shared.isEmpty()) {
            section.problems.error(
                    origin(zone.name()),
                    "[" + zone.name() + "] overlaps [" + earlier.name() + "]" + geometry.describe(shared.nextSetBit(0))
                            + ", and a cell can be held by only one zone. Keep them apart, or make them one zone whose"
                            + " concentration is a schedule.");
        }
    }

    /** Warns of held zones that touch a boundary which is held at another concentration. */
    static void checkBoundaries(Site site, Exchanges exchanges) {
        SourceZones reader = new SourceZones(site);
        for (SourceZone.Held zone : exchanges.of(SourceZone.Held.class)) {
            zone.cells().stream()
                    .filter(cell -> reader.meetsOtherValue(zone, cell, exchanges))
                    .findFirst()
                    .ifPresent(cell -> site.values()
                            .problems
                            .warning(
                                    reader.origin(zone.name()),
                                    "[" + zone.name() + "] touches a boundary with a fixed concentration"
                                            + site.geometry().describe(cell)
                                            + ". Where the two values differ, the solute that passes between them grows"
                                            + " without limit as the mesh is refined, and counts as the zone's."
                                            + " Give the boundary inflow_concentration instead."));
        }
    }

    private boolean meetsOtherValue(SourceZone.Held zone, int cell, Exchanges exchanges) {
        Mesh mesh = geometry.mesh();
        return IntStream.range(0, mesh.connectionsOfCell())
                .map(connection -> mesh.neighbour(cell, connection))
                .filter(neighbour -> neighbour < 0)
                .mapToObj(neighbour -> exchanges.on(~neighbour).concentration())
                .anyMatch(fixed -> fixed != null && !fixed.equals(zone.concentration()));
    }
}
