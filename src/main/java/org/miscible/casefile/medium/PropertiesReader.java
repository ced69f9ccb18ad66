package org.miscible.casefile.medium;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.medium.Layers.Layer;
import org.miscible.model.Solute;
import org.miscible.model.chemistry.Isotherm;
import org.miscible.model.chemistry.Sorption;
import org.miscible.model.field.CellField;

/**
 * Reads what the rock does to one solute. Each key may come from another section.
 *
 * @param density the bulk density; zero where none is given
 */
record PropertiesReader(Values values, Geometry geometry, Layers layers, CellField porosity, CellField density) {
    private static final List<Key> LINEAR = List.of(Keys.RETARDATION, Keys.DISTRIBUTION);
    private static final List<Key> SORPTION = List.of(Keys.RETARDATION, Keys.DISTRIBUTION, Keys.ISOTHERM);
    private static final List<Key> DECAY = List.of(Keys.DECAY, Keys.HALF_LIFE);

    /** In m³/kg. A larger number without a unit is more likely in L/kg. */
    private static final double LARGEST_BARE_DISTRIBUTION = 0.01;

    Solute.Properties read() {
        CellField diffusion = layers.field(Keys.DIFFUSION, "");
        List<Isotherm> isotherms = new ArrayList<>(List.of(Isotherm.NONE));
        CellField choice = layers.giving(Keys.ISOTHERM).isEmpty()
                ? cell -> 0
                : layers.overlay(SORPTION, (layer, used) -> choose(layer, used, isotherms));
        CellField linear = retardation();
        CellField retardation = isotherms.size() == 1 ? linear : cell -> choice.at(cell) == 0 ? linear.at(cell) : 1;
        CellField dissolved = dissolvedDecay();
        CellField sorbed =
                layers.giving(Keys.DECAY_SORBED).isEmpty() ? dissolved : layers.field(Keys.DECAY_SORBED, dissolved);
        // Below 1, a retardation is the share of the pores that the solute can enter.
        CellField mean = sorbed.equals(dissolved)
                ? dissolved
                : cell -> sorbed.at(cell) + (dissolved.at(cell) - sorbed.at(cell)) / Math.max(1, retardation.at(cell));
        boolean nonlinear =
                isotherms.size() > 1 && geometry.activeCells().stream().anyMatch(cell -> choice.at(cell) > 0);
        Sorption sorption = nonlinear
                ? new Sorption(cell -> isotherms.get((int) choice.at(cell)), cell -> 1e-3 * density.at(cell), sorbed)
                : null;
        return new Solute.Properties(diffusion, retardation, mean, dissolved, sorption);
    }

    private CellField dissolvedDecay() {
        layers.all.forEach(layer -> layer.values().exclude(Keys.DECAY, Keys.HALF_LIFE));
        return layers.overlay(DECAY, (layer, used) -> {
            if (!layer.values().has(Keys.HALF_LIFE)) {
                return layers.read(layer, Keys.DECAY, "", used);
            }
            CellField halfLife = layers.read(layer, Keys.HALF_LIFE, "", used);
            return cell -> Math.log(2) / halfLife.at(cell);
        });
    }

    /** The place of a section's isotherm in a list, to which it is added; 0 for linear sorption. */
    private CellField choose(Layer layer, BitSet used, List<Isotherm> isotherms) {
        Values section = layer.values();
        Isotherm isotherm = section.has(Keys.ISOTHERM) ? IsothermReader.read(section) : Isotherm.NONE;
        if (isotherm.equals(Isotherm.NONE)) {
            return cell -> 0;
        }
        // A stored case has this default beside any isotherm.
        LINEAR.stream()
                .filter(key -> key.equals(Keys.DISTRIBUTION) || Layers.bareNumber(section, key) != 1)
                .forEach(key -> section.exclude(Keys.ISOTHERM, key));
        requireDensity(layer, Keys.ISOTHERM, used.stream());
        int place = isotherms.size();
        isotherms.add(isotherm);
        return cell -> place;
    }

    /** R, as given or as 1 + ρ_b K_d / φ. */
    private CellField retardation() {
        layers.all.forEach(layer -> layer.values().exclude(Keys.RETARDATION, Keys.DISTRIBUTION));
        return layers.overlay(
                LINEAR,
                (layer, used) -> layer.values().has(Keys.DISTRIBUTION)
                        ? sorbing(layer, used)
                        : layers.read(layer, Keys.RETARDATION, "", used));
    }

    private CellField sorbing(Layer layer, BitSet used) {
        int errors = values.problems.count();
        CellField distribution = layers.read(layer, Keys.DISTRIBUTION, "", used);
        if (errors == values.problems.count()) {
            requireDensity(layer, Keys.DISTRIBUTION, used.stream().filter(cell -> distribution.at(cell) > 0));
        }
        if (errors == values.problems.count()
                && Layers.bareNumber(layer.values(), Keys.DISTRIBUTION) > LARGEST_BARE_DISTRIBUTION) {
            layer.values()
                    .warning(Keys.DISTRIBUTION, "has no unit, so it is in m3/kg, which is 1000 L/kg. Add the unit.");
        }
        return cell -> 1 + density.at(cell) * distribution.at(cell) / porosity.at(cell);
    }

    private void requireDensity(Layer layer, Key key, IntStream cells) {
        boolean misspelt = Stream.of(values, layer.values())
                .anyMatch(section -> section.mentions(Keys.BULK_DENSITY) && !section.has(Keys.BULK_DENSITY));
        cells.filter(cell -> density.at(cell) == 0 && !misspelt).findFirst().ifPresent(cell -> {
            String where = layers.giving(Keys.BULK_DENSITY).isEmpty() ? "" : geometry.describe(cell);
            String remedy = ". Add it under [medium], as in bulk_density = 1.6 g/cm3.";
            layer.values().error(key, "needs a bulk_density" + where + remedy);
        });
    }
}
