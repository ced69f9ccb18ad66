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

    private final Subdomains subdomains;

    /** By the other rank: links whose owner is there, and links whose owner is here. */
    private final Map<Integer, Route> fetched = new TreeMap<>();

    private final Map<Integer, Route> served = new TreeMap<>();

    HaloExchange(Subdomains subdomains) {
        this.subdomains = subdomains;
    }

    void add(Link link) {
        boolean serves = subdomains.isLocal(link.owner());
        int peer = subdomains.rankOf(serves ? link.reader() : link.owner());
        Route route = (serves ? served : fetched).computeIfAbsent(peer, rank -> new Route());
        route.links.add(link);
    }

    /** Tells the owners which items their readers want. */
    void introduce() {
        Copier pack = (link, buffer, at) ->
                IntStream.range(0, link.items().length).forEach(k -> buffer[at + k] = link.items()[k]);
        Copier unpack = (link, buffer, at) -> Arrays.setAll(link.items(), k -> (int) buffer[at + k]);
        move(false, 1, s -> true, pack, unpack);
    }

    /** Brings the chosen readers' ghosts from other ranks up to date. */
    void fetch(double[][] x, int block, IntPredicate chosen) {
        Copier pack = (link, buffer, at) -> link.pack(x[link.owner()], block, buffer, at);
        Copier unpack = (link, buffer, at) ->
                System.arraycopy(buffer, at, x[link.reader()], link.first() * block, link.items().length * block);
        move(true, block, chosen, pack, unpack);
    }

    /** Returns the values that other ranks' readers have in their ghosts of this rank's items. */
    IdentityHashMap<Link, double[]> recall(double[][] x) {
        IdentityHashMap<Link, double[]> values = new IdentityHashMap<>();
        Copier pack =
                (link, buffer, at) -> System.arraycopy(x[link.reader()], link.first(), buffer, at, link.items().length);
        Copier unpack =
                (link, buffer, at) -> values.put(link, Arrays.copyOfRange(buffer, at, at + link.items().length));
        move(false, 1, s -> true, pack, unpack);
        return values;
    }

    private void move(boolean toReaders, int block, IntPredicate chosen, Copier pack, Copier unpack) {
        Map<Integer, Route> out = toReaders ? served : fetched;
        Map<Integer, Route> in = toReaders ? fetched : served;
        if (out.isEmpty() && in.isEmpty()) {
            return;
        }
        List<Ranks.Message> sends = messages(out, block, chosen);
        List<Ranks.Message> receives = messages(in, block, chosen);

        copy(out, block, chosen, pack);
        subdomains.ranks().swap(sends, receives);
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
