package org.miscible.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.exchange.CellExchange;

/**
 * The water that one exchange passes into its cells in one subdomain.
 *
 * @param place where each of those stands among all its cells
 * @param rate into each, in m³/s
 * @param brought the concentration that each brings; empty if the exchange tells that
 */
public record ExchangeFlow(CellExchange exchange, int[] place, int[] slot, double[] rate, double[] brought) {
    /** For each subdomain, those that reach it, with no rates yet. */
    public static List<List<ExchangeFlow>> spread(List<CellExchange> exchanges, Domain domain) {
        List<List<ExchangeFlow>> flows = domain.subdomains().map(s -> new ArrayList<>());
        for (CellExchange exchange : exchanges) {
            int[] cells = exchange.cells().toArray();
            Map<Integer, IntStream.Builder> places = new HashMap<>();
            for (int place = 0; place < cells.length; place++) {
                int s = domain.owner(cells[place]);
                if (domain.subdomains().isLocal(s)) {
                    places.computeIfAbsent(s, unused -> IntStream.builder()).add(place);
                }
            }
            places.forEach((s, own) -> {
                int[] place = own.build().toArray();
                int[] slot = new int[place.length];
                Arrays.setAll(slot, k -> domain.ownedSlot(s, cells[place[k]]));
                flows.get(s).add(new ExchangeFlow(exchange, place, slot, new double[place.length], new double[0]));
            });
        }
        return flows;
    }

    /** Whether entry k brings a concentration of its own. All other water has that of its cell, unless it evaporates. */
    public boolean injects(int k) {
        return rate[k] > 0 && exchange.concentration() != null;
    }

    public boolean evaporates(int k) {
        return rate[k] < 0 && !exchange.takesSolute();
    }

    /** Adds to each cell the rates of the water that has its concentration. */
    public void addLocal(double[] byCell) {
        for (int k = 0; k < slot.length; k++) {
            byCell[slot[k]] += injects(k) || evaporates(k) ? 0 : rate[k];
        }
    }

    public void addRates(double[] byCell) {
        for (int k = 0; k < slot.length; k++) {
            byCell[slot[k]] += rate[k];
        }
    }
}
