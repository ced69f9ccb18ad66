package org.miscible.casefile.sections;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.exchanges.Boundaries;
import org.miscible.casefile.exchanges.ExchangeKinds;
import org.miscible.casefile.exchanges.Site;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.SpeciesKeys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.medium.MediumReader;
import org.miscible.casefile.species.Chains;
import org.miscible.casefile.species.ChemistryLimits;
import org.miscible.casefile.species.Omissions;
import org.miscible.casefile.species.Reactions;
import org.miscible.casefile.species.SpeciesNames;
import org.miscible.model.Chemistry;
import org.miscible.model.Fluid;
import org.miscible.model.Medium;
import org.miscible.model.Model;
import org.miscible.model.Probe;
import org.miscible.model.Solute;
import org.miscible.model.Species;
import org.miscible.model.Timing;
import org.miscible.model.chemistry.Parent;
import org.miscible.model.chemistry.Reaction;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.settings.FlowSettings;
import org.miscible.model.settings.SolverChoice;
import org.miscible.model.settings.TransportSettings;

/** Turns the values of a case into a model, and checks that they fit together. */
public final class ModelReader {
    /** In the order of the reference page, and of a stored case. */
    public static final List<Section> SECTIONS = Stream.of(
                    List.of(Keys.PARAMETERS, Keys.MESH, Keys.MEDIUM, Keys.LAYER, Keys.REGION, Keys.FLUID),
                    List.of(SpeciesKeys.SPECIES, SpeciesKeys.REACTION),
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
    private record Rock(Geometry geometry, Fluid fluid, Medium medium, MediumReader reader) {}

    public ModelReader(Values values) {
        this.values = values;
        poreVolume = new PoreVolume(values, () -> rock().geometry, () -> rock().medium::totalPorosity);
    }

    private Rock rock() {
        if (rock == null) {
            boolean saved = values.mentions(Keys.MODFLOW);
            Geometry geometry = saved ? MeshReader.read(values) : Boundaries.withParts(values, MeshReader.read(values));
            Fluid fluid = FluidReader.read(values, geometry);
            MediumReader reader = new MediumReader(values, geometry, fluid);
            Medium medium = reader.medium(!values.mentions(Keys.VELOCITY) && !saved);
            rock = new Rock(geometry, fluid, medium, reader);
        }
        return rock;
    }

    /** Holds stand-ins if errors were reported. */
    public Model read() {
        values.parameters.define(TransportReader.units(values).withPoreVolume(poreVolume::seconds), values);
        Geometry geometry = rock().geometry;
        Model model = model(geometry);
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
            ChemistryLimits.check(values, model);
        }
        return model;
    }

    /** The exchanges are read once for each species, with its concentrations. */
    private Model model(Geometry geometry) {
        Fluid fluid = rock().fluid;
        Medium medium = rock().medium;
        boolean steady = TimeReader.isSteady(values);
        SpeciesNames names = new SpeciesNames(values, SECTIONS);
        List<List<Parent>> parents = Chains.read(names);
        List<Reaction> reactions = Reactions.read(values, names, geometry.axes() + (steady ? "" : "t"));
        List<Solute.Properties> properties = rock().reader.soluteProperties(names.all);
        TransportSettings settings = TransportReader.read(values, geometry);
        List<Site> sites = new ArrayList<>();
        for (Values own : values.bySpecies()) {
            int k = sites.size();
            boolean made = (k < parents.size() && !parents.get(k).isEmpty())
                    || reactions.stream().anyMatch(reaction -> reaction.change()[k] > 0);
            TransportReader.Bounded read =
                    TransportReader.solute(own, geometry, settings.bounds(), properties.get(k), made);
            sites.add(new Site(own, geometry, medium, fluid, read.solute(), read.concentrations(), steady));
        }
        Omissions.imply(values, sites.stream().map(Site::solute).toList(), reactions);
        FlowSettings flow = FlowReader.read(sites.get(0));
        List<Exchanges> exchanges = sites.stream()
                .map(site -> ExchangeKinds.read(site, settings.scheme()))
                .toList();
        List<Species> species = IntStream.range(0, names.all.size())
                .mapToObj(k -> new Species(names.all.get(k), sites.get(k).solute(), exchanges.get(k), parents.get(k)))
                .toList();
        Map<String, Probe> probes = ProbeReader.read(values, geometry, medium);
        Timing timing = TimeReader.read(values, geometry.modflow());
        Chemistry chemistry = new Chemistry(species, reactions, names.ofFluid());
        return new Model(
                geometry.mesh(),
                medium,
                fluid,
                sites.get(0).solute(),
                exchanges.get(0),
                flow,
                settings,
                timing,
                probes,
                chemistry,
                0);
    }
}
