package org.miscible.parallel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;

/**
 * How numbered items are spread over the subdomains, and the exchange of their ghosts. Together they may be more than an
 * int counts, as the entries of a matrix are.
 *
 * <p>A subdomain owns a run of consecutive numbers. Its part of a vector holds the items that it owns, then its
 * ghosts: copies of items owned elsewhere. An item may be a block of several values.
 */
public sealed class Halo permits Layout {
    private final Subdomains subdomains;
    private final long[] start;
    private final int[] sizes;
    private final int[][] neighbours;
    private final HaloExchange exchange;

    /** For each subdomain: the links that it reads from this rank, and all those that it owns. */
    private final List<List<Link>> incoming = new ArrayList<>();

    private final List<List<Link>> outgoing = new ArrayList<>();

    /** And those that it reads from other ranks. */
    private final List<List<Link>> fetched = new ArrayList<>();

    /** Takes the count that every subdomain owns, and for those of this rank, the ascending numbers of their ghosts. */
    public Halo(Subdomains subdomains, int[] owned, IntFunction<long[]> ghostsOf) {
        this.subdomains = subdomains;
        start = longStarts(owned);
        sizes = owned.clone();
        exchange = new HaloExchange(subdomains);
        for (int s = 0; s < owned.length; s++) {
            incoming.add(new ArrayList<>());
            outgoing.add(new ArrayList<>());
            fetched.add(new ArrayList<>());
        }
        long[][] ghosts = new long[owned.length][];
        double[][] runs = subdomains.shareArrays(s -> {
            ghosts[s] = ghostsOf.apply(s);
            sizes[s] = Sizes.of((long) owned[s] + ghosts[s].length);
            return runsOfGhosts(ghosts[s]);
        });
        neighbours = new int[owned.length][];
        for (int s = 0; s < owned.length; s++) {
            link(s, runs[s], ghosts);
        }
        exchange.introduce();
    }

    /** The first number of each subdomain, and the total. */
    public static long[] longStarts(int[] owned) {
        long[] starts = new long[owned.length + 1];
        for (int s = 0; s < owned.length; s++) {
            starts[s + 1] = starts[s] + owned[s];
        }
        return starts;
    }

    /** For each subdomain that owns ghosts of a reader, its number and their count. */
    private double[] runsOfGhosts(long[] numbers) {
        DoubleStream.Builder runs = DoubleStream.builder();
        for (int from = 0, to = 0, owner = 0; from < numbers.length; from = to) {
            while (numbers[from] >= start[owner + 1]) {
                owner++;
            }
            while (to < numbers.length && numbers[to] < start[owner + 1]) {
                to++;
            }
            runs.add(owner).add(to - from);
        }
        return runs.build().toArray();
    }

    private void link(int reader, double[] runs, long[][] ghosts) {
        neighbours[reader] = new int[runs.length / 2];
        boolean reads = subdomains.isLocal(reader);
        for (int k = 0, from = 0; k < runs.length; from += (int) runs[k + 1], k += 2) {
            int owner = (int) runs[k];
            neighbours[reader][k / 2] = owner;
            if (!reads && !subdomains.isLocal(owner)) {
                continue;
            }
            Link link = new Link(owner, reader, owned(reader) + from, new int[(int) runs[k + 1]]);
            for (int i = 0; reads && i < link.items().length; i++) {
                link.items()[i] = (int) (ghosts[reader][from + i] - start[owner]);
            }
            outgoing.get(owner).add(link);
            if (reads && subdomains.isLocal(owner)) {
                incoming.get(reader).add(link);
            } else {
                exchange.add(link);
                if (reads) {
                    fetched.get(reader).add(link);
                }
            }
        }
    }

    public Subdomains subdomains() {
        return subdomains;
    }

    public int owned(int s) {
        return (int) (start[s + 1] - start[s]);
    }

    /** Owned items and ghosts, of a subdomain of this rank. */
    public int size(int s) {
        return sizes[s];
    }

    /** For every subdomain, those that own its ghosts. */
    public int[][] neighbours() {
        return neighbours;
    }

    public double[][] newVector(int block) {
        return subdomains.arrays(s -> new double[Sizes.of((long) size(s) * block)]);
    }

    /** One without room for ghosts, for values that no other subdomain reads. */
    public double[][] newOwnedVector(int block) {
        return subdomains.arrays(s -> new double[Sizes.of((long) owned(s) * block)]);
    }

    /** Brings every ghost up to date. */
    public void exchange(double[][] x, int block) {
        forEachWithGhosts(x, block, s -> {});
    }

    /** Brings each subdomain's ghosts up to date and runs its task, which must leave the owned part of x alone. */
    public void forEachWithGhosts(double[][] x, int block, IntConsumer task) {
        exchange.fetch(x, block, s -> true);
        subdomains.forEach(s -> {
            pull(s, x, block);
            task.accept(s);
        });
    }

    /**
     * The same for some subdomains only, on which all ranks agree. No two of them may touch, and their tasks may change x.
     *
     * @param changed a bit for each slot. Within a rank, only the items whose owners have set it are copied. It is set here for each
     *     ghost that may have changed
     */
    public void forSomeWithGhosts(double[][] x, int block, IntPredicate chosen, long[][] changed, IntConsumer task) {
        exchange.fetch(x, block, chosen);
        subdomains.forEach(s -> {
            if (chosen.test(s)) {
                for (Link link : incoming.get(s)) {
                    link.packChanged(x[link.owner()], changed[link.owner()], block, x[s], changed[s]);
                }
                for (Link link : fetched.get(s)) {
                    link.markAll(changed[s]);
                }
                task.accept(s);
            }
        });
    }

    private void pull(int s, double[][] x, int block) {
        List<Link> links = incoming.get(s);
        for (int l = 0; l < links.size(); l++) {
            Link link = links.get(l);
            link.pack(x[link.owner()], block, x[s], link.first() * block);
        }
    }

    /** Adds each ghost's value to its owner's, in subdomain order, and zeroes the ghost. */
    public void accumulate(double[][] x) {
        IdentityHashMap<Link, double[]> remote = exchange.recall(x);
        subdomains.forEach(s -> {
            for (Link link : outgoing.get(s)) {
                boolean local = subdomains.isLocal(link.reader());
                double[] theirs = local ? x[link.reader()] : Objects.requireNonNull(remote.get(link));
                int first = local ? link.first() : 0;
                for (int k = 0; k < link.items().length; k++) {
                    x[s][link.items()[k]] += theirs[first + k];
                }
            }
        });
        subdomains.forEach(s -> Arrays.fill(x[s], owned(s), size(s), 0));
    }
}
