package org.miscible.flow.saved;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.WaterTable;
import org.miscible.linalg.sparse.Groups;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.exchange.SavedExchange;
import org.miscible.model.exchange.SavedFlows;

/** Hands the entries of the packages' lists to the subdomains. The pieces of a block share its rate by volume. */
final class PackageFlows {
    private final Domain domain;
    private final GridBlocks blocks;
    private final SavedFlows saved;
    private final List<SavedExchange> packages;

    /** The cells of each block. */
    private final Groups pieces;

    PackageFlows(Model model, Domain domain, SavedFlows saved) {
        this.domain = domain;
        this.saved = saved;
        blocks = model.mesh().blocks().orElseThrow();
        packages = model.exchanges().of(SavedExchange.class);
        pieces = Groups.byKey(
                IntStream.range(0, model.mesh().cellCount()).map(blocks::of).toArray(), 0, blocks.count());
    }

    /**
     * MODFLOW may let water rise into a dry block to evaporate there, where its solute would pile up in next to no water. This moves such
     * entries down to the highest wet block, and takes their water out of the flows between the two.
     */
    void lowerEvaporation(SavedFlows.Flows flows) {
        for (SavedFlows.Stress stress : flows.stresses()) {
            boolean evaporates =
                    packages.stream().anyMatch(own -> own.stress().equals(stress.name()) && !own.takesSolute());
            for (int k = 0; k < stress.blocks().length && evaporates; k++) {
                int wet = stress.blocks()[k];
                while (wet >= 0 && flows.saturation()[wet] < WaterTable.THIN) {
                    wet = below(wet);
                }
                while (wet >= 0 && stress.rates()[k] < 0 && stress.blocks()[k] != wet) {
                    int upper = stress.blocks()[k];
                    int lower = below(upper);
                    flows.inflow()[saved.connection(upper, lower)] += stress.rates()[k];
                    flows.inflow()[saved.connection(lower, upper)] -= stress.rates()[k];
                    stress.blocks()[k] = lower;
                }
            }
        }
    }

    /** The block that one is joined to at its bottom, or -1. */
    private int below(int block) {
        Mesh mesh = domain.mesh();
        int lowest = pieces.members()[pieces.start()[block + 1] - 1];
        int other = mesh.neighbour(lowest, mesh.pillars().orElseThrow().bottomSide(lowest));
        return other < 0 ? -1 : blocks.of(other);
    }

    /** By subdomain. */
    List<List<ExchangeFlow>> of(List<SavedFlows.Stress> stresses, int step) {
        List<List<ExchangeFlow>> flows = domain.subdomains().map(s -> new ArrayList<>());
        for (SavedExchange exchange : packages) {
            stresses.stream()
                    .filter(stress -> stress.name().equals(exchange.stress()))
                    .forEach(stress -> {
                        double[] brought = brought(exchange, stress, step);
                        int[] owners = Arrays.stream(stress.blocks())
                                .map(block -> domain.owner(pieces.members()[pieces.start()[block]]))
                                .toArray();
                        Groups entries =
                                Groups.byKey(owners, 0, domain.subdomains().count());
                        domain.subdomains().forEach(s -> {
                            int[] own =
                                    Arrays.copyOfRange(entries.members(), entries.start()[s], entries.start()[s + 1]);
                            if (own.length > 0) {
                                flows.get(s).add(spread(exchange, stress, brought, own, s));
                            }
                        });
                    });
        }
        return flows;
    }

    /** By entry; empty unless the concentration is an auxiliary variable. */
    private double[] brought(SavedExchange exchange, SavedFlows.Stress stress, int step) {
        if (exchange.auxiliary().isEmpty()) {
            return new double[0];
        }
        double[] values = stress.auxiliary().get(exchange.auxiliary());
        for (int k = 0; k < stress.rates().length; k++) {
            if (stress.rates()[k] > 0 && (values == null || !exchange.allowed().test(values[k]))) {
                throw new InputException(saved.source() + ": in " + saved.name(step) + ", " + stress.name() + " brings "
                        + exchange.auxiliary() + " = "
                        + (values == null ? "nothing" : values[k]) + " to cell "
                        + blocks.outlines().name(stress.blocks()[k])
                        + ", which lies outside the bounds. Correct it, or change transport.lower or transport.upper.");
            }
        }
        return values == null ? new double[0] : values;
    }

    private ExchangeFlow spread(
            SavedExchange exchange, SavedFlows.Stress stress, double[] brought, int[] entries, int s) {
        int count = Arrays.stream(entries)
                .map(k -> pieces.start()[stress.blocks()[k] + 1] - pieces.start()[stress.blocks()[k]])
                .sum();
        ExchangeFlow flow = new ExchangeFlow(
                exchange,
                new int[count],
                new int[count],
                new double[count],
                new double[brought.length == 0 ? 0 : count]);
        int at = 0;
        for (int entry : entries) {
            int block = stress.blocks()[entry];
            for (int m = pieces.start()[block]; m < pieces.start()[block + 1]; m++, at++) {
                flow.place()[at] = entry;
                flow.slot()[at] = domain.ownedSlot(s, pieces.members()[m]);
                flow.rate()[at] = stress.rates()[entry] * blocks.share(pieces.members()[m]);
                if (brought.length > 0 && flow.rate()[at] > 0) {
                    flow.brought()[at] = brought[entry];
                }
            }
        }
        return flow;
    }
}
