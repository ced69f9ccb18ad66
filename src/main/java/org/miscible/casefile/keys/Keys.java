package org.miscible.casefile.keys;

import static org.miscible.casefile.keys.Key.Kind.FIELD;
import static org.miscible.casefile.keys.Key.Kind.FORMULAS;
import static org.miscible.casefile.keys.Key.Kind.LIST;
import static org.miscible.casefile.keys.Key.Kind.NUMBER;
import static org.miscible.casefile.syntax.Dimension.ACCELERATION;
import static org.miscible.casefile.syntax.Dimension.CONCENTRATION;
import static org.miscible.casefile.syntax.Dimension.LENGTH;
import static org.miscible.casefile.syntax.Dimension.RATE;
import static org.miscible.casefile.syntax.Dimension.VISCOSITY;
import static org.miscible.casefile.syntax.Range.ANY;
import static org.miscible.casefile.syntax.Range.COUNT;
import static org.miscible.casefile.syntax.Range.FINITE;
import static org.miscible.casefile.syntax.Range.FRACTION;
import static org.miscible.casefile.syntax.Range.NOT_NEGATIVE;
import static org.miscible.casefile.syntax.Range.POSITIVE;

import java.util.List;
import java.util.stream.Stream;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.mesh.domain.Domain;

/** The sections and keys of a case file, but for those of exchanges, which each kind declares itself. */
public final class Keys {
    public static final Section PARAMETERS = new Section(
            "parameters", "Your own named numbers, for use in formulas. Each may have a unit, and may use the others.");
    public static final Section MESH = new Section(
            "mesh",
            "A 1D, 2D or 3D box of even or uneven cells, whose boundaries are `xmin`, `xmax`, `ymin`, `ymax`, `zmin` and `zmax`; a [Gmsh mesh](meshes.md); [layers](../how-to/layers.md) under a 2D box or Gmsh mesh; or an [Eclipse grid](eclipse-grids.md).");
    public static final Section MEDIUM = new Section(
            "medium", "The rock. Each property is constant in a cell; a formula is evaluated at the cell's centre.");
    public static final Section REGION = new Section(
            "region.NAME",
            "Replaces any key of `[medium]` in some cells: those that `where` selects, or those of the Gmsh physical group with this name. Where regions overlap, the later one wins.");
    public static final Section LAYER = new Section(
            "layer.NAME",
            "A [layer](../how-to/layers.md) below `mesh.top`. Layers go from the top down. Each may replace any key of `[medium]`, and regions replace those in turn.");
    public static final Section FLUID =
            new Section("fluid", "The two fluids that mix, such as fresh and sea water, or oil and solvent.");
    public static final Section PROBE =
            new Section("probe.NAME", "An observation point, whose concentration is recorded at every step.");
    public static final Section TRANSPORT = new Section("transport", "The solute, and how its equation is solved.");
    public static final Section FLOW =
            new Section("flow", "How Darcy flow is solved, or the [MODFLOW 6 model](modflow.md) that it comes from.");
    public static final Section TIME = new Section(
            "time",
            "The duration and the [time steps](../how-to/time-steps.md). Without this section, Miscible solves for the steady state, or follows `flow.modflow` to its end.");
    public static final Section OUTPUT = new Section("output", "Which states of the run are kept.");

    private static final Dimension PURE = Dimension.NUMBER;
    private static final String TWENTIETH = "(a twentieth of the run, in whole steps if `step` is given)";

    public static final Key SIZE = MESH.key("size", LIST, LENGTH, POSITIVE, "")
            .means(
                    "The lengths of the box along x, y and z. One length gives a column or core, and two give a 2D model.");
    public static final Key CELLS =
            MESH.key("cells", LIST, PURE, COUNT, "").means("The number of cells along each axis.");
    public static final List<Key> WIDTHS = List.of(widths("x"), widths("y"), widths("z"));
    public static final Key ORIGIN =
            MESH.key("origin", LIST, LENGTH, FINITE, "(zeros)").means("The corner with the lowest coordinates.");

    public static final Key MESH_FILE = MESH.key("file", Key.Kind.PATH, PURE, FINITE, "")
            .means(
                    "A Gmsh mesh, or an [Eclipse grid](eclipse-grids.md) as GRDECL or EGRID, in place of `size` and `cells`.");
    public static final Key TOP = MESH.key("top", Key.Kind.FORMULA, LENGTH, FINITE, "")
            .means(
                    "The height of the model's top: a formula in x and y, `raster(...)` or `points(...)`. With `[layer.NAME]` sections below it, a 2D mesh becomes 3D.");
    public static final Key SEAMS = MESH.choice("seams", "warn walls")
            .means(
                    "`walls` turns off the warning about [seams](meshes.md#seams), where cells of a Gmsh mesh touch without being joined.");
    public static final Key THICKNESS =
            MESH.key("thickness", NUMBER, LENGTH, POSITIVE, "1 m").means("The thickness of a 2D model without layers.");
    public static final Key AREA =
            MESH.key("area", NUMBER, Dimension.AREA, POSITIVE, "1 m2").means("The cross-section of a column or core.");
    public static final Key DIAMETER = MESH.key("diameter", NUMBER, LENGTH, POSITIVE, "")
            .means("The diameter of a round column or core, in place of `area`.");
    public static final Key CRS = MESH.key("crs", Key.Kind.TEXT, PURE, FINITE, "")
            .means(
                    "The coordinate reference system, such as `EPSG:32633`. It is a label: no coordinates are converted.");
    public static final Key ACTIVE =
            MESH.key("active", FIELD, PURE, FINITE, "").means("Cells where this is 0 are left out of the model.");

    public static final Key REFINE = MESH.key("refine", NUMBER, PURE, Range.HALVINGS, "(0)")
            .means(
                    "How many times every cell is halved along each axis. Fields from `file(...)` and `lognormal(...)` keep the values of the original cells.");
    public static final Key SUBDOMAIN_CELLS = MESH.key(
                    "subdomain_cells", NUMBER, PURE, COUNT, Integer.toString(Domain.CELLS_OF_SUBDOMAIN))
            .means(
                    "About how many cells are in each [subdomain](../explanation/parallel.md#subdomains), the unit of parallel work. Each thread or cluster process needs at least one.");

    public static final Key PERMEABILITY = MEDIUM.key("permeability", FIELD, Dimension.PERMEABILITY, POSITIVE, "")
            .means("The intrinsic permeability.");
    public static final Key PERMEABILITY_X = component("x");
    public static final Key PERMEABILITY_Y = component("y");
    public static final Key PERMEABILITY_Z = component("z");
    public static final Key PERMEABILITY_XY = component("xy");
    public static final Key PERMEABILITY_XZ = component("xz");
    public static final Key PERMEABILITY_YZ = component("yz");
    public static final Key CONDUCTIVITY = MEDIUM.key("conductivity", FIELD, Dimension.VELOCITY, POSITIVE, "")
            .means(
                    "The [hydraulic conductivity](glossary.md#heads-and-conductivities) for fluid 0, in place of `permeability`.");
    public static final Key CONDUCTIVITY_X = conductivity("x");
    public static final Key CONDUCTIVITY_Y = conductivity("y");
    public static final Key CONDUCTIVITY_Z = conductivity("z");
    public static final Key PERMEABILITY_AXES = MEDIUM.choice("permeability_axes", "xyz layers")
            .means(
                    "The axes of the permeability or conductivity on layers and Eclipse grids: those of the coordinates, or those of each cell's bedding. With permeabilities from an Eclipse file, the default is `layers`.");
    public static final Key SPECIFIC_STORAGE = MEDIUM.key(
                    "specific_storage", FIELD, Dimension.PER_LENGTH, NOT_NEGATIVE, "(0)")
            .means(
                    "The water that a unit volume of rock takes up when the head rises by one unit. With 0, heads follow every change at once.");
    public static final Key POROSITY = MEDIUM.key("porosity", FIELD, PURE, FRACTION, "1")
            .means("The fraction of the rock's volume that holds fluid.");
    public static final Key LONGITUDINAL = MEDIUM.key("longitudinal_dispersivity", FIELD, LENGTH, NOT_NEGATIVE, "0")
            .means("The dispersivity along the flow, α_L.");
    public static final Key TRANSVERSE = MEDIUM.key("transverse_dispersivity", FIELD, LENGTH, NOT_NEGATIVE, "0")
            .means("The dispersivity across the flow, α_T.");
    public static final Key VERTICAL = MEDIUM.key(
                    "vertical_dispersivity", FIELD, LENGTH, NOT_NEGATIVE, "(transverse_dispersivity)")
            .means(
                    "The dispersivity across the flow and upward, after Burnett and Frind. In a vertical section it replaces `transverse_dispersivity`; on a plan or in a column it has no effect.");
    public static final Key DIFFUSION = MEDIUM.key("diffusion", FIELD, Dimension.DIFFUSIVITY, NOT_NEGATIVE, "0")
            .means(
                    "The coefficient of molecular diffusion in the pores, including any tortuosity. Miscible multiplies it by the porosity.");

    public static final Key DIFFUSIVITY = MEDIUM.key("diffusivity", FORMULAS, Dimension.DIFFUSIVITY, FINITE, "")
            .means(
                    "An extra tensor that is added to the dispersion tensor, without the porosity. Give xx in a column, xx, xy, yy in 2D, or xx, xy, xz, yy, yz, zz in 3D. It is evaluated at the nodes.");
    public static final Key RETARDATION = MEDIUM.key("retardation", FIELD, PURE, POSITIVE, "1")
            .means(
                    "The retardation factor of linear sorption: the sorbed plus the dissolved solute, divided by the dissolved.");
    public static final Key BULK_DENSITY = MEDIUM.key("bulk_density", FIELD, Dimension.DENSITY, POSITIVE, "")
            .means("The mass of dry rock in a unit volume.");
    public static final Key DISTRIBUTION = MEDIUM.key(
                    "distribution_coefficient", FIELD, Dimension.SPECIFIC_VOLUME, NOT_NEGATIVE, "")
            .means("K_d of linear sorption. With `bulk_density`, it stands in place of `retardation`.");
    public static final Key DECAY = MEDIUM.key("decay", FIELD, RATE, NOT_NEGATIVE, "0")
            .means("The rate of first-order decay: ln 2 divided by the half-life.");
    public static final Key HALF_LIFE = MEDIUM.key("half_life", FIELD, Dimension.TIME, Range.POSITIVE_OR_INFINITE, "")
            .means("In place of `decay`. With `inf`, nothing decays.");
    public static final Key DECAY_SORBED = MEDIUM.key("decay_sorbed", FIELD, RATE, NOT_NEGATIVE, "(decay)")
            .means("The rate at which sorbed solute decays. With 0, only what is dissolved does.");
    public static final Key ISOTHERM = MEDIUM.key("isotherm", Key.Kind.TEXT, PURE, FINITE, "(linear)")
            .means(
                    "The law of [sorption](../how-to/sorption.md): `linear`, `freundlich(k = K, n = N)` or `langmuir(capacity = S, k = K)`. The last two need `bulk_density`.");
    public static final Key IMMOBILE_POROSITY = MEDIUM.key("immobile_porosity", FIELD, PURE, Range.SHARE, "(0)")
            .means(
                    "The fraction of the rock's volume that holds [stagnant water](../how-to/sorption.md#stagnant-pores), besides `porosity`.");
    public static final Key EXCHANGE = MEDIUM.key("exchange", FIELD, RATE, NOT_NEGATIVE, "")
            .means("How fast the stagnant water trades solute with the rest: α in θ_im ∂c_im/∂t = α (c − c_im).");

    public static final Key WHERE = REGION.key("where", FIELD, PURE, FINITE, "(the Gmsh region of that name)")
            .means("The region consists of the cells where this is not 0.");

    public static final Key LAYER_BOTTOM = LAYER.key("bottom", Key.Kind.FORMULA, LENGTH, FINITE, "")
            .means(
                    "The height of the layer's bottom, given as `mesh.top` is. Where it reaches the surface above, the layer thins to nothing.");
    public static final Key LAYER_CELLS = LAYER.key("cells", NUMBER, PURE, COUNT, "1")
            .means("The number of cells, of equal thickness, from the layer's top to its bottom.");

    public static final Key CONCENTRATION_0 = FLUID.key("concentration_0", NUMBER, CONCENTRATION, FINITE, "0")
            .means("The concentration of fluid 0, at which `viscosity_0` and `density_0` hold.");
    public static final Key CONCENTRATION_1 = FLUID.key("concentration_1", NUMBER, CONCENTRATION, FINITE, "1")
            .means(
                    "The concentration of fluid 1, at which `viscosity_1` and `density_1` hold. It is not an upper bound.");
    public static final Key VISCOSITY_0 =
            FLUID.key("viscosity_0", NUMBER, VISCOSITY, POSITIVE, "1e-3 Pa.s").means("The viscosity of fluid 0.");
    public static final Key VISCOSITY_1 = FLUID.key("viscosity_1", NUMBER, VISCOSITY, POSITIVE, "(viscosity_0)")
            .means("The viscosity of fluid 1.");
    public static final Key MIXING = FLUID.choice("mixing", "exponential quarter-power linear")
            .means(
                    "The law for the viscosity μ of a mixture. In the order of the choices, ln μ, μ to the power −1/4, or μ itself is linear in the concentration.");
    public static final Key DENSITY_0 = FLUID.key("density_0", NUMBER, Dimension.DENSITY, POSITIVE, "1000 kg/m3")
            .means("The density of fluid 0.");
    public static final Key DENSITY_1 = FLUID.key("density_1", NUMBER, Dimension.DENSITY, POSITIVE, "(density_0)")
            .means("The density of fluid 1. The density of a mixture is linear in the concentration.");
    public static final Key GRAVITY = FLUID.key(
                    "gravity", NUMBER, ACCELERATION, NOT_NEGATIVE, "(0; in 3D with heads, 9.80665 m/s2)")
            .means(
                    "The acceleration of gravity, down the last axis: x in 1D, y in 2D and z in 3D. With 0, density has no effect.");

    public static final Key FLUID_SPECIES = FLUID.key("species", Key.Kind.TEXT, PURE, FINITE, "(the first)")
            .means("The species whose concentration sets viscosity and density.");

    public static final Key PROBE_AT = PROBE.key("at", LIST, LENGTH, FINITE, "").means("The position of the probe.");

    public static final Key PROBE_CELL = PROBE.key("cell", Key.Kind.TEXT, PURE, FINITE, "")
            .means(
                    "The probe's cells, in place of `at`: `i, j`, `i, j, k` or `i, j, k1..k2`, counted from 1, with k from the top. With `flow.modflow`: `layer, row, column`, or on a DISV grid `layer, number`. The probe gives their mean, weighted as over a screen.");
    public static final Key PROBE_FROM = PROBE.key("from", LIST, LENGTH, FINITE, "")
            .means(
                    "One end of a screen, in place of `at`. The probe then gives the mean over the screen, weighted by conductivity.");
    public static final Key PROBE_TO = PROBE.key("to", LIST, LENGTH, FINITE, "").means("The other end of that screen.");

    public static final Key UNIT = TRANSPORT
            .key("unit", Key.Kind.TEXT, PURE, FINITE, "")
            .means(
                    "The unit of all concentrations, such as `mg/L`. A value may then carry any unit that converts to it.");
    public static final Key INITIAL = TRANSPORT
            .key("initial", FIELD, CONCENTRATION, FINITE, "0")
            .means("The initial concentration. A formula is evaluated at the nodes, the corners of the cells.");
    public static final Key SCHEME = TRANSPORT
            .choice("scheme", "dg galerkin supg")
            .means(
                    "The [transport scheme](../explanation/numerics.md#transport-in-space): discontinuous Galerkin, continuous Galerkin, or streamline-upwind Petrov-Galerkin elements.");
    public static final Key BOUNDS = TRANSPORT
            .choice("bounds", "vi-conservative vi clip none")
            .means(
                    "How concentrations are [kept within the bounds](../explanation/bounds.md); `vi` stands for variational inequality. With `galerkin` and `supg`, the default is `vi`.");
    public static final Key LOWER =
            TRANSPORT.key("lower", NUMBER, CONCENTRATION, ANY, "0").means("The lowest concentration allowed.");
    public static final Key UPPER = TRANSPORT
            .key("upper", NUMBER, CONCENTRATION, ANY, "auto")
            .means(
                    "The highest concentration allowed. `auto` is the highest that has been supplied so far, or no limit once a source adds solute without fluid, a parent or a reaction makes it, or evapotranspiration or a prescribed velocity concentrates it.");
    public static final Key SOLVER = TRANSPORT
            .choice("solver", "auto reduced-space semismooth trust-region")
            .means(
                    "The [transport solver](../explanation/solvers.md#the-choice-of-solver). `trust-region` is only for problems without advection.");
    public static final Key TOLERANCE = TRANSPORT
            .key("tolerance", NUMBER, PURE, Range.TOLERANCE, "1e-8")
            .means(
                    "The [error left in the transport equations](../explanation/solvers.md#when-the-solver-stops), as a fraction of the largest concentration.");
    public static final Key MAX_ITERATIONS = TRANSPORT
            .key("max_iterations", NUMBER, PURE, COUNT, "50000")
            .means("The most iterations that the transport solver may take in one step.");
    public static final Key VELOCITY = TRANSPORT
            .key("velocity", FORMULAS, Dimension.VELOCITY, FINITE, "")
            .means(
                    "A prescribed Darcy velocity, evaluated at the nodes. Flow is then not solved, and fluid may cross every boundary.");
    public static final Key ADVECTION = TRANSPORT
            .choice("advection", "true false")
            .means("With `false`, the velocity causes dispersion but does not carry the solute along.");
    public static final Key DIRICHLET = TRANSPORT
            .choice("dirichlet", "weak strong")
            .means(
                    "How `dg` imposes a [fixed concentration](../explanation/numerics.md#fixed-concentrations): through the fluxes (`weak`), or by setting the boundary nodes (`strong`), as the other schemes always do.");
    public static final Key PENALTY = TRANSPORT
            .key("penalty", NUMBER, PURE, POSITIVE, "(3 × dimension)")
            .means(
                    "For `dg`: the factor η of the [penalty](../explanation/numerics.md#fluxes-between-cells-in-dg) on jumps in concentration between cells.");

    public static final Key FIXED_PENALTY = TRANSPORT
            .key("fixed_penalty", NUMBER, Dimension.DIFFUSIVITY, POSITIVE, "")
            .means(
                    "In place of `penalty`, the constant γ of [the paper's penalty](../explanation/paper.md), which is not scaled by the dispersion.");

    public static final Key FACE_AVERAGE = TRANSPORT
            .choice("face_average", "weighted plain")
            .means(
                    "For `dg`: whether a face takes the harmonic (`weighted`) or the arithmetic (`plain`) mean of the dispersion on its two sides. With `fixed_penalty`, the default is `plain`.");

    public static final Key MODFLOW = FLOW.key("modflow", Key.Kind.PATH, PURE, FINITE, "")
            .means(
                    "The folder of a MODFLOW 6 simulation that has been run, or its `mfsim.nam`. It gives the mesh, the flows and the default of `time.end`.");
    public static final Key MODEL = FLOW.key("model", Key.Kind.TEXT, PURE, FINITE, "(the only one)")
            .means("The name of the flow model, if that simulation has several.");
    public static final Key LENGTH_UNIT = FLOW.key("length_unit", Key.Kind.TEXT, PURE, FINITE, "(LENGTH_UNITS)")
            .means("The model's unit of length, if it names none: `m`, `ft` or `cm`.");
    public static final Key TIME_UNIT = FLOW.key("time_unit", Key.Kind.TEXT, PURE, FINITE, "(TIME_UNITS)")
            .means("The model's unit of time, if it names none: `s`, `min`, `h`, `d` or `yr`.");
    public static final Key CHECKSUM = FLOW.key("checksum", Key.Kind.TEXT, PURE, FINITE, "(that of the files)")
            .means("A checksum of the model's results. A run stores it, so that a restart refuses other ones.");
    public static final Key INITIAL_HEAD = FLOW.key(
                    "initial_head", FIELD, LENGTH, FINITE, "(the steady state before any well opens)")
            .means("The head of fluid 0 at the start, where there is `specific_storage`.");
    public static final Key FLOW_TOLERANCE = FLOW.key("tolerance", NUMBER, PURE, Range.TOLERANCE, "1e-9")
            .means("The error left in the flow equations, relative to the terms that drive the flow.");
    public static final Key FLOW_MAX_ITERATIONS = FLOW.key("max_iterations", NUMBER, PURE, COUNT, "1000")
            .means("The most iterations that the flow solver may take for one solution.");

    public static final Key START = TIME.key("start", Key.Kind.DATE, PURE, FINITE, "")
            .means(
                    "The date at which the run starts, such as 2020-01-31. `end`, schedules and series may then use dates.");
    public static final Key STEP = TIME.key("step", NUMBER, Dimension.TIME, POSITIVE, "(chosen by tolerance)")
            .means("The length of a time step. With `tolerance` or `courant`, it is the longest allowed.");
    public static final Key TIME_TOLERANCE = TIME.key(
                    "tolerance", NUMBER, PURE, Range.TOLERANCE, "(1e-3 if there is no step)")
            .means(
                    "Steps adapt so that the [error that they cause](../how-to/time-steps.md) stays below this fraction of the largest concentration, and with storage, of the change in head.");
    public static final Key END = TIME.key("end", NUMBER, Dimension.TIME, POSITIVE, "")
            .means(
                    "The time, or with `start` the date, at which the run ends. A date alone means 00:00. The last step is shortened to end there.");
    public static final Key COURANT = TIME.key("courant", NUMBER, PURE, POSITIVE, "")
            .means("If given, steps are shortened so that no cell's Courant number exceeds it.");
    public static final Key TIME_SCHEME = TIME.choice("scheme", "backward-euler bdf2")
            .means(
                    "Backward Euler, of first order, or the backward differentiation formula of second order. With `tolerance`, or with no `step`, the default is `bdf2`.");

    public static final Key EVERY = OUTPUT.key("every", NUMBER, Dimension.TIME, POSITIVE, TWENTIETH)
            .means(
                    "The time between snapshots, the states that the report and ParaView show. Steps end exactly at those times.");
    public static final Key KEEP = OUTPUT.choice("keep", "snapshots all")
            .means("Which checkpoints are kept: the snapshots and the two newest, or those of all steps.");

    /** The keys of the medium in which species may differ. */
    public static final List<Key> OF_SOLUTE =
            List.of(DIFFUSION, RETARDATION, DISTRIBUTION, ISOTHERM, DECAY, HALF_LIFE, DECAY_SORBED);

    private Keys() {}

    /** Whether a key may have the name of a species after it, as in concentration.tce. */
    public static boolean takesSpecies(Key key) {
        return key.dimension().isOfSolute()
                ? key.section() != FLUID
                        && key.section() != SpeciesKeys.SPECIES
                        && key.section() != SpeciesKeys.REACTION
                : OF_SOLUTE.contains(key);
    }

    /** A region or a layer also takes the keys of the medium. */
    static List<Key> allowedIn(Section section) {
        return Stream.concat(
                        section.keys().stream(),
                        section == REGION || section == LAYER ? MEDIUM.keys().stream() : Stream.empty())
                .toList();
    }

    private static Key widths(String axis) {
        return MESH.key("widths_" + axis, LIST, LENGTH, POSITIVE, "")
                .means(
                        "The widths of the cells along " + axis
                                + ", in place of `size` and `cells`: lengths, `repeat(N, WIDTH)`, `graded(N, FIRST, LAST)` or a file.");
    }

    private static Key conductivity(String axis) {
        return MEDIUM.key("conductivity_" + axis, FIELD, Dimension.VELOCITY, POSITIVE, "(conductivity)")
                .means("The hydraulic conductivity along " + axis + ".");
    }

    private static Key component(String axes) {
        Range range = axes.length() == 1 ? POSITIVE : FINITE;
        String fallback = axes.length() == 1 ? "(permeability)" : "(0)";
        return MEDIUM.key("permeability_" + axes, FIELD, Dimension.PERMEABILITY, range, fallback)
                .means("One component of the permeability tensor.");
    }
}
