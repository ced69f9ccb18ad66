package org.miscible.formats.gmsh;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedSet;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.BoxMesh;
import org.miscible.mesh.UnstructuredMesh;

/** What a name in a case means on a Gmsh mesh, and why it may not mean what the user expects. */
public final class GmshNames {

    private final MshFile msh;
    private final UnstructuredMesh mesh;
    private final PhysicalGroups cells;
    private final PhysicalGroups facets;

    /** The ascending vertices of a facet; -1 for a node that no cell has. */
    private final IntFunction<int[]> verticesOfFacet;

    /** How many facets of a name lie on the boundary, between cells, between cells of which one is active, and on no face. */
    private record Census(int outer, int inner, int innerActive, int loose) {
        int total() {
            return outer + inner + loose;
        }
    }

    GmshNames(
            MshFile msh,
            UnstructuredMesh mesh,
            PhysicalGroups cells,
            PhysicalGroups facets,
            IntFunction<int[]> verticesOfFacet) {

        this.msh = msh;
        this.mesh = mesh;
        this.cells = cells;
        this.facets = facets;
        this.verticesOfFacet = verticesOfFacet;
    }

    public Path file() {
        return msh.path();
    }

    /** The names and numbers of the groups of cells. */
    public SortedSet<String> regions() {
        return cells.names();
    }

    public BitSet cellsOf(String region) {
        return cells.items(region);
    }

    /** The number that the file gives a cell. */
    public long element(int cell) {
        return cells.tag(cell);
    }

    public List<String> doubtsOfRegion(String name) {
        return confusion(name, cells);
    }

    private List<String> confusion(String name, PhysicalGroups groups) {
        List<String> meant = groups.confused(name);
        return meant.isEmpty()
                ? List.of()
                : List.of(Numbers.quote(name) + " means all of the physical " + groups.kind + "s "
                        + String.join(" and ", meant) + " of " + file() + ", since groups answer to their numbers and"
                        + " names ignore letter case. To choose one, give it a name of its own.");
    }

    private Census census(String name, IntPredicate active) {
        int[] counts = new int[4];
        int sides = mesh.shape().sides();
        facets.items(name).stream().forEach(facet -> {
            int side = mesh.sideWith(verticesOfFacet.apply(facet));
            int other = side < 0 ? -1 : mesh.neighbour(side / sides, side % sides);
            counts[side < 0 ? 3 : other < 0 ? 0 : 1]++;
            counts[2] += other >= 0 && (active.test(side / sides) || active.test(other)) ? 1 : 0;
        });
        return new Census(counts[0], counts[1], counts[2], counts[3]);
    }

    private String subject(String name) {
        return "the physical " + facets.kind + " " + Numbers.quote(name) + " of " + file();
    }

    private String side() {
        return mesh.dimension() == 2 ? "edge" : "face";
    }

    private String innerRemedy() {
        return "A condition holds only on the mesh's outer boundary and around its holes. Use wells there, or flow.source,"
                + " or cut the " + facets.kind + " out of the mesh as a slot and name its sides.";
    }

    private String looseRemedy() {
        return "Join it to the cells with BooleanFragments, and put every " + cells.kind
                + " beside it in a physical group.";
    }

    /** For a name that no part of the boundary has: what the file does mean by it, if anything. */
    public Optional<String> whyNoBoundary(String name) {
        Census census = census(name, cell -> true);
        if (census.inner > 0) {
            return Optional.of(subject(name) + " lies inside the domain, between cells. " + innerRemedy());
        }
        if (census.loose > 0) {
            return Optional.of(subject(name) + " lies on no cell's " + side() + ". " + looseRemedy());
        }
        for (int dimension = mesh.dimension(); dimension >= 0; dimension--) {
            PhysicalGroups groups = dimension == mesh.dimension() ? cells : new PhysicalGroups(msh, dimension);
            if (dimension != mesh.dimension() - 1 && groups.answering(name).length > 0) {
                return Optional.of("in " + file() + " that is a physical " + groups.kind
                        + ", and a boundary of this mesh is a physical " + facets.kind + ".");
            }
        }
        return msh.groupNames().values().stream().anyMatch(names -> PhysicalGroups.isAmong(name, names))
                ? Optional.of(file() + " names that group, but gives it no elements. Save it as MSH 4.1, or without"
                        + " Mesh.SaveAll.")
                : Optional.empty();
    }

    /** For the name of a section that is applied. {@code active} tells the cells that take part. */
    public List<String> doubtsOfBoundary(String name, IntPredicate active) {
        Census census = census(name, active);
        List<String> doubts = new ArrayList<>(confusion(name, facets));
        String share = " of its " + census.total() + " " + side() + "s, and the section acts only on the rest. ";
        if (census.innerActive > 0) {
            doubts.add(subject(name) + " lies partly inside the domain, with " + census.inner + share + innerRemedy());
        }
        if (census.loose > 0) {
            doubts.add(subject(name) + " lies partly off the cells, with " + census.loose + share + looseRemedy());
        }
        int plane = BoxMesh.NAMES.indexOf(name.toLowerCase(Locale.ROOT));
        boolean ofBox = plane >= 0 && plane < 2 * mesh.dimension() && census.outer > 0;
        if (ofBox
                && facets.items(name).stream()
                        .mapToObj(verticesOfFacet)
                        .noneMatch(v -> v[0] >= 0 && mesh.liesOn(v, plane))) {
            doubts.add(Numbers.quote(name) + " means " + subject(name) + ", which does not lie on that side of the"
                    + " bounding box. If the side is meant, rename the group.");
        }
        return doubts;
    }

    /** For a word that the case file keeps for all boundaries together. */
    public List<String> doubtsOfKeyword(String word) {
        Census census = census(word, cell -> true);
        boolean whole = census.outer == census.total()
                && mesh.boundaryNames().stream().allMatch(names -> PhysicalGroups.isAmong(word, names));
        return census.total() == 0 || whole
                ? List.of()
                : List.of("[boundary." + word + "] means every boundary, and not " + subject(word)
                        + ". For that one, use its number, " + facets.answering(word)[0] + ".");
    }
}
