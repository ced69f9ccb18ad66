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
            "parameters", "Any names, each a number for use in formulas. One may use another, and may carry a unit.");
    public static final Section MESH = new Section(
            "mesh",
            "A 2D or 3D box, whose boundaries are `xmin`, `xmax`, `ymin`, `ymax`, `zmin` and `zmax`; or a [Gmsh mesh](meshes.md).");
    public static final Section MEDIUM = new Section(
            "medium", "The rock. Each property is constant in a cell; a formula is sampled at the cell's centre.");
    public static final Section REGION = new Section(
            "region.NAME",
            "Overrides any key of `[medium]` in some cells: those of the Gmsh region of this name, or those that `where` selects. Of two regions, the later wins.");
    public static final Section FLUID = new Section("fluid", "The mixture of the two fluids.");
    public static final Section PROBE = new Section("probe.NAME", "A point whose concentration goes into the history.");
    public static final Section TRANSPORT = new Section("transport", "The solute, and how its equation is solved.");
    public static final Section FLOW = new Section("flow", "How Darcy flow is solved.");
    public static final Section TIME = new Section("time", "Without this section the problem is steady.");
    public static final Section OUTPUT = new Section("output", "Which checkpoints stay.");

    private static final Dimension PURE = Dimension.NUMBER;

    public static final Key SIZE =
            MESH.key("size", LIST, LENGTH, POSITIVE, "", "The lengths of the box along x, y and, in 3D, z.");
    public static final Key CELLS = MESH.key("cells", LIST, PURE, COUNT, "", "The number of cells along each axis.");
    public static final Key ORIGIN =
            MESH.key("origin", LIST, LENGTH, FINITE, "(zeros)", "The corner with the lowest coordinates.");

    public static final Key MESH_FILE =
            MESH.key("file", Key.Kind.PATH, PURE, FINITE, "", "Instead of a box, a Gmsh file.");
    public static final Key SEAMS = MESH.choice(
            "seams",
            "warn walls",
            "`walls` says that the [unglued seams](meshes.md#seams) of a Gmsh mesh are meant, and silences their warning.");
    public static final Key THICKNESS = MESH.key("thickness", NUMBER, LENGTH, POSITIVE, "1 m", "Of a 2D model.");
    public static final Key ACTIVE = MESH.key("active", FIELD, PURE, FINITE, "", "0 where a cell is left out.");

    public static final Key REFINE = MESH.key(
            "refine",
            NUMBER,
            PURE,
            Range.HALVINGS,
            "(0)",
            "How many times every cell is halved along each axis. Fields from `file(...)` and `lognormal(...)` stay those of the unrefined cells.");
    public static final Key SUBDOMAIN_CELLS = MESH.key(
            "subdomain_cells",
            NUMBER,
            PURE,
            COUNT,
            Integer.toString(Domain.CELLS_OF_SUBDOMAIN),
            "About how many cells a subdomain has. Each thread or MPI rank needs at least one subdomain.");

    public static final Key PERMEABILITY =
            MEDIUM.key("permeability", FIELD, Dimension.PERMEABILITY, POSITIVE, "", "Intrinsic permeability.");
    public static final Key PERMEABILITY_X = component("x");
    public static final Key PERMEABILITY_Y = component("y");
    public static final Key PERMEABILITY_Z = component("z");
    public static final Key PERMEABILITY_XY = component("xy");
    public static final Key PERMEABILITY_XZ = component("xz");
    public static final Key PERMEABILITY_YZ = component("yz");
    public static final Key POROSITY =
            MEDIUM.key("porosity", FIELD, PURE, FRACTION, "1", "The share of the volume that holds fluid.");
    public static final Key LONGITUDINAL = MEDIUM.key(
            "longitudinal_dispersivity",
            FIELD,
            LENGTH,
            NOT_NEGATIVE,
            "0",
            "α_L: dispersion along the flow, over the Darcy speed.");
    public static final Key TRANSVERSE =
            MEDIUM.key("transverse_dispersivity", FIELD, LENGTH, NOT_NEGATIVE, "0", "α_T: the same across the flow.");
    public static final Key DIFFUSION = MEDIUM.key(
            "diffusion",
            FIELD,
            Dimension.DIFFUSIVITY,
            NOT_NEGATIVE,
            "0",
            "Molecular diffusion in the pores. It is multiplied by porosity.");

    public static final Key DIFFUSIVITY = MEDIUM.key(
            "diffusivity",
            FORMULAS,
            Dimension.DIFFUSIVITY,
            FINITE,
            "",
            "A tensor that is added to D as it is: xx, xy, yy or xx, xy, xz, yy, yz, zz. Sampled at the nodes.");
    public static final Key RETARDATION = MEDIUM.key(
            "retardation", FIELD, PURE, POSITIVE, "1", "R: all the solute, sorbed and dissolved, over the dissolved.");
    public static final Key DECAY = MEDIUM.key(
            "decay",
            FIELD,
            RATE,
            NOT_NEGATIVE,
            "0",
            "The first-order rate at which dissolved and sorbed solute decays.");

    public static final Key WHERE =
            REGION.key("where", FIELD, PURE, FINITE, "(the Gmsh region of that name)", "Not 0 in the region's cells.");

    public static final Key CONCENTRATION_0 = FLUID.key(
            "concentration_0",
            NUMBER,
            CONCENTRATION,
            FINITE,
            "0",
            "The concentration that `viscosity_0` and `density_0` stand for.");
    public static final Key CONCENTRATION_1 = FLUID.key(
            "concentration_1",
            NUMBER,
            CONCENTRATION,
            FINITE,
            "1",
            "The same for `viscosity_1` and `density_1`, whatever the bounds.");
    public static final Key VISCOSITY_0 =
            FLUID.key("viscosity_0", NUMBER, VISCOSITY, POSITIVE, "1e-3 Pa.s", "The viscosity of fluid 0.");
    public static final Key VISCOSITY_1 =
            FLUID.key("viscosity_1", NUMBER, VISCOSITY, POSITIVE, "(viscosity_0)", "The viscosity of fluid 1.");
    public static final Key MIXING = FLUID.choice(
            "mixing",
            "exponential quarter-power linear",
            "What is linear in the concentration: ln μ, μ to the power −1/4, or μ.");
    public static final Key DENSITY_0 =
            FLUID.key("density_0", NUMBER, Dimension.DENSITY, POSITIVE, "1000 kg/m3", "The density of fluid 0.");
    public static final Key DENSITY_1 = FLUID.key(
            "density_1",
            NUMBER,
            Dimension.DENSITY,
            POSITIVE,
            "(density_0)",
            "The density of fluid 1. Between the two it is linear.");
    public static final Key GRAVITY = FLUID.key(
            "gravity",
            NUMBER,
            ACCELERATION,
            NOT_NEGATIVE,
            "0",
            "Gravity, which pulls down the last axis: y in 2D, z in 3D.");

    public static final Key PROBE_AT = PROBE.key("at", LIST, LENGTH, FINITE, "", "The point.");

    public static final Key INITIAL = TRANSPORT.key(
            "initial",
            FIELD,
            CONCENTRATION,
            FINITE,
            "0",
            "The concentration at t = 0. A formula is sampled at the nodes.");
    public static final Key SCHEME = TRANSPORT.choice(
            "scheme",
            "dg galerkin supg",
            "Discontinuous Galerkin, continuous Galerkin, or streamline-upwind Petrov-Galerkin elements.");
    public static final Key BOUNDS = TRANSPORT.choice(
            "bounds",
            "vi-conservative vi clip none",
            "How the bounds are kept; see [Bounds and mass](bounds.md). Continuous schemes default to `vi`.");
    public static final Key LOWER = TRANSPORT.key("lower", NUMBER, CONCENTRATION, ANY, "0", "The lower bound.");
    public static final Key UPPER = TRANSPORT.key(
            "upper",
            NUMBER,
            CONCENTRATION,
            ANY,
            "auto",
            "The upper bound. `auto` is the largest concentration supplied so far, or no bound once something adds or concentrates solute.");
    public static final Key SOLVER = TRANSPORT.choice(
            "solver",
            "auto reduced-space semismooth trust-region",
            "See [Solvers](solvers.md). `trust-region` is for problems without advection.");
    public static final Key TOLERANCE = TRANSPORT.key(
            "tolerance",
            NUMBER,
            PURE,
            Range.TOLERANCE,
            "1e-8",
            "Of the natural residual, over the largest concentration.");
    public static final Key MAX_ITERATIONS =
            TRANSPORT.key("max_iterations", NUMBER, PURE, COUNT, "50000", "Sweeps and Krylov iterations in one step.");
    public static final Key VELOCITY = TRANSPORT.key(
            "velocity",
            FORMULAS,
            Dimension.VELOCITY,
            FINITE,
            "",
            "A prescribed Darcy velocity, sampled at the nodes. No flow is solved, and every boundary is open.");
    public static final Key ADVECTION =
            TRANSPORT.choice("advection", "true false", "`false` keeps only the dispersion that the velocity causes.");
    public static final Key DIRICHLET = TRANSPORT.choice(
            "dirichlet",
            "weak strong",
            "For `dg`: Nitsche's terms, or pinned boundary nodes. Continuous schemes always pin.");
    public static final Key PENALTY = TRANSPORT.key(
            "penalty", NUMBER, PURE, POSITIVE, "(3 × dimension)", "η in the interior penalty η n·Dn / h.");

    public static final Key FIXED_PENALTY = TRANSPORT.key(
            "fixed_penalty",
            NUMBER,
            Dimension.DIFFUSIVITY,
            POSITIVE,
            "",
            "Instead, γ in the paper's penalty γ / h, which is not scaled by D.");

    public static final Key FACE_AVERAGE = TRANSPORT.choice(
            "face_average",
            "weighted plain",
            "For `dg`: the harmonic or the arithmetic mean of the dispersion on the two sides of a face. `fixed_penalty` defaults to `plain`.");

    public static final Key FLOW_TOLERANCE =
            FLOW.key("tolerance", NUMBER, PURE, Range.TOLERANCE, "1e-9", "Of the residual, relative to the load.");
    public static final Key FLOW_MAX_ITERATIONS =
            FLOW.key("max_iterations", NUMBER, PURE, COUNT, "1000", "Krylov iterations in one solve.");

    public static final Key STEP = TIME.key(
            "step",
            NUMBER,
            Dimension.TIME,
            POSITIVE,
            "(chosen by tolerance)",
            "The length of a step; with `tolerance` or `courant`, the longest.");
    public static final Key TIME_TOLERANCE = TIME.key(
            "tolerance",
            NUMBER,
            PURE,
            Range.TOLERANCE,
            "(1e-3 if there is no step)",
            "Steps adapt so that the [estimated error in time](time-steps.md) stays below this share of the largest concentration.");
    public static final Key END = TIME.key(
            "end",
            NUMBER,
            Dimension.TIME,
            POSITIVE,
            "",
            "The time at which the run ends. The last step is shortened to land on it.");
    public static final Key COURANT = TIME.key(
            "courant",
            NUMBER,
            PURE,
            POSITIVE,
            "",
            "If given, steps adapt so that no cell's Courant number exceeds it, up to `step`.");
    public static final Key TIME_SCHEME = TIME.choice(
            "scheme",
            "backward-euler bdf2",
            "First or second order in time. With `tolerance`, or with no `step`, the default is `bdf2`.");

    public static final Key EVERY = OUTPUT.key(
            "every",
            NUMBER,
            Dimension.TIME,
            POSITIVE,
            "(a twentieth of the run, in whole steps if `step` is given)",
            "The time between snapshots. Steps land on them.");
    public static final Key KEEP =
            OUTPUT.choice("keep", "snapshots all", "`snapshots` keeps those and the two newest checkpoints.");

    private Keys() {}

    /** A region also takes the keys of the medium. */
    static List<Key> allowedIn(Section section) {
        return Stream.concat(section.keys().stream(), section == REGION ? MEDIUM.keys().stream() : Stream.empty())
                .toList();
    }

    private static Key component(String axes) {
        boolean diagonal = axes.length() == 1;
        return MEDIUM.key(
                "permeability_" + axes,
                FIELD,
                Dimension.PERMEABILITY,
                diagonal ? POSITIVE : FINITE,
                diagonal ? "(permeability)" : "(0)",
                "A component of the tensor.");
    }
}
