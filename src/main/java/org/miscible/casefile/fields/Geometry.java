package org.miscible.casefile.fields;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.syntax.Guarded;
import org.miscible.formats.eclipse.grid.EclipseModel;
import org.miscible.formats.gmsh.GmshNames;
import org.miscible.formats.modflow.ModflowModel;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.PillarGrid;
import org.miscible.mesh.halving.Halving;
import org.miscible.mesh.pillar.PillarMesh;
import org.miscible.model.InputException;

/**
 * A case's mesh.
 *
 * @param names the physical groups of a Gmsh file; absent for a box
 * @param known false if the mesh has errors; then it is a stand-in, and fields are not read
 * @param halvings those that led to the mesh from the unrefined one, in order
 * @param eclipse the rock that came with an Eclipse grid, on the unrefined mesh
 * @param strata for each layer of unrefined cells, from the top, the name of its [layer.NAME]; empty without such sections
 * @param modflow the flow model that the mesh is of
 */
public record Geometry(
        Mesh mesh,
        @Nullable GmshNames names,
        boolean known,
        List<Halving> halvings,
        @Nullable EclipseModel eclipse,
        List<String> strata,
        @Nullable ModflowModel modflow) {
    /** The level of the blocks that the unrefined cells are pieces of, if they are. */
    public static final int BLOCKS = -1;

    public static final Geometry STAND_IN = new Geometry(
            new BoxMesh(new double[3], new double[] {1, 1, 1}, new int[] {1, 1, 1}, 1), null, false, List.of());

    public Geometry(Mesh mesh, @Nullable GmshNames names, boolean known, List<Halving> halvings) {
        this(mesh, names, known, halvings, null, List.of(), null);
    }

    /** With another view of the same cells. */
    public Geometry seenAs(Mesh view) {
        return new Geometry(view, names, known, halvings, eclipse, strata, modflow);
    }

    public Geometry with(EclipseModel model) {
        return new Geometry(mesh, names, known, halvings, model, strata, modflow);
    }

    public Geometry with(ModflowModel model) {
        return new Geometry(mesh, names, known, halvings, eclipse, strata, model);
    }

    public Geometry layered(List<String> sections) {
        return new Geometry(mesh, names, known, halvings, eclipse, sections, modflow);
    }

    /** With every cell halved so many times. */
    public static Geometry refined(Mesh unrefined, @Nullable GmshNames names, int times) {
        List<Halving> halvings = new ArrayList<>();
        Mesh mesh = unrefined;
        for (int k = 0; k < times; k++) {
            try {
                halvings.add(new Halving(mesh));
            } catch (PillarMesh.CrowdedException e) {
                throw new InputException("with mesh.refine = " + times + ", a cell touches more than "
                        + PillarMesh.CrowdedException.MOST + " others across its faults. Lower mesh.refine.");
            }
            mesh = halvings.get(k).fine();
        }
        return new Geometry(mesh, names, true, halvings);
    }

    /** The names of the physical groups of cells. MODFLOW's layers are such groups. */
    public Set<String> regions() {
        GridBlocks blocks = mesh.blocks().orElse(null);
        if (blocks != null) {
            return IntStream.rangeClosed(1, blocks.layers())
                    .mapToObj(k -> "layer" + k)
                    .collect(Collectors.toCollection(LinkedHashSet::new));
        }
        return names == null ? Set.of() : names.regions();
    }

    /** The cells of a physical group; none if there is no such group. Children belong to their parents' groups. */
    public BitSet cellsOf(String region) {
        PillarGrid grid = level(0).pillars().orElse(null);
        if (grid != null && grid.blocks() != null) {
            int layer = List.copyOf(regions()).indexOf(region.toLowerCase(Locale.ROOT));
            return descendants(cell -> grid.layer(cell) == layer);
        }
        if (names == null) {
            return new BitSet();
        }
        BitSet group = names.cellsOf(region);
        int count = drawn().cellCount();
        return descendants(cell -> group.get(cell % count));
    }

    /** The cells of a [layer.NAME], active or not. */
    public BitSet cellsOfLayer(String name) {
        int columns = drawn().cellCount();
        return descendants(
                cell -> !strata.isEmpty() && strata.get(cell / columns).equals(name));
    }

    private BitSet descendants(IntPredicate unrefined) {
        BitSet cells = new BitSet();
        IntStream.range(0, level(0).cellCount()).filter(unrefined).forEach(cells::set);
        for (Halving halving : halvings) {
            cells = halving.children(cells);
        }
        return cells;
    }

    /** The unrefined mesh; or if that has layers, their plan. */
    public Mesh drawn() {
        return strata.isEmpty() ? level(0) : level(0).pillars().orElseThrow().plan();
    }

    /** The cells of {@link #drawn} in or under which any cell is active. */
    public BitSet activeAsDrawn() {
        BitSet active = new BitSet();
        int count = drawn().cellCount();
        activeAncestors().stream().forEach(cell -> active.set(cell % count));
        return active;
    }

    /** The mesh after so many halvings: level 0 is the unrefined one. */
    public Mesh level(int level) {
        return level < halvings.size() ? halvings.get(level).coarse() : mesh;
    }

    /** A field of a level, by cell or by node, on the case's mesh. */
    double[] inherit(double[] field, int level) {
        if (level == BLOCKS) {
            return mesh.blocks().orElseThrow().spread(field);
        }
        double[] inherited = field;
        for (Halving halving : halvings.subList(level, halvings.size())) {
            inherited = halving.inherit(inherited);
        }
        return inherited;
    }

    /** The cell of a level that a cell lies in. */
    public int ancestor(int cell, int level) {
        if (level == BLOCKS) {
            return mesh.blocks().orElseThrow().of(cell);
        }
        int ancestor = cell;
        for (int k = halvings.size() - 1; k >= level; k--) {
            ancestor = halvings.get(k).parent(ancestor);
        }
        return ancestor;
    }

    /** The coordinates that formulas may use. */
    public String axes() {
        return "xyz".substring(0, mesh.axes());
    }

    public BitSet activeCells() {
        BitSet active = new BitSet();
        IntStream.range(0, mesh.cellCount()).filter(mesh::isActive).forEach(active::set);
        return active;
    }

    /** The unrefined cells in which any cell is active. */
    public BitSet activeAncestors() {
        BitSet active = new BitSet();
        activeCells().stream().forEach(cell -> active.set(ancestor(cell, 0)));
        return active;
    }

    /** Names a cell, counted from 1, and its centre. */
    public String describe(int cell) {
        double[] xyz = new double[3 * mesh.shape().nodes()];
        mesh.centre(cell, xyz);
        String centre = mesh.isColumn() ? " at x = " + Numbers.brief(xyz[0]) : Guarded.point(xyz[0], xyz[1], xyz[2]);
        return " in cell "
                + mesh.blocks()
                        .map(blocks -> blocks.outlines().name(blocks.of(cell)))
                        .orElse(Integer.toString(cell + 1))
                + centre;
    }
}
