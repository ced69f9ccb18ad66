package org.miscible.casefile.keys;

import java.util.Locale;

/** The sections of a case file. */
public enum Section {
    PARAMETERS(false, "Any names, each a number for use in formulas. One may use another, and may carry a unit."),
    MESH(
            false,
            "A 2D or 3D box, whose boundaries are `xmin`, `xmax`, `ymin`, `ymax`, `zmin` and `zmax`; or a [Gmsh mesh](meshes.md)."),
    MEDIUM(false, "The rock. Each property is constant in a cell; a formula is sampled at the cell's centre."),
    REGION(
            true,
            "Overrides any key of `[medium]` in some cells: those of the Gmsh region of this name, or those that `where` selects. Of two regions, the later wins."),
    FLUID(false, "The mixture of the two fluids."),
    BOUNDARY(
            true,
            "Conditions on one boundary. `[boundary.all]` gives them to every boundary that does not say otherwise."
                    + " With neither `pressure` nor `inflow`, a boundary is closed to flow."),
    WELL(true, "A [well](wells.md)."),
    PROBE(true, "A point whose concentration goes into the history."),
    TRANSPORT(false, "The solute, and how its equation is solved."),
    FLOW(false, "How Darcy flow is solved."),
    TIME(false, "Without this section the problem is steady."),
    OUTPUT(false, "Which checkpoints stay.");

    /** Whether its header takes a name, as in [boundary.xmin]. */
    public final boolean named;

    public final String meaning;

    Section(boolean named, String meaning) {
        this.named = named;
        this.meaning = meaning;
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
