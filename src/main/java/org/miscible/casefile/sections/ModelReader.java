package org.miscible.casefile.sections;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Range;
import org.miscible.formats.text.Numbers;
import org.miscible.model.FlowSettings;
import org.miscible.model.Fluid;
import org.miscible.model.Medium;
import org.miscible.model.Model;
import org.miscible.model.Monitors;
import org.miscible.model.Timing;
import org.miscible.model.Tolerance;
import org.miscible.model.TransportSettings;
import org.miscible.model.Well;

/** Turns the values of a case into a model, and checks that they fit together. */
public final class ModelReader {
    private static final double MOST_STEPS = 1e9;
    private static final double TIME_TOLERANCE = 1e-3;

    private final Values values;
    private final Geometry geometry;
    private final boolean steady;
    private final boolean solvesFlow;
    private final String variables;

    public ModelReader(Values values) {
        this.values = values;
        geometry = MeshReader.read(values);
        steady = values.instances(Section.TIME).isEmpty() && !values.mentions(Keys.STEP);
        solvesFlow = !values.mentions(Keys.VELOCITY);
        variables = geometry.axes() + (steady ? "" : "t");
    }

    /** Holds stand-ins if errors were reported. */
    public Model read() {
        Medium medium = new MediumReader(values, geometry).read(solvesFlow);
        Fluid fluid = fluid();
        TransportReader solute = new TransportReader(values, geometry, variables);
        TransportSettings transport = solute.read();
        BoundaryReader boundaries =
                new BoundaryReader(values, geometry, variables, solute.concentrations(), solvesFlow);
        WellReader points = new WellReader(values, geometry);
        double unstated = Math.max(transport.lower(), Math.min(transport.upper(), 0));
        List<Well> wells = points.wells(medium.permeability(), steady ? "" : "t", solute.concentrations(), unstated);
        FlowSettings flow = new FlowSettings(
                new Tolerance(values.number(Keys.FLOW_TOLERANCE), (int) values.number(Keys.FLOW_MAX_ITERATIONS)),
                values.formula(Keys.FLOW_SOURCE, variables, Range.FINITE),
                values.optional(Keys.FLOW_CONCENTRATION, variables, solute.concentrations()));
        if (flow.concentration() != null && flow.source().isZero()) {
            values.warning(Keys.FLOW_CONCENTRATION, "has no effect without flow.source.");
        }
        if (!solvesFlow || !transport.scheme().advection()) {
            String message = solvesFlow
                    ? "needs transport.advection, to carry what it adds or takes."
                    : "has no effect when transport.velocity is prescribed. Remove one of the two.";
            values.instances(Section.WELL)
                    .values()
                    .forEach(origin -> values.problems.error(origin, "a well " + message));
            if (!flow.source().isZero()) {
                values.error(Keys.FLOW_SOURCE, message);
            }
        }
        Monitors monitors = new Monitors(points.probes(), boundaries.monitored());
        Model model = new Model(
                geometry.mesh(), medium, fluid, boundaries.boundaries(), wells, flow, transport, timing(), monitors);
        if (values.problems.count() == 0) {
            MeshReader.checkCapacity(values, model);
        }
        return model;
    }

    static void refuseWithoutFlow(Values values, Key... keys) {
        for (Key key : keys) {
            if (values.has(key)) {
                values.error(key, "has no effect when transport.velocity is prescribed. Remove one of the two.");
            }
        }
    }

    private Fluid fluid() {
        int errors = values.problems.count();
        double viscosity = values.number(Keys.VISCOSITY_0);
        double density = values.number(Keys.DENSITY_0);
        Fluid fluid = new Fluid(
                values.number(Keys.CONCENTRATION_0),
                values.number(Keys.CONCENTRATION_1),
                viscosity,
                values.number(Keys.VISCOSITY_1, viscosity),
                Values.constantOf(Fluid.Mixing.class, values.word(Keys.MIXING)),
                density,
                values.number(Keys.DENSITY_1, density),
                values.number(Keys.GRAVITY));
        if (errors == values.problems.count() && fluid.concentration0() == fluid.concentration1()) {
            values.error(Keys.CONCENTRATION_1, "must differ from fluid.concentration_0.");
        }
        if (errors == values.problems.count() && fluid.density0() != fluid.density1() && fluid.gravity() == 0) {
            values.warning(Keys.DENSITY_1, "has no effect without gravity. Add gravity = 9.81 m/s2.");
        }
        return fluid;
    }

    /** Comes last, when every schedule has been read. */
    private @Nullable Timing timing() {
        if (steady) {
            if (values.has(Keys.EVERY)) {
                values.error(Keys.EVERY, "a steady problem has no snapshots in time. Remove it, or add [time].");
            }
            return null;
        }
        int errors = values.problems.count();
        boolean stepped = values.mentions(Keys.STEP);
        boolean controlled = !stepped || values.mentions(Keys.TIME_TOLERANCE);
        double end = values.number(Keys.END);
        double step = stepped ? values.number(Keys.STEP) : end;
        Timing timing = new Timing(
                step,
                end,
                Values.constantOf(
                        Timing.Scheme.class, values.word(Keys.TIME_SCHEME, controlled ? "bdf2" : "backward-euler")),
                values.has(Keys.COURANT) ? values.number(Keys.COURANT) : Double.POSITIVE_INFINITY,
                controlled ? values.number(Keys.TIME_TOLERANCE, TIME_TOLERANCE) : Double.POSITIVE_INFINITY,
                values.number(
                        Keys.EVERY,
                        stepped ? step * Math.max(1, Math.min(MOST_STEPS, Math.rint(end / step / 20))) : end / 20),
                values.changes,
                values.parameters.isUsed("t"));
        if (errors == values.problems.count() && end / Math.min(step, timing.every()) > MOST_STEPS) {
            values.error(
                    step <= timing.every() ? Keys.STEP : Keys.EVERY,
                    "gives more than the limit of " + Numbers.brief(MOST_STEPS) + " steps. Is its unit missing?");
        }
        return timing;
    }
}
