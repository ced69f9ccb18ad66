package org.miscible.mesh.domain;

import java.util.Arrays;
import java.util.BitSet;
import org.miscible.mesh.Mesh;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Subdomains;

/**
 * The vertices of a domain, spread over its subdomains. A vertex belongs to the first subdomain that touches it. Here a
 * subdomain's ghost cells are all that share a vertex with its own, so that it can add up whole rows.
 */
public final class Vertices {
    private final Domain domain;
    private final int n;
    private final Layout cells;
    private final Layout layout;

    /** For each node of each owned or ghost cell, its vertex's slot. */
    private final int[][] slot;

    public Vertices(Domain domain) {
        this.domain = domain;
        n = domain.shape().nodes();
        Subdomains subdomains = domain.subdomains();
        int count = subdomains.count();
        int[] ownedCells = new int[count];
        Arrays.setAll(ownedCells, domain.cells()::owned);
        int[][] ghosts = new int[count][];
        // For each node: its vertex's index among the owned ones, or the complement of a node of the owner's.
        long[][] source = new long[count][];
        int[] owned = subdomains.shareCounts(s -> {
            source[s] = new long[ownedCells[s] * n];
            BitSet outside = new BitSet();
            int found = findOwners(s, source[s], outside);
            ghosts[s] = outside.stream().toArray();
            return found;
        });
        cells = new Layout(subdomains, ownedCells, ghosts.clone());
        int[] first = Layout.starts(owned);
        double[][] number = cells.newVector(n);
        subdomains.forEach(s -> {
            for (int k = 0; k < source[s].length; k++) {
                number[s][k] = first[s] + (double) source[s][k];
            }
        });
        cells.exchange(number, n);
        subdomains.forEach(s -> {
            for (int k = 0; k < source[s].length; k++) {
                if (source[s][k] < 0) {
                    long node = ~source[s][k];
                    number[s][k] = number[s][cells.slot(s, (int) (node / n)) * n + (int) (node % n)];
                }
            }
        });
        cells.forEachWithGhosts(number, n, s -> {
            BitSet outside = new BitSet();
            for (double vertex : number[s]) {
                if (vertex < first[s] || vertex >= first[s + 1]) {
                    outside.set((int) vertex);
                }
            }
            ghosts[s] = outside.stream().toArray();
        });
        layout = new Layout(subdomains, owned, ghosts);
        slot = new int[count][];
        subdomains.forEach(s -> {
            slot[s] = new int[number[s].length];
            Arrays.setAll(slot[s], k -> layout.slot(s, (int) number[s][k]));
        });
    }

    /** Returns the count of vertices that the subdomain owns, and marks the other subdomains' cells that it touches. */
    private int findOwners(int s, long[] source, BitSet outside) {
        Mesh mesh = domain.mesh();
        int[] vertexOfNode = new int[source.length];
        Arrays.setAll(vertexOfNode, k -> mesh.vertex(domain.patch(s).cell()[k / n], k % n));
        // An open hash table of the vertices: one more than the first node of each.
        int[] table = new int[4 * Integer.highestOneBit(Math.max(1, source.length))];
        int[] firstNode = new int[source.length];
        int[] nodes = new int[source.length];
        for (int k = 0; k < source.length; k++) {
            int at = ((vertexOfNode[k] * 0x9E3779B9) >>> 8) & (table.length - 1);
            while (table[at] != 0 && vertexOfNode[table[at] - 1] != vertexOfNode[k]) {
                at = (at + 1) & (table.length - 1);
            }
            table[at] = table[at] == 0 ? k + 1 : table[at];
            firstNode[k] = table[at] - 1;
            nodes[firstNode[k]]++;
        }
        int owned = 0;
        for (int k = 0; k < source.length; k++) {
            if (firstNode[k] < k) {
                source[k] = source[firstNode[k]];
            } else {
                boolean inner = mesh.isUniformGrid() && nodes[k] == n;
                long earliest = inner ? Long.MAX_VALUE : earliestNode(s, vertexOfNode[k], outside);
                source[k] = earliest == Long.MAX_VALUE ? owned++ : ~earliest;
            }
        }
        return owned;
    }

    /** The first node of a vertex in an earlier subdomain, if any. Marks the cells around it that are not the subdomain's. */
    private long earliestNode(int s, int vertex, BitSet outside) {
        int first = domain.cells().number(s, 0);
        long earliest = Long.MAX_VALUE;
        for (int cell : domain.mesh().cellsAround(vertex)) {
            int number = domain.number(cell);
            if (number < first || number >= first + domain.patch(s).owned()) {
                outside.set(number);
            }
            if (number < first) {
                earliest = Math.min(earliest, (long) number * n + nodeOf(cell, vertex));
            }
        }
        return earliest;
    }

    private int nodeOf(int cell, int vertex) {
        int node = 0;
        while (domain.mesh().vertex(cell, node) != vertex) {
            node++;
        }
        return node;
    }

    public Layout layout() {
        return layout;
    }

    /** The cells, with this class's wider halo. */
    public Layout cells() {
        return cells;
    }

    /** For each node of each cell of {@link #cells}, its vertex's slot. */
    public int[] slots(int s) {
        return slot[s];
    }

    /** Gives each node of the owned cells its vertex's value. */
    public void spread(double[][] x, double[][] nodal) {
        layout.forEachWithGhosts(x, 1, s -> {
            int[] slots = slot[s];
            for (int k = 0, length = cells.owned(s) * n; k < length; k++) {
                nodal[s][k] = x[s][slots[k]];
            }
        });
    }

    /** Gives each vertex the sum over its nodes. */
    public void sum(double[][] nodal, double[][] x) {
        layout.subdomains().forEach(s -> {
            Arrays.fill(x[s], 0);
            int[] slots = slot[s];
            for (int k = 0, length = cells.owned(s) * n; k < length; k++) {
                x[s][slots[k]] += nodal[s][k];
            }
        });
        layout.accumulate(x);
    }

    /** Gives each vertex the value of its first node: exact for a continuous field. */
    public void pick(double[][] nodal, double[][] x) {
        layout.subdomains().forEach(s -> {
            for (int k = cells.owned(s) * n - 1; k >= 0; k--) {
                x[s][slot[s][k]] = nodal[s][k];
            }
        });
    }
}
