package org.miscible.flow.darcy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.outlets.Outlet;
import org.miscible.flow.darcy.solver.LumpedSchur;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Subdomains;

/**
 * A spanning tree that leads from every cell to a pressure boundary or an outlet through the most conductive faces. It has two
 * levels: a tree within each connected piece of a subdomain, and a tree of the pieces.
 */
final class SpanningTree {
    /** The parent of a piece that drains through a pressure boundary or an outlet. */
    static final int OUTSIDE = -1;

    private static final long JOINED = -1;

    /** Scales the weight of a link that is to be taken only where there is no other. */
    private static final double LAST_RESORT = 1e-30;

    /**
     * Leads from a piece through a connection of its subdomain to the one {@code beyond} in the parent's. A link through
     * an outlet has the first connection of the outlet's cell, and the outlet's number as {@code beyond}. A bore
     * whose pressure is free is a piece too, numbered by its well after all others, whose subdomain is {@link #OUTSIDE}.
     */
    record Link(int piece, int subdomain, int connection, int parent, int parentSubdomain, int beyond, double weight) {
        DoubleStream pack() {
            return DoubleStream.of(piece, subdomain, connection, parent, parentSubdomain, beyond, weight);
        }

        static Stream<Link> unpack(double[] packed) {
            int[] v = Arrays.stream(packed).mapToInt(value -> (int) value).toArray();
            return IntStream.iterate(0, k -> k < v.length, k -> k + 7)
                    .mapToObj(k -> new Link(v[k], v[k + 1], v[k + 2], v[k + 3], v[k + 4], v[k + 5], packed[k + 6]));
        }
    }

    /** For each cell of each subdomain, its piece. A subdomain's pieces have consecutive numbers. */
    final int[][] piece;

    /** The first piece of each subdomain. */
    final int[] first;

    /** The way out of each piece, parents before their children. */
    final List<Link> links;

    /** For each subdomain, the connection by which each cell but the pieces' roots drains, parents before children. */
    final int[][] drains;

    private final Domain domain;
    private final LumpedSchur schur;
    private final List<DarcyPatch> patches;

    SpanningTree(Domain domain, List<DarcyPatch> patches, LumpedSchur schur) {
        this.patches = patches;
        this.domain = domain;
        this.schur = schur;

        Subdomains subdomains = domain.subdomains();
        piece = new int[subdomains.count()][];
        first = Layout.starts(subdomains.shareCounts(this::findPieces));
        // For each cell: its piece, its subdomain and its first connection there.
        double[][] address = domain.cells().newVector(3);
        subdomains.forEach(s -> {
            for (int c = 0; c < piece[s].length; c++) {
                piece[s][c] += first[s];
                address[s][3 * c] = piece[s][c];
                address[s][3 * c + 1] = s;
                address[s][3 * c + 2] = domain.connections(s).first(c);
            }
        });
        domain.cells().exchange(address, 3);
        double[][] packed = subdomains.shareArrays(s -> bestLinks(s, address[s]));
        links = joinPieces(Arrays.stream(packed).flatMap(Link::unpack).toList());
        drains = new int[piece.length][];
        subdomains.forEach(s -> drains[s] = growTrees(s));
    }

    private int findPieces(int s) {
        Connections connections = domain.connections(s);
        int[] neighbour = connections.neighbour();
        int[] label = new int[domain.owned(s)];
        int[] stack = new int[label.length];
        Arrays.fill(label, -1);
        int count = 0;
        for (int seed = 0; seed < label.length; seed++) {
            if (label[seed] < 0) {
                label[seed] = count;
                stack[0] = seed;
                for (int top = 1; top > 0; ) {
                    int c = stack[--top];
                    for (int k = connections.first(c); k < connections.end(c); k++) {
                        if (neighbour[k] >= 0 && neighbour[k] < label.length && label[neighbour[k]] < 0) {
                            label[neighbour[k]] = count;
                            stack[top++] = neighbour[k];
                        }
                    }
                }
                count++;
            }
        }
        piece[s] = label;
        return count;
    }

    /** From each piece of a subdomain, the most conductive face to each piece that it touches, and to the outside. */
    private double[] bestLinks(int s, double[] address) {
        Connections connections = domain.connections(s);
        Map<Long, Link> best = new TreeMap<>();
        for (int k : patches.get(s).faces.connectionOfTrace) {
            int slot = connections.neighbour(k);
            double weight = schur.conductance(s, k);
            int from = piece[s][connections.cell(k)];
            if (weight > 0 && slot < 0) {
                offer(
                        best,
                        new Link(
                                from,
                                s,
                                k,
                                OUTSIDE,
                                OUTSIDE,
                                OUTSIDE,
                                patches.get(s).isLastResort(k) ? LAST_RESORT * LAST_RESORT * weight : weight));
            } else if (weight > 0) {
                int beyond = (int) address[3 * slot + 2] + connections.back(k);
                offer(best, new Link(from, s, k, (int) address[3 * slot], (int) address[3 * slot + 1], beyond, weight));
            }
        }
        List<Outlet> outlets = patches.get(s).exchanges.outlets;
        for (int number = 0; number < outlets.size(); number++) {
            Outlet outlet = outlets.get(number);
            int from = piece[s][outlet.slot];
            int k = connections.first(outlet.slot);
            int end = outlet.isFree() ? first[first.length - 1] + outlet.well : OUTSIDE;
            offer(
                    best,
                    new Link(
                            from,
                            s,
                            k,
                            end,
                            OUTSIDE,
                            number,
                            outlet.isLastResort() ? LAST_RESORT * outlet.conductance : outlet.conductance));
            if (end != OUTSIDE) {
                offer(best, new Link(end, OUTSIDE, k, from, s, number, outlet.conductance));
            }
        }
        return best.values().stream().flatMapToDouble(Link::pack).toArray();
    }

    private static void offer(Map<Long, Link> best, Link link) {
        best.merge(((long) link.piece << 32) + link.parent, link, (a, b) -> b.weight > a.weight ? b : a);
    }

    /** Prim's algorithm from the outside. */
    private static List<Link> joinPieces(List<Link> candidates) {
        Map<Integer, List<Link>> toward = candidates.stream().collect(Collectors.groupingBy(Link::parent));
        PriorityQueue<Link> frontier = new PriorityQueue<>(Comparator.comparingDouble((Link link) -> -link.weight)
                .thenComparingInt(Link::piece)
                .thenComparingInt(Link::parent));
        frontier.addAll(toward.getOrDefault(OUTSIDE, List.of()));
        List<Link> tree = new ArrayList<>();
        BitSet joined = new BitSet();
        while (!frontier.isEmpty()) {
            Link link = frontier.remove();
            if (!joined.get(link.piece)) {
                joined.set(link.piece);
                tree.add(link);
                frontier.addAll(toward.getOrDefault(link.piece, List.of()));
            }
        }
        return tree;
    }

    /** Prim's algorithm from the cell by which each piece drains. */
    private int[] growTrees(int s) {
        Connections connections = domain.connections(s);
        int[] order = new int[domain.owned(s)];
        int count = 0;
        // A key sorts by rising resistance, and ends in the connection that leads back into the tree.
        Frontier frontier = new Frontier();
        long[] best = new long[order.length];
        Arrays.fill(best, Long.MAX_VALUE);
        for (Link link : links) {
            if (link.subdomain == s) {
                join(patches.get(s), connections, connections.cell(link.connection), best, frontier);
            }
            while (!frontier.isEmpty()) {
                int connection = (int) frontier.remove();
                int c = connections.cell(connection);
                if (best[c] != JOINED) {
                    order[count++] = connection;
                    join(patches.get(s), connections, c, best, frontier);
                }
            }
        }
        return Arrays.copyOf(order, count);
    }

    /** Offers a cell's neighbours their connections to it. {@code best} has the least key that each has been offered. */
    private static void join(DarcyPatch patch, Connections connections, int c, long[] best, Frontier frontier) {
        best[c] = JOINED;
        for (int k = connections.first(c), end = connections.end(c); k < end; k++) {
            int next = connections.neighbour(k);
            if (next >= 0 && next < best.length && best[next] != JOINED) {
                long rank = Double.doubleToRawLongBits(patch.block.diagonal(patch.faces.ofConnection[k])) >> 32;
                long key = rank << 32 | connections.reverse(k);
                if (key < best[next]) {
                    best[next] = key;
                    frontier.add(key);
                }
            }
        }
    }
}
