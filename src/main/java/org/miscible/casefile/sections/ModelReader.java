package org.miscible.casefile.sections;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.exchanges.Boundaries;
import org.miscible.casefile.exchanges.ExchangeKinds;
import org.miscible.casefile.exchanges.Site;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.Values;
import org.miscible.model.Fluid;
import org.miscible.model.Medium;
import org.miscible.model.Model;
import org.miscible.model.Probe;
import org.miscible.model.Solute;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.settings.FlowSettings;
import org.miscible.model.settings.SolverChoice;
import org.miscible.model.settings.TransportSettings;

/** Turns the values of a case into a model, and checks that they fit together. */
public final class ModelReader {
    /** In the order of the reference page, and of a stored case. */
    public static final List<Section> SECTIONS = Stream.of(
                    List.of(Keys.PARAMETERS, Keys.MESH, Keys.MEDIUM, Keys.LAYER, Keys.REGION, Keys.FLUID),
                    ExchangeKinds.sections(),
                    List.of(Keys.PROBE, Keys.TRANSPORT, Keys.FLOW, PoreVolume.SECONDS.section(), Keys.OUTPUT))
            .flatMap(List::stream)
            .toList();

    static {
        Measurements.declareIn(SECTIONS);
    }

    private final Values values;
    private final PoreVolume poreVolume;
    private @Nullable Rock rock;

    /** What is read first, and all that the unit PV needs. */
    private record Rock(Geometry geometry, Fluid fluid, Medium medium, Solute.Properties properties) {}

    public ModelReader(Values values) {
        this.values = values;
        poreVolume = new PoreVolume(
                values, () -> rock().geometry, () -> rock().medium.porosity());
    }

    private Rock rock() {
        if (rock == null) {
            boolean saved = values.mentions(Keys.MODFLOW);
            Geometry geometry = saved ? MeshReader.read(values) : Boundaries.withParts(values, MeshReader.read(values));
            Fluid fluid = FluidReader.read(values, geometry);
            MediumReader reader = new MediumReader(values, geometry, fluid);
            Medium medium = reader.medium(!values.mentions(Keys.VELOCITY) && !saved);
            rock = new Rock(geometry, fluid, medium, reader.soluteProperties());
        }
        return rock;
    }

    /** Holds stand-ins if errors were reported. */
    public Model read() {
        values.parameters.define(TransportReader.units(values).withPoreVolume(poreVolume::seconds), values);
        Geometry geometry = rock().geometry;
        Fluid fluid = rock().fluid;
        Medium medium = rock().medium;
        boolean steady = TimeReader.isSteady(values);
        TransportReader.Result transport = TransportReader.read(values, geometry, rock().properties);
        Solute solute = transport.solute();
        TransportSettings settings = transport.settings();
        Site site = new Site(values, geometry, medium, fluid, solute, transport.concentrations(), steady);
        FlowSettings flow = FlowReader.read(site);
        Exchanges exchanges = ExchangeKinds.read(site, settings.scheme());
        Map<String, Probe> probes = ProbeReader.read(values, geometry, medium);
        Model model = new Model(
                geometry.mesh(),
                medium,
                fluid,
                solute,
                exchanges,
                flow,
                settings,
                TimeReader.read(values, geometry.modflow()),
                probes);
        if (values.mentions(Keys.MODFLOW)) {
            ModflowLimits.check(values, geometry, model);
        }
        if (model.transport().solver() == SolverChoice.TRUST_REGION && !model.isSymmetric() && geometry.known()) {
            values.error(
                    Keys.SOLVER,
                    "trust-region minimises an energy, so it needs a symmetric problem, and advection makes"
                            + " this one unsymmetric. Use reduced-space or semismooth, or set transport.advection = false.");
        }
        poreVolume.checkStated();
        values.parameters.noteSolute(values);
        if (values.problems.count() == 0) {
            MeshReader.checkCapacity(values, model);
        }
        return model;
    }
}
