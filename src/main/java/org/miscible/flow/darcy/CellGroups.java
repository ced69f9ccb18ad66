package org.miscible.flow.darcy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.miscible.flow.darcy.outlets.Gauges;
import org.miscible.mesh.Mesh;
import org.miscible.model.Model;
import org.miscible.model.exchange.Boundary;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Law;
import org.miscible.model.field.CellField;

/** Finds the groups of cells that rock, bores and boundaries of one common head connect, and what ties each to a given pressure. */
final class CellGroups {
    /**
     * A group that nothing ties to a given pressure for good.
     *
     * @param cell its most permeable one
     * @param closed false if a bed or a leaky face can tie it to one
     */
    record Loose(int cell, boolean closed) {}

    final List<Loose> loose = new ArrayList<>();

    /** For each cell, its loose group or -1. Empty if there is none. */
    final int[] label;

    private final Model model;
    private final BitSet held = new BitSet();
    private final BitSet leaking = new BitSet();
    private final BitSet seen = new BitSet();

    /** By cell, the sets of cells that share a pressure with it. */
    private final Map<Integer, List<int[]>> ties = new HashMap<>();

    /** With the exchanges that are open. */
    CellGroups(Model model, List<CellExchange> open) {
        this.model = model;
        Mesh mesh = model.mesh();
        int[] labels = new int[Gauges.mayBeNeeded(model) ? mesh.cellCount() : 0];
        if (labels.length > 0) {
            open.forEach(this::mark);
            markBoundaries();
        }
        CellField permeability = model.medium().permeability().diagonal().get(0);
        int[] members = new int[labels.length];
        Arrays.fill(labels, -1);
        for (int seed = 0; seed < labels.length; seed++) {
            if (mesh.isActive(seed) && !seen.get(seed)) {
                int count = flood(seed, members);
                if (Arrays.stream(members, 0, count).noneMatch(held::get)) {
                    Arrays.stream(members, 0, count).forEach(cell -> labels[cell] = loose.size());
                    int best = Arrays.stream(members, 0, count)
                            .reduce((a, b) -> permeability.at(b) > permeability.at(a) ? b : a)
                            .orElseThrow();
                    loose.add(new Loose(best, Arrays.stream(members, 0, count).noneMatch(leaking::get)));
                }
            }
        }
        label = loose.isEmpty() ? new int[0] : labels;
    }

    private void mark(CellExchange exchange) {
        Law law = exchange.law();
        if (law instanceof Law.Head || law instanceof Law.Store) {
            exchange.cells().forEach(held::set);
        } else if (law instanceof Law.Leak) {
            exchange.cells().forEach(leaking::set);
        } else if (law instanceof Law.Bore) {
            tie(exchange.cells().toArray());
        }
    }

    private void markBoundaries() {
        Mesh mesh = model.mesh();
        Map<String, IntStream.Builder> totals = new HashMap<>();
        int cells = model.exchanges().anyBoundary(Boundary::isOpen) ? mesh.cellCount() : 0;
        for (int cell = 0; cell < cells; cell++) {
            for (int j = 0; j < mesh.connectionsOfCell() && mesh.isActive(cell); j++) {
                int other = mesh.neighbour(cell, j);
                Boundary boundary = other < 0 ? model.exchanges().on(~other) : Boundary.CLOSED;
                if (boundary.pressure() != null) {
                    (boundary.leakage() == null ? held : leaking).set(cell);
                } else if (boundary.total() != null) {
                    totals.computeIfAbsent(boundary.total().name(), unused -> IntStream.builder())
                            .add(cell);
                }
            }
        }
        totals.values().forEach(tied -> tie(tied.build().toArray()));
    }

    /** Each is tied to the first, and the first to all. */
    private void tie(int[] cells) {
        for (int k = 0; k < cells.length; k++) {
            ties.computeIfAbsent(cells[k], unused -> new ArrayList<>()).add(k == 0 ? cells : new int[] {cells[0]});
        }
    }

    /** Lists the cells connected to a seed, and returns their count. */
    private int flood(int seed, int[] members) {
        int count = visit(seed, members, 0);
        for (int next = 0; next < count; next++) {
            for (int j = 0; j < model.mesh().connectionsOfCell(); j++) {
                count = visit(model.mesh().neighbour(members[next], j), members, count);
            }
            for (int[] tied : ties.getOrDefault(members[next], List.of())) {
                for (int cell : tied) {
                    count = visit(cell, members, count);
                }
            }
        }
        return count;
    }

    private int visit(int cell, int[] members, int count) {
        if (cell < 0 || seen.get(cell)) {
            return count;
        }
        seen.set(cell);
        members[count] = cell;
        return count + 1;
    }
}
