package org.miscible.parallel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The links of a layout that cross between this rank and others. All links to one rank travel in one message. */
final class HaloExchange {
    /** The links in one direction with one rank, by reader and then owner, as that rank has them too. */
    private static final class Route {
        final List<Link> links = new ArrayList<>();
        double[] buffer = new double[0];
    }

    private interface Copier {
        void copy(Link link, double[] buffer, int at);
    }

    private final Ranks ranks;
    private final Subdomains subdomains;

    /** By the other rank: links whose owner is there, and links whose owner is here. */
    private final Map<Integer, Route> fetched = new TreeMap<>();

    private final Map<Integer, Route> served = new TreeMap<>();

    HaloExchange(Subdomains subdomains) {
        this.subdomains = subdomains;
        ranks = subdomains.ranks();
    }

    void add(Link link) {
        boolean serves = subdomains.isLocal(link.owner());
        (serves ? served : fetched)
                .computeIfAbsent(subdomains.rankOf(serves ? link.reader() : link.owner()), rank -> new Route())
                .links
                .add(link);
    }

    /** Tells the owners which items their readers want. */
    void introduce() {
        move(
                fetched,
                served,
                1,
                s -> true,
                (link, buffer, at) ->
                        IntStream.range(0, link.items().length).forEach(k -> buffer[at + k] = link.items()[k]),
                (link, buffer, at) -> Arrays.setAll(link.items(), k -> (int) buffer[at + k]));
    }

    /** Brings the chosen readers' ghosts from other ranks up to date. */
    void fetch(double[][] x, int block, IntPredicate chosen) {
        move(
                served,
                fetched,
                block,
                chosen,
                (link, buffer, at) -> link.pack(x[link.owner()], block, buffer, at),
                (link, buffer, at) -> System.arraycopy(
                        buffer, at, x[link.reader()], link.first() * block, link.items().length * block));
    }

    /** Returns the values that other ranks' readers have in their ghosts of this rank's items. */
    IdentityHashMap<Link, double[]> recall(double[][] x) {
        IdentityHashMap<Link, double[]> values = new IdentityHashMap<>();
        move(
                fetched,
                served,
                1,
                s -> true,
                (link, buffer, at) -> System.arraycopy(x[link.reader()], link.first(), buffer, at, link.items().length),
                (link, buffer, at) -> values.put(link, Arrays.copyOfRange(buffer, at, at + link.items().length)));
        return values;
    }

    private void move(
            Map<Integer, Route> out,
            Map<Integer, Route> in,
            int block,
            IntPredicate chosen,
            Copier pack,
            Copier unpack) {
        if (out.isEmpty() && in.isEmpty()) {
            return;
        }
        List<Ranks.Message> sends = messages(out, block, chosen);
        List<Ranks.Message> receives = messages(in, block, chosen);

        copy(out, block, chosen, pack);
        ranks.swap(sends, receives);
        copy(in, block, chosen, unpack);
    }

    private static List<Ranks.Message> messages(Map<Integer, Route> routes, int block, IntPredicate chosen) {
        List<Ranks.Message> messages = new ArrayList<>();
        routes.forEach((peer, route) -> {
            long words = 0;
            for (Link link : route.links) {
                words += chosen.test(link.reader()) ? (long) link.items().length * block : 0;
            }
            NativeBuffer.requireRoom(words);
            int length = (int) words;
            route.buffer = length > route.buffer.length ? new double[length] : route.buffer;
            if (length > 0) {
                messages.add(new Ranks.Message(peer, route.buffer, length));
            }
        });
        return messages;
    }

    private static void copy(Map<Integer, Route> routes, int block, IntPredicate chosen, Copier copier) {
        for (Route route : routes.values()) {
            int at = 0;
            for (Link link : route.links) {
                if (chosen.test(link.reader())) {
                    copier.copy(link, route.buffer, at);
                    at += link.items().length * block;
                }
            }
        }
    }
}
