package org.miscible.casefile.medium;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.miscible.casefile.fields.Fields;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.SpeciesKeys;
import org.miscible.casefile.keys.Values;
import org.miscible.formats.text.Numbers;
import org.miscible.model.field.CellField;

/** [medium], the [layer.NAME] sections that override it, and the [region.NAME] sections that override both. Of two regions, the later wins. */
final class Layers {
    /** A section, and the cells that it speaks for. */
    record Layer(Values values, BitSet cells) {
        boolean hasAny(List<Key> keys) {
            return keys.stream().anyMatch(values::has);
        }
    }

    /** The last region first, and [medium] last. */
    final List<Layer> all = new ArrayList<>();

    private final Values values;
    private final Geometry geometry;

    Layers(Values values, Geometry geometry) {
        this.values = values;
        this.geometry = geometry;
        all.add(new Layer(values, geometry.activeCells()));
        for (String name : values.instances(Keys.LAYER).keySet()) {
            BitSet cells = geometry.activeCells();
            cells.and(geometry.cellsOfLayer(name));
            all.add(0, new Layer(values.in(Keys.LAYER, name), cells));
        }
        values.instances(Keys.REGION)
                .forEach((name, origin) -> all.add(0, region(values.in(Keys.REGION, name), name, origin)));
    }

    private Layers(Layers plain, String species) {
        values = plain.values;
        geometry = plain.geometry;
        plain.all.forEach(layer -> all.add(new Layer(layer.values.of(species, false), layer.cells)));
        all.add(all.size() - 1, new Layer(values.in(SpeciesKeys.SPECIES, species), geometry.activeCells()));
        all.addAll(plain.all);
    }

    /** The sections that name a species come first, with its own after the regions and layers. */
    Layers of(String species) {
        return species.isEmpty() ? this : new Layers(this, species);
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

    /** The sections that give a key. */
    List<Values> giving(Key key) {
        return all.stream()
                .map(Layer::values)
                .filter(section -> section.has(key))
                .toList();
    }

    /** The layer that {@link #overlay} takes a cell's value from. */
    Layer at(int cell, List<Key> keys) {
        return all.stream()
                .filter(layer -> layer.cells.get(cell) && layer.hasAny(keys))
                .findFirst()
                .orElse(all.get(all.size() - 1));
    }

    /** A key's value if it is written as a number without a unit, and otherwise NaN. */
    static double bareNumber(Values section, Key key) {
        return Numbers.parse(section.given(key).map(Entry::text).orElse("")).orElse(Double.NaN);
    }

    CellField read(Layer layer, Key key, String eclipseKeyword, BitSet used) {
        return new Fields(layer.values, geometry).cells(key, eclipseKeyword, used);
    }

    CellField field(Key key, String eclipseKeyword) {
        return overlay(List.of(key), (layer, used) -> read(layer, key, eclipseKeyword, used));
    }

    /** The same for a key without a default of its own. */
    CellField field(Key key, CellField elsewhere) {
        return overlay(List.of(key), (layer, used) -> layer.values.has(key) ? read(layer, key, "", used) : elsewhere);
    }

    /** In each cell, the field of the first layer that holds the cell and has any of the keys, or else of [medium]. */
    CellField overlay(List<Key> keys, BiFunction<Layer, BitSet, CellField> reader) {
        BitSet left = geometry.activeCells();
        double[] field = new double[all.size() > 1 ? geometry.mesh().cellCount() : 0];
        for (Layer layer : all) {
            boolean base = layer.values == values;
            if (base || layer.hasAny(keys)) {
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
}
