package org.miscible.casefile.sections;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.exchanges.ExchangeKinds;
import org.miscible.casefile.exchanges.Site;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.fields.Points;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.Values;
import org.miscible.fem.Locator;
import org.miscible.formats.text.Numbers;
import org.miscible.model.FlowSettings;
import org.miscible.model.Fluid;
import org.miscible.model.Medium;
import org.miscible.model.Model;
import org.miscible.model.Solute;
import org.miscible.model.SolverChoice;
import org.miscible.model.Timing;
import org.miscible.model.Tolerance;
import org.miscible.model.TransportSettings;
import org.miscible.model.exchange.Exchanges;

/** Turns the values of a case into a model, and checks that they fit together. */
public final class ModelReader {
    private static final double MOST_STEPS = 1e9;
    private static final double TIME_TOLERANCE = 1e-3;

    /** In the order of the reference page, and of a stored case. */
    public static final List<Section> SECTIONS = Stream.of(
                    List.of(Keys.PARAMETERS, Keys.MESH, Keys.MEDIUM, Keys.REGION, Keys.FLUID),
                    ExchangeKinds.sections(),
                    List.of(Keys.PROBE, Keys.TRANSPORT, Keys.FLOW, Keys.TIME, Keys.OUTPUT))
            .flatMap(List::stream)
            .toList();

    private final Values values;
    private final Geometry geometry;
    private final boolean steady;

    public ModelReader(Values values) {
        this.values = values;
        geometry = MeshReader.read(values);
        steady = values.instances(Keys.TIME).isEmpty() && !values.mentions(Keys.STEP);
    }

    /** Holds stand-ins if errors were reported. */
    public Model read() {
        MediumReader rock = new MediumReader(values, geometry);
        Medium medium = rock.medium(!values.mentions(Keys.VELOCITY));
        Solute.Properties properties = rock.soluteProperties();
        Fluid fluid = fluid();
        TransportReader.Result transport = TransportReader.read(values, geometry, properties);
        Solute solute = transport.solute();
        TransportSettings settings = transport.settings();
        Site site = new Site(values, geometry, medium, solute, transport.concentrations(), steady);
        FlowSettings flow = flow(site.variables());
        Exchanges exchanges = ExchangeKinds.read(site, settings.scheme());
        Map<String, List<Locator.Hit>> probes = probes();
        Model model = new Model(geometry.mesh(), medium, fluid, solute, exchanges, flow, settings, timing(), probes);
        if (model.transport().solver() == SolverChoice.TRUST_REGION && !model.isSymmetric() && geometry.known()) {
            values.error(
                    Keys.SOLVER,
                    "trust-region minimises an energy, so it needs a symmetric problem, and advection makes"
                            + " this one unsymmetric. Use reduced-space or semismooth, or set transport.advection = false.");
        }
        if (values.problems.count() == 0) {
            MeshReader.checkCapacity(values, model);
        }
        return model;
    }

    private FlowSettings flow(String variables) {
        Tolerance tolerance =
                new Tolerance(values.number(Keys.FLOW_TOLERANCE), (int) values.number(Keys.FLOW_MAX_ITERATIONS));
        int axes = geometry.mesh().dimension();
        boolean prescribed = values.has(Keys.VELOCITY) && geometry.known();
        return new FlowSettings(tolerance, prescribed ? values.formulas(Keys.VELOCITY, variables, axes) : List.of());
    }

    private Map<String, List<Locator.Hit>> probes() {
        Points points = new Points(geometry);
        Map<String, List<Locator.Hit>> probes = new LinkedHashMap<>();
        for (String name : values.instances(Keys.PROBE).keySet()) {
            Values section = values.in(Keys.PROBE, name);
            double[] at = section.list(Keys.PROBE_AT);
            if (points.isPoint(section, Keys.PROBE_AT, at)) {
                List<Locator.Hit> hits = points.locator.find(Arrays.copyOf(at, 3));
                probes.put(name, hits);
                if (hits.isEmpty()) {
                    section.error(Keys.PROBE_AT, points.outside());
                }
            }
        }
        return probes;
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
        String word = values.word(Keys.TIME_SCHEME, controlled ? "bdf2" : "backward-euler");
        Timing.Scheme scheme = Values.constantOf(Timing.Scheme.class, word);
        double courant = values.has(Keys.COURANT) ? values.number(Keys.COURANT) : Double.POSITIVE_INFINITY;
        double tolerance = controlled ? values.number(Keys.TIME_TOLERANCE, TIME_TOLERANCE) : Double.POSITIVE_INFINITY;
        double twentieth = stepped ? step * Math.max(1, Math.min(MOST_STEPS, Math.rint(end / step / 20))) : end / 20;
        double every = values.number(Keys.EVERY, twentieth);
        if (errors == values.problems.count() && end / Math.min(step, every) > MOST_STEPS) {
            String message =
                    "gives more than the limit of " + Numbers.brief(MOST_STEPS) + " steps. Is its unit missing?";
            values.error(step <= every ? Keys.STEP : Keys.EVERY, message);
        }
        return new Timing(step, end, scheme, courant, tolerance, every, values.changes, values.parameters.isUsed("t"));
    }
}
