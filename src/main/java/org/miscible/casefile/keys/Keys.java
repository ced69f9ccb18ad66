package org.miscible.casefile.keys;

import static org.miscible.casefile.keys.Key.Kind.FIELD;
import static org.miscible.casefile.keys.Key.Kind.FORMULA;
import static org.miscible.casefile.keys.Key.Kind.FORMULAS;
import static org.miscible.casefile.keys.Key.Kind.LIST;
import static org.miscible.casefile.keys.Key.Kind.NUMBER;
import static org.miscible.casefile.keys.Key.Kind.SCHEDULE;
import static org.miscible.casefile.keys.KeyTable.choice;
import static org.miscible.casefile.keys.KeyTable.key;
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

/** Every key of a case file, declared once. */
public final class Keys {
    private static final Dimension PURE = Dimension.NUMBER;

    public static final Key SIZE =
            key("mesh.size", LIST, LENGTH, POSITIVE, "", "The lengths of the box along x, y and, in 3D, z.");
    public static final Key CELLS = key("mesh.cells", LIST, PURE, COUNT, "", "The number of cells along each axis.");
    public static final Key ORIGIN =
            key("mesh.origin", LIST, LENGTH, FINITE, "(zeros)", "The corner with the lowest coordinates.");

    public static final Key MESH_FILE =
            key("mesh.file", Key.Kind.PATH, PURE, FINITE, "", "Instead of a box, a Gmsh file.");
    public static final Key SEAMS = choice(
            "mesh.seams",
            "warn walls",
            "`walls` says that the [unglued seams](meshes.md#seams) of a Gmsh mesh are meant, and silences their warning.");
    public static final Key THICKNESS = key("mesh.thickness", NUMBER, LENGTH, POSITIVE, "1 m", "Of a 2D model.");
    public static final Key ACTIVE = key("mesh.active", FIELD, PURE, FINITE, "", "0 where a cell is left out.");

    public static final Key REFINE = key(
            "mesh.refine",
            NUMBER,
            PURE,
            Range.HALVINGS,
            "(0)",
            "How many times every cell is halved along each axis. Fields from `file(...)` and `lognormal(...)` stay those of the unrefined cells.");
    public static final Key SUBDOMAIN_CELLS = key(
            "mesh.subdomain_cells",
            NUMBER,
            PURE,
            COUNT,
            Integer.toString(Domain.CELLS_OF_SUBDOMAIN),
            "About how many cells a subdomain has. Each thread or MPI rank needs at least one subdomain.");

    public static final Key PERMEABILITY =
            key("medium.permeability", FIELD, Dimension.PERMEABILITY, POSITIVE, "", "Intrinsic permeability.");
    public static final Key PERMEABILITY_X = component("x");
    public static final Key PERMEABILITY_Y = component("y");
    public static final Key PERMEABILITY_Z = component("z");
    public static final Key PERMEABILITY_XY = component("xy");
    public static final Key PERMEABILITY_XZ = component("xz");
    public static final Key PERMEABILITY_YZ = component("yz");
    public static final Key POROSITY =
            key("medium.porosity", FIELD, PURE, FRACTION, "1", "The share of the volume that holds fluid.");
    public static final Key LONGITUDINAL = key(
            "medium.longitudinal_dispersivity",
            FIELD,
            LENGTH,
            NOT_NEGATIVE,
            "0",
            "α_L: dispersion along the flow, over the Darcy speed.");
    public static final Key TRANSVERSE =
            key("medium.transverse_dispersivity", FIELD, LENGTH, NOT_NEGATIVE, "0", "α_T: the same across the flow.");
    public static final Key DIFFUSION = key(
            "medium.diffusion",
            FIELD,
            Dimension.DIFFUSIVITY,
            NOT_NEGATIVE,
            "0",
            "Molecular diffusion in the pores. It is multiplied by porosity.");

    public static final Key DIFFUSIVITY = key(
            "medium.diffusivity",
            FORMULAS,
            Dimension.DIFFUSIVITY,
            FINITE,
            "",
            "A tensor that is added to D as it is: xx, xy, yy or xx, xy, xz, yy, yz, zz. Sampled at the nodes.");
    public static final Key RETARDATION = key(
            "medium.retardation",
            FIELD,
            PURE,
            POSITIVE,
            "1",
            "R: all the solute, sorbed and dissolved, over the dissolved.");
    public static final Key DECAY = key(
            "medium.decay",
            FIELD,
            RATE,
            NOT_NEGATIVE,
            "0",
            "The first-order rate at which dissolved and sorbed solute decays.");

    public static final Key WHERE =
            key("region.where", FIELD, PURE, FINITE, "(the Gmsh region of that name)", "Not 0 in the region's cells.");

    public static final Key CONCENTRATION_0 = key(
            "fluid.concentration_0",
            NUMBER,
            CONCENTRATION,
            FINITE,
            "0",
            "The concentration that `viscosity_0` and `density_0` stand for.");
    public static final Key CONCENTRATION_1 = key(
            "fluid.concentration_1",
            NUMBER,
            CONCENTRATION,
            FINITE,
            "1",
            "The same for `viscosity_1` and `density_1`, whatever the bounds.");
    public static final Key VISCOSITY_0 =
            key("fluid.viscosity_0", NUMBER, VISCOSITY, POSITIVE, "1e-3 Pa.s", "The viscosity of fluid 0.");
    public static final Key VISCOSITY_1 =
            key("fluid.viscosity_1", NUMBER, VISCOSITY, POSITIVE, "(viscosity_0)", "The viscosity of fluid 1.");
    public static final Key MIXING = choice(
            "fluid.mixing",
            "exponential quarter-power linear",
            "What is linear in the concentration: ln μ, μ to the power −1/4, or μ.");
    public static final Key DENSITY_0 =
            key("fluid.density_0", NUMBER, Dimension.DENSITY, POSITIVE, "1000 kg/m3", "The density of fluid 0.");
    public static final Key DENSITY_1 = key(
            "fluid.density_1",
            NUMBER,
            Dimension.DENSITY,
            POSITIVE,
            "(density_0)",
            "The density of fluid 1. Between the two it is linear.");
    public static final Key GRAVITY = key(
            "fluid.gravity",
            NUMBER,
            ACCELERATION,
            NOT_NEGATIVE,
            "0",
            "Gravity, which pulls down the last axis: y in 2D, z in 3D.");

    public static final Key PRESSURE =
            key("boundary.pressure", SCHEDULE, Dimension.PRESSURE, FINITE, "", "The pressure on the boundary.");
    public static final Key INFLOW = key(
            "boundary.inflow",
            SCHEDULE,
            Dimension.VELOCITY,
            FINITE,
            "",
            "Instead, the Darcy velocity into the domain.");
    public static final Key DIRICHLET_VALUE = key(
            "boundary.concentration",
            SCHEDULE,
            CONCENTRATION,
            FINITE,
            "",
            "A fixed concentration, which solute also crosses by dispersion.");
    public static final Key INFLOW_CONCENTRATION = key(
            "boundary.inflow_concentration",
            SCHEDULE,
            CONCENTRATION,
            FINITE,
            "(the initial concentration there)",
            "Instead, what entering fluid carries, with no dispersive flux.");

    public static final Key SOLUTE_FLUX = key(
            "boundary.solute_flux",
            SCHEDULE,
            Dimension.VELOCITY,
            FINITE,
            "",
            "Solute that enters for each area, besides what the fluid carries: concentration times m/s.");

    public static final Key WELL_AT =
            key("well.at", LIST, LENGTH, FINITE, "", "A point. In 3D, x and y alone pass through every layer.");
    public static final Key WELL_FROM = key("well.from", LIST, LENGTH, FINITE, "", "Instead, one end of a segment.");
    public static final Key WELL_TO = key("well.to", LIST, LENGTH, FINITE, "", "Its other end.");
    public static final Key WELL_RATE =
            key("well.rate", SCHEDULE, Dimension.VOLUME_RATE, FINITE, "", "Positive injects, and negative produces.");
    public static final Key WELL_PRESSURE = key(
            "well.pressure",
            SCHEDULE,
            Dimension.PRESSURE,
            FINITE,
            "",
            "Instead, the bottom-hole pressure, at the height of the lowest open cell's centre.");
    public static final Key WELL_OPEN = key(
            "well.open",
            SCHEDULE,
            PURE,
            Range.SWITCH,
            "1",
            "0 closes the well, so that it passes nothing. An open well at rate 0 lets layers exchange fluid.");
    public static final Key WELL_RADIUS = key("well.radius", NUMBER, LENGTH, POSITIVE, "0.1 m", "Of the bore.");
    public static final Key WELL_CONCENTRATION = key(
            "well.concentration",
            SCHEDULE,
            CONCENTRATION,
            FINITE,
            "(0, or the bound nearest to it)",
            "Of what the well injects.");

    public static final Key PROBE_AT = key("probe.at", LIST, LENGTH, FINITE, "", "The point.");

    public static final Key INITIAL = key(
            "transport.initial",
            FIELD,
            CONCENTRATION,
            FINITE,
            "0",
            "The concentration at t = 0. A formula is sampled at the nodes.");
    public static final Key SCHEME = choice(
            "transport.scheme",
            "dg galerkin supg",
            "Discontinuous Galerkin, continuous Galerkin, or streamline-upwind Petrov-Galerkin elements.");
    public static final Key BOUNDS = choice(
            "transport.bounds",
            "vi-conservative vi clip none",
            "How the bounds are kept; see [Bounds and mass](bounds.md). Continuous schemes default to `vi`.");
    public static final Key LOWER = key("transport.lower", NUMBER, CONCENTRATION, ANY, "0", "The lower bound.");
    public static final Key UPPER = key(
            "transport.upper",
            NUMBER,
            CONCENTRATION,
            ANY,
            "auto",
            "The upper bound. `auto` is the largest concentration supplied so far, or no bound once something adds or concentrates solute.");
    public static final Key SOLVER = choice(
            "transport.solver",
            "auto reduced-space semismooth trust-region",
            "See [Solvers](solvers.md). `trust-region` is for problems without advection.");
    public static final Key TOLERANCE = key(
            "transport.tolerance",
            NUMBER,
            PURE,
            Range.TOLERANCE,
            "1e-8",
            "Of the natural residual, over the largest concentration.");
    public static final Key MAX_ITERATIONS =
            key("transport.max_iterations", NUMBER, PURE, COUNT, "50000", "Sweeps and Krylov iterations in one step.");
    public static final Key SOURCE = key(
            "transport.source",
            FORMULA,
            RATE,
            FINITE,
            "0",
            "Solute added for each volume of rock; negative takes it away. Sampled at the nodes.");
    public static final Key VELOCITY = key(
            "transport.velocity",
            FORMULAS,
            Dimension.VELOCITY,
            FINITE,
            "",
            "A prescribed Darcy velocity, sampled at the nodes. No flow is solved, and every boundary is open.");
    public static final Key ADVECTION =
            choice("transport.advection", "true false", "`false` keeps only the dispersion that the velocity causes.");
    public static final Key DIRICHLET = choice(
            "transport.dirichlet",
            "weak strong",
            "For `dg`: Nitsche's terms, or pinned boundary nodes. Continuous schemes always pin.");
    public static final Key PENALTY = key(
            "transport.penalty", NUMBER, PURE, POSITIVE, "(3 × dimension)", "η in the interior penalty η n·Dn / h.");

    public static final Key FIXED_PENALTY = key(
            "transport.fixed_penalty",
            NUMBER,
            Dimension.DIFFUSIVITY,
            POSITIVE,
            "",
            "Instead, γ in the paper's penalty γ / h, which is not scaled by D.");

    public static final Key FACE_AVERAGE = choice(
            "transport.face_average",
            "weighted plain",
            "For `dg`: the harmonic or the arithmetic mean of the dispersion on the two sides of a face. `fixed_penalty` defaults to `plain`.");

    public static final Key FLOW_TOLERANCE =
            key("flow.tolerance", NUMBER, PURE, Range.TOLERANCE, "1e-9", "Of the residual, relative to the load.");
    public static final Key FLOW_MAX_ITERATIONS =
            key("flow.max_iterations", NUMBER, PURE, COUNT, "1000", "Krylov iterations in one solve.");
    public static final Key FLOW_SOURCE = key(
            "flow.source",
            FORMULA,
            RATE,
            FINITE,
            "0",
            "Volume rate of fluid added for each volume of rock; negative takes it away.");
    public static final Key FLOW_CONCENTRATION = key(
            "flow.concentration",
            FORMULA,
            CONCENTRATION,
            FINITE,
            "(the local concentration)",
            "Of the fluid that `source` adds.");

    public static final Key STEP = key(
            "time.step",
            NUMBER,
            Dimension.TIME,
            POSITIVE,
            "(chosen by tolerance)",
            "The length of a step; with `tolerance` or `courant`, the longest.");
    public static final Key TIME_TOLERANCE = key(
            "time.tolerance",
            NUMBER,
            PURE,
            Range.TOLERANCE,
            "(1e-3 if there is no step)",
            "Steps adapt so that the [estimated error in time](time-steps.md) stays below this share of the largest concentration.");
    public static final Key END = key(
            "time.end",
            NUMBER,
            Dimension.TIME,
            POSITIVE,
            "",
            "The time at which the run ends. The last step is shortened to land on it.");
    public static final Key COURANT = key(
            "time.courant",
            NUMBER,
            PURE,
            POSITIVE,
            "",
            "If given, steps adapt so that no cell's Courant number exceeds it, up to `step`.");
    public static final Key TIME_SCHEME = choice(
            "time.scheme",
            "backward-euler bdf2",
            "First or second order in time. With `tolerance`, or with no `step`, the default is `bdf2`.");

    public static final Key EVERY = key(
            "output.every",
            NUMBER,
            Dimension.TIME,
            POSITIVE,
            "(a twentieth of the run, in whole steps if `step` is given)",
            "The time between snapshots. Steps land on them.");
    public static final Key KEEP =
            choice("output.keep", "snapshots all", "`snapshots` keeps those and the two newest checkpoints.");

    private Keys() {}

    public static List<Key> of(Section section) {
        return all().stream().filter(key -> key.section() == section).toList();
    }

    /** A region also takes the keys of the medium. */
    static List<Key> allowedIn(Section section) {
        return section != Section.REGION
                ? of(section)
                : Stream.concat(of(section).stream(), of(Section.MEDIUM).stream())
                        .toList();
    }

    private static Key component(String axes) {
        boolean diagonal = axes.length() == 1;
        return key(
                "medium.permeability_" + axes,
                FIELD,
                Dimension.PERMEABILITY,
                diagonal ? POSITIVE : FINITE,
                diagonal ? "(permeability)" : "(0)",
                "A component of the tensor.");
    }

    public static List<Key> all() {
        return KeyTable.declared();
    }
}
