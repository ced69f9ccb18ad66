package org.miscible.flow.darcy.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.miscible.linalg.sparse.Csr;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.exchange.Well;
import org.miscible.parallel.Layout;

/**
 * The unknowns of {@link LumpedSchur} and how they are joined: the cells, and one for each bore whose pressure is free. A bore
 * follows the cells of the subdomain that has its first completion.
 */
public final class SchurGraph {
    /**
     * The entry that joins a bore to a cell, or a cell to a bore, given by their numbers in the layout.
     *
     * @param completion counts through those of all wells
     */
    private record Joint(int row, int column, int completion) {}

    final Layout layout;

    private final Domain domain;
    private final int[] firstCell;
    private final int[] first;

    /** For each subdomain, the joints in its rows. */
    private final List<List<Joint>> joints;

    /** {@code free} says by well whether it has such a bore. */
    public SchurGraph(Domain domain, Exchanges exchanges, IntPredicate free) {
        List<Well> wells = exchanges.wells();
        this.domain = domain;
        int[] owned = new int[domain.subdomains().count()];
        Arrays.setAll(owned, domain::owned);
        firstCell = Layout.starts(owned);
        int[] slotOfBore = new int[wells.size()];
        IntStream.range(0, wells.size()).filter(free).forEach(w -> slotOfBore[w] = owned[ownerOf(wells.get(w))]++);
        first = Layout.starts(owned);
        List<Joint> all = new ArrayList<>();
        IntStream.range(0, wells.size()).filter(free).forEach(w -> {
            int bore = first[ownerOf(wells.get(w))] + slotOfBore[w];
            int number = exchanges.firstCompletion(w);
            for (int cell : wells.get(w).cells().toArray()) {
                all.add(new Joint(bore, renumber(domain.number(cell)), number));
                all.add(new Joint(renumber(domain.number(cell)), bore, number++));
            }
        });
        joints = domain.subdomains()
                .map(s -> all.stream().filter(joint -> owns(s, joint.row)).toList());
        int[][] ghosts = new int[owned.length][];
        domain.subdomains().forEach(s -> ghosts[s] = ghostsOf(s));
        layout = all.isEmpty() ? domain.cells() : new Layout(domain.subdomains(), owned, ghosts);
    }

    private int[] ghostsOf(int s) {
        IntStream cells =
                IntStream.range(domain.owned(s), domain.cells().size(s)).map(slot -> number(s, slot));
        IntStream ends = joints.get(s).stream().mapToInt(Joint::column).filter(end -> !owns(s, end));
        return IntStream.concat(cells, ends).distinct().sorted().toArray();
    }

    private int number(int s, int slot) {
        return renumber(domain.cells().number(s, slot));
    }

    private int ownerOf(Well well) {
        return domain.owner(well.completions().get(0).cell());
    }

    /** From a number among the cells to one in the layout. */
    private int renumber(int cellNumber) {
        int found = Arrays.binarySearch(firstCell, cellNumber);
        int owner = found >= 0 ? found : ~found - 1;
        return cellNumber - firstCell[owner] + first[owner];
    }

    private boolean owns(int s, int number) {
        return number >= first[s] && number < first[s + 1];
    }

    /** For each connection of a subdomain, the layout's slot of the cell across it; negative on the boundary. */
    int[] neighbours(int s) {
        return Arrays.stream(domain.connections(s).neighbour())
                .map(slot -> slot < domain.owned(s) ? slot : layout.slot(s, number(s, slot)))
                .toArray();
    }

    /** The pattern of a subdomain's rows. */
    Csr rows(int s, int[] neighbours) {
        Csr cells = Csr.ofNeighbours(neighbours, domain.connections(s).perCell());
        if (joints.get(s).isEmpty()) {
            return cells;
        }
        Map<Integer, List<Joint>> joined = joints.get(s).stream().collect(Collectors.groupingBy(Joint::row));
        Csr.Builder builder = new Csr.Builder(layout.owned(s));
        for (int row = 0; row < layout.owned(s); row++) {
            builder.add(row);
            if (row < cells.rows()) {
                Arrays.stream(cells.column(), cells.start()[row], cells.start()[row + 1])
                        .forEach(builder::add);
            }
            joined.getOrDefault(first[s] + row, List.of()).forEach(joint -> builder.add(layout.slot(s, joint.column)));
            builder.endRow();
        }
        return builder.build();
    }

    /** Sets the bores' rows, and the cells' couplings to them, from the conductance of every completion. */
    void joinBores(int s, Csr rows, double[] conductance) {
        int cells = domain.owned(s);
        Arrays.fill(rows.value(), rows.start()[cells], rows.value().length, 0);
        for (Joint joint : joints.get(s)) {
            int row = layout.slot(s, joint.row);
            rows.value()[rows.find(row, layout.slot(s, joint.column))] = -conductance[joint.completion];
            rows.value()[rows.find(row, row)] += row < cells ? 0 : conductance[joint.completion];
        }
    }
}
