package org.miscible.casefile.sections;

import java.util.List;
import org.miscible.casefile.fields.Fields;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.SpeciesKeys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.CaseUnits;
import org.miscible.casefile.syntax.Range;
import org.miscible.formats.modflow.ModflowModel;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.PillarGrid;
import org.miscible.model.ConcentrationUnit;
import org.miscible.model.Solute;
import org.miscible.model.field.NodalField;
import org.miscible.model.field.WetPart;
import org.miscible.model.settings.BoundsMethod;
import org.miscible.model.settings.Scheme;
import org.miscible.model.settings.SolverChoice;
import org.miscible.model.settings.Tolerance;
import org.miscible.model.settings.TransportSettings;

/** Reads [transport]. */
final class TransportReader {
    /** {@code concentrations} is what initial, boundary and well values may be. */
    record Bounded(Solute solute, Range concentrations) {}

    private TransportReader() {}

    /** Comes before any formula is read. */
    static CaseUnits units(Values values) {
        if (!values.has(Keys.UNIT)) {
            return CaseUnits.PLAIN;
        }
        return values.read(Keys.UNIT, CaseUnits.of("mg/L"), entry -> {
            CaseUnits units = CaseUnits.of(Call.unquote(entry.text()));
            values.note(entry, units.describe(), null);
            return units;
        });
    }

    static TransportSettings read(Values values, Geometry geometry) {
        Scheme scheme = scheme(values, geometry);
        boolean continuous = scheme.kind() != Scheme.Kind.DG;
        BoundsMethod bounds =
                Values.constantOf(BoundsMethod.class, values.word(Keys.BOUNDS, continuous ? "vi" : "vi-conservative"));
        if (continuous && bounds == BoundsMethod.VI_CONSERVATIVE) {
            values.error(
                    Keys.BOUNDS,
                    "vi-conservative corrects the fluxes between cells, which only scheme = dg has. Use vi, or dg.");
        }
        if (geometry.modflow() != null && continuous) {
            values.error(
                    Keys.SCHEME,
                    "a continuous scheme joins cells at the corners that they share, but MODFLOW's cells lie in steps. Use dg.");
        } else if (!geometry.mesh().isConforming() && continuous) {
            values.error(
                    Keys.SCHEME,
                    "a continuous scheme joins cells at the corners that they share, but this grid has faults, gaps or sealed faces. Use dg.");
        }
        SolverChoice solver = Values.constantOf(SolverChoice.class, values.word(Keys.SOLVER));
        Tolerance tolerance = new Tolerance(values.number(Keys.TOLERANCE), (int) values.number(Keys.MAX_ITERATIONS));
        return new TransportSettings(scheme, bounds, solver, tolerance);
    }

    /**
     * @param values those of one species
     * @param made whether a parent or a reaction makes it
     */
    static Bounded solute(
            Values values, Geometry geometry, BoundsMethod bounds, Solute.Properties properties, boolean made) {
        int errors = values.problems.count();
        Values ofAll = values.of(values.species(), true);
        Values ofUpper = speaker(ofAll, values.of(values.species(), false), Keys.UPPER);
        double lower = ofAll.number(Keys.LOWER);
        boolean auto = ofUpper.isWord(Keys.UPPER, "auto");
        double upper = auto ? Double.POSITIVE_INFINITY : ofUpper.number(Keys.UPPER);
        if (!(lower < upper) && errors == values.problems.count()) {
            ofUpper.error(
                    ofUpper.has(Keys.UPPER) ? Keys.UPPER : Keys.LOWER,
                    "transport.lower must be below transport.upper.");
        }
        boolean bounded = bounds != BoundsMethod.NONE && errors == values.problems.count();
        Range concentrations = !bounded ? Range.FINITE : auto ? Range.from(lower) : Range.between(lower, upper);
        Values ofInitial = speaker(values, values, Keys.INITIAL);
        NodalField initial = inWetPart(new Fields(ofInitial, geometry).nodes(Keys.INITIAL, concentrations), geometry);
        ConcentrationUnit unit = values.parameters.units().concentration();
        return new Bounded(new Solute(initial, lower, upper, auto && !made, properties, unit), concentrations);
    }

    /** The species' own section if it has a key, and otherwise [transport]. {@code rival} may not have it too. */
    private static Values speaker(Values values, Values rival, Key key) {
        Values own = values.in(SpeciesKeys.SPECIES, values.species());
        if (!own.has(key)) {
            return values;
        }
        // A stored case has the default.
        rival.given(key)
                .filter(entry -> !entry.text().equals(key.fallback()))
                .ifPresent(entry -> own.error(key, "is already set at " + entry.origin() + ". Remove one of the two."));
        return own;
    }

    /** Under a water table, a cell's upper nodes lie on it. */
    private static NodalField inWetPart(NodalField field, Geometry geometry) {
        ModflowModel saved = geometry.modflow();
        if (saved == null || !saved.hasWaterTable() || field instanceof NodalField.Constant) {
            return field;
        }
        PillarGrid grid = geometry.mesh().pillars().orElseThrow();
        GridBlocks blocks = geometry.mesh().blocks().orElseThrow();
        return (cell, node, corners) -> {
            double saturation = saved.initialSaturation()[blocks.of(cell)];
            double[] wet = corners.clone();
            wet[3 * node + 2] = WetPart.elevation(grid, cell, corners[3 * node + 2], saturation > 0 ? saturation : 1);
            return field.at(cell, node, wet);
        };
    }

    private static Scheme scheme(Values values, Geometry geometry) {
        Scheme.Kind kind = Values.constantOf(Scheme.Kind.class, values.word(Keys.SCHEME));
        boolean advection = values.word(Keys.ADVECTION).equals("true");
        boolean fixed = values.has(Keys.FIXED_PENALTY);
        boolean weighted =
                values.word(Keys.FACE_AVERAGE, fixed ? "plain" : "weighted").equals("weighted");
        if (kind != Scheme.Kind.DG) {
            for (Key key : List.of(Keys.PENALTY, Keys.FIXED_PENALTY, Keys.DIRICHLET)) {
                if (values.has(key)
                        && (!key.equals(Keys.DIRICHLET) || values.word(key).equals("weak"))) {
                    values.warning(
                            key,
                            "has no effect: a continuous scheme has no penalty, and always holds Dirichlet values at the nodes.");
                }
            }
            return new Scheme(kind, advection, true, 1, false, weighted);
        }
        values.exclude(Keys.PENALTY, Keys.FIXED_PENALTY);
        double usual = Scheme.defaultPenalty(geometry.mesh().dimension());
        double penalty = fixed ? values.number(Keys.FIXED_PENALTY) : values.number(Keys.PENALTY, usual);
        return new Scheme(kind, advection, values.word(Keys.DIRICHLET).equals("strong"), penalty, fixed, weighted);
    }
}
