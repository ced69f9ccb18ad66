package org.miscible.simulation.time;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.domain.Domain;

/** Gives the pieces of each block their common mean. The error in time is that of the user's cells, and not of slivers within them. */
final class BlockMeans {
    private final Domain domain;
    private final GridBlocks blocks;

    /** By subdomain, the first slot of each slot's block. */
    private final List<int[]> first;

    private BlockMeans(Domain domain, GridBlocks blocks) {
        this.domain = domain;
        this.blocks = blocks;
        first = domain.subdomains().map(s -> {
            Map<Integer, Integer> slots = new HashMap<>();
            return IntStream.range(0, domain.owned(s))
                    .map(c -> slots.computeIfAbsent(blocks.of(domain.patch(s).cell()[c]), block -> c))
                    .toArray();
        });
    }

    /** Null unless polygons have been cut. Cells that the user has refined count on their own. */
    static @Nullable BlockMeans of(Domain domain) {
        return domain.mesh()
                .blocks()
                .filter(blocks -> blocks.areCut() && blocks.split() == 1)
                .map(blocks -> new BlockMeans(domain, blocks))
                .orElse(null);
    }

    void apply(int s, double[] means) {
        int[] head = first.get(s);
        int[] cell = domain.patch(s).cell();
        for (int c = 0; c < means.length; c++) {
            double part = blocks.share(cell[c]) * means[c];
            means[head[c]] = head[c] == c ? part : means[head[c]] + part;
        }
        for (int c = 0; c < means.length; c++) {
            means[c] = means[head[c]];
        }
    }
}
