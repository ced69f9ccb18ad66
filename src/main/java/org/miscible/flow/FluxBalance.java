package org.miscible.flow;

import java.util.Arrays;
import java.util.List;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.domain.Patch;

/**
 * Makes fluxes balance in every cell to round-off, by passing what the iterative solver left over along a {@link
 * DrainageTree}. A saturated region has no room for any leftover divergence.
 */
final class FluxBalance {
    private final Domain domain;
    private final DrainageTree tree;
    private final int sides;
    private final double[] surplus;

    FluxBalance(Domain domain, DrainageTree tree, int wells) {
        this.domain = domain;
        this.tree = tree;
        sides = domain.shape().sides();
        surplus = new double[tree.first[tree.first.length - 1] + wells];
    }

    /** Corrects the outward fluxes of all cells, ghosts included, so that each cell's add up to its source. Where the tree ends in an outlet, its rate and that source change too. */
    void correct(double[][] outward, double[][] source, List<DarcyPatch> patches) {
        domain.cells().exchange(outward, sides);
        Arrays.fill(surplus, 0);
        domain.subdomains().forEach(s -> {
            Patch patch = domain.patch(s);
            for (int k = 0; k < patch.neighbour().length; k++) {
                if (patch.neighbour()[k] >= patch.owned()) {
                    outward[s][k] = 0.5 * (outward[s][k] - outward[s][opposite(patch, k)]);
                }
            }
            for (int c = 0; c < patch.owned(); c++) {
                surplus[tree.piece[s][c]] += surplusOf(c, outward[s], source[s]);
            }
        });
        domain.subdomains().share(surplus, s -> tree.first[s]);
        for (int l = tree.links.size() - 1; l >= 0; l--) {
            pass(tree.links.get(l), outward, source, patches);
        }
        domain.subdomains().forEach(s -> {
            int[] drains = tree.drains[s];
            for (int d = drains.length - 1; d >= 0; d--) {
                int k = drains[d];
                outward[s][k] += surplusOf(k / sides, outward[s], source[s]);
                outward[s][opposite(domain.patch(s), k)] = -outward[s][k];
            }
        });
        domain.cells().exchange(outward, sides);
    }

    /** Every rank follows the tree of the pieces, and changes the fluxes that it has. */
    private void pass(DrainageTree.Link link, double[][] outward, double[][] source, List<DarcyPatch> patches) {
        double amount = surplus[link.piece()];
        int cell = link.side() / sides;
        boolean toOutlet = link.parentSubdomain() == DrainageTree.OUTSIDE && link.sideBeyond() >= 0;
        if (domain.subdomains().isLocal(link.subdomain())) {
            if (toOutlet) {
                patches.get(link.subdomain()).wells.rate[link.sideBeyond()] -= amount;
                source[link.subdomain()][cell] -= amount;
            } else {
                outward[link.subdomain()][link.side()] += amount;
            }
        }
        if (link.parent() != DrainageTree.OUTSIDE) {
            surplus[link.parent()] += amount;
        }
        if (domain.subdomains().isLocal(link.parentSubdomain())) {
            if (link.subdomain() == DrainageTree.OUTSIDE) {
                patches.get(link.parentSubdomain()).wells.rate[link.sideBeyond()] += amount;
                source[link.parentSubdomain()][cell] += amount;
            } else {
                outward[link.parentSubdomain()][link.sideBeyond()] -= amount;
            }
        }
    }

    private int opposite(Patch patch, int k) {
        return patch.neighbour()[k] * sides + patch.across()[k];
    }

    private double surplusOf(int c, double[] outward, double[] source) {
        double surplus = source[c];
        for (int k = c * sides; k < (c + 1) * sides; k++) {
            surplus -= outward[k];
        }
        return surplus;
    }
}
