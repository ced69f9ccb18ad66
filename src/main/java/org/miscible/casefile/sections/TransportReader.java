package org.miscible.casefile.sections;

import java.util.List;
import org.miscible.casefile.fields.Fields;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.CaseUnits;
import org.miscible.casefile.syntax.Range;
import org.miscible.formats.modflow.ModflowModel;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.PillarGrid;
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
    record Result(TransportSettings settings, Solute solute, Range concentrations) {}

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

    static Result read(Values values, Geometry geometry, Solute.Properties properties) {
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
        int errors = values.problems.count();
        double lower = values.number(Keys.LOWER);
        boolean auto = values.isWord(Keys.UPPER, "auto");
        double upper = auto ? Double.POSITIVE_INFINITY : values.number(Keys.UPPER);
        if (!(lower < upper) && errors == values.problems.count()) {
            values.error(
                    values.has(Keys.UPPER) ? Keys.UPPER : Keys.LOWER, "transport.lower must be below transport.upper.");
        }
        boolean bounded = bounds != BoundsMethod.NONE && errors == values.problems.count();
        Range concentrations = !bounded ? Range.FINITE : auto ? Range.from(lower) : Range.between(lower, upper);
        SolverChoice solver = Values.constantOf(SolverChoice.class, values.word(Keys.SOLVER));
        NodalField initial = inWetPart(new Fields(values, geometry).nodes(Keys.INITIAL, concentrations), geometry);
        Tolerance tolerance = new Tolerance(values.number(Keys.TOLERANCE), (int) values.number(Keys.MAX_ITERATIONS));
        Solute solute = new Solute(
                initial,
                lower,
                upper,
                auto,
                properties,
                values.parameters.units().concentration());
        return new Result(new TransportSettings(scheme, bounds, solver, tolerance), solute, concentrations);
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
