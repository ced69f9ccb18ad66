package org.miscible.flow.darcy;

import java.util.Arrays;
import java.util.List;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.assembly.Outlet;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;

/**
 * Makes fluxes balance in every cell to round-off, by passing what the iterative solver left over along a {@link
 * SpanningTree}. A saturated region has no room for any leftover divergence.
 */
final class FluxBalance {
    private final Domain domain;
    private final List<DarcyPatch> patches;
    private final SpanningTree tree;
    private final double[] surplus;

    /** What each cell takes in from its exchanges. */
    private final double[][] source;

    FluxBalance(Domain domain, List<DarcyPatch> patches, SpanningTree tree, int wells) {
        this.patches = patches;
        this.domain = domain;
        this.tree = tree;
        surplus = new double[tree.first[tree.first.length - 1] + wells];
        source = domain.cells().newOwnedVector(1);
    }

    /** Corrects the outward fluxes of all cells, ghosts included. Where the tree ends in an outlet, its rate changes too. */
    void correct(double[][] outward) {
        domain.exchangeConnections(outward);
        Arrays.fill(surplus, 0);
        domain.subdomains().forEach(s -> {
            Connections connections = domain.connections(s);
            int owned = domain.owned(s);
            for (int k = 0; k < connections.count(); k++) {
                if (connections.neighbour(k) >= owned) {
                    outward[s][k] = 0.5 * (outward[s][k] - outward[s][connections.reverse(k)]);
                }
            }
            patches.get(s).exchanges.netRates(source[s]);
            for (int c = 0; c < owned; c++) {
                surplus[tree.piece[s][c]] += surplusOf(connections, c, outward[s], source[s]);
            }
        });
        domain.subdomains().share(surplus, s -> tree.first[s]);
        for (int l = tree.links.size() - 1; l >= 0; l--) {
            pass(tree.links.get(l), outward);
        }
        domain.subdomains().forEach(s -> {
            Connections connections = domain.connections(s);
            int[] drains = tree.drains[s];
            for (int d = drains.length - 1; d >= 0; d--) {
                int k = drains[d];
                outward[s][k] += surplusOf(connections, connections.cell(k), outward[s], source[s]);
                outward[s][connections.reverse(k)] = -outward[s][k];
            }
        });
        domain.exchangeConnections(outward);
    }

    /** Every rank follows the tree of the pieces, and changes the fluxes that it has. */
    private void pass(SpanningTree.Link link, double[][] outward) {
        double amount = surplus[link.piece()];
        if (domain.subdomains().isLocal(link.subdomain())) {
            if (link.parentSubdomain() == SpanningTree.OUTSIDE && link.beyond() >= 0) {
                addToOutlet(link.subdomain(), link.beyond(), -amount);
            } else {
                outward[link.subdomain()][link.connection()] += amount;
            }
        }
        if (link.parent() != SpanningTree.OUTSIDE) {
            surplus[link.parent()] += amount;
        }
        if (domain.subdomains().isLocal(link.parentSubdomain())) {
            if (link.subdomain() == SpanningTree.OUTSIDE) {
                addToOutlet(link.parentSubdomain(), link.beyond(), amount);
            } else {
                outward[link.parentSubdomain()][link.beyond()] -= amount;
            }
        }
    }

    private void addToOutlet(int s, int number, double rate) {
        Outlet outlet = patches.get(s).exchanges.outlets.get(number);
        outlet.setRate(outlet.rate() + rate);
        source[s][outlet.slot] += rate;
    }

    private static double surplusOf(Connections connections, int c, double[] outward, double[] source) {
        double surplus = source[c];
        for (int k = connections.first(c), end = connections.end(c); k < end; k++) {
            surplus -= outward[k];
        }
        return surplus;
    }
}
