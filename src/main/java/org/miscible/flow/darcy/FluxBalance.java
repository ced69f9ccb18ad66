package org.miscible.flow.darcy;

import java.util.Arrays;
import java.util.List;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.assembly.Faces;
import org.miscible.flow.darcy.outlets.Outlet;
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

    /** What enters each cell less what leaves it. */
    private final double[][] excess;

    FluxBalance(Domain domain, List<DarcyPatch> patches, SpanningTree tree, int wells) {
        this.patches = patches;
        this.domain = domain;
        this.tree = tree;
        surplus = new double[tree.first[tree.first.length - 1] + wells];
        excess = domain.cells().newOwnedVector(1);
    }

    /** Corrects the outward fluxes of all cells, ghosts included. Where the tree ends in an outlet, its rate changes too. */
    void correct(double[][] outward) {
        Arrays.fill(surplus, 0);
        domain.exchangeConnections(outward);
        domain.subdomains().forEach(s -> {
            average(domain.connections(s), patches.get(s).faces, outward[s]);
            patches.get(s).exchanges.netRates(excess[s]);
            subtractOutflows(domain.connections(s), outward[s], excess[s]);
            sumByPiece(tree.piece[s], excess[s]);
        });
        domain.subdomains().share(surplus, s -> tree.first[s]);
        for (int l = tree.links.size() - 1; l >= 0; l--) {
            pass(tree.links.get(l), outward);
        }
        domain.subdomains().forEach(s -> drain(domain.connections(s), tree.drains[s], outward[s], excess[s]));
        domain.exchangeConnections(outward);
    }

    /** The two subdomains at a face agree on its flux. */
    private static void average(Connections connections, Faces faces, double[] outward) {
        for (int t = 0; t < faces.traces; t++) {
            int k = faces.connectionOfTrace[t];
            outward[k] = 0.5 * (outward[k] - outward[connections.reverse(k)]);
        }
    }

    private static void subtractOutflows(Connections connections, double[] outward, double[] excess) {
        for (int c = 0, k = 0; c < excess.length; c++) {
            double sum = excess[c];
            for (int end = connections.end(c); k < end; k++) {
                sum -= outward[k];
            }
            excess[c] = sum;
        }
    }

    private void sumByPiece(int[] piece, double[] excess) {
        for (int c = 0; c < piece.length; ) {
            int run = piece[c];
            double sum = 0;
            for (; c < piece.length && piece[c] == run; c++) {
                sum += excess[c];
            }
            surplus[run] += sum;
        }
    }

    /** From the leaves on, each cell hands its excess to the next. */
    private static void drain(Connections connections, int[] drains, double[] outward, double[] excess) {
        for (int d = drains.length - 1; d >= 0; d--) {
            int k = drains[d];
            double amount = excess[connections.cell(k)];
            excess[connections.neighbour(k)] += amount;
            outward[k] += amount;
            outward[connections.reverse(k)] = -outward[k];
        }
    }

    /** Every rank follows the tree of the pieces, and changes the fluxes that it has. */
    private void pass(SpanningTree.Link link, double[][] outward) {
        double amount = surplus[link.piece()];
        if (domain.subdomains().isLocal(link.subdomain())) {
            if (link.parentSubdomain() == SpanningTree.OUTSIDE && link.beyond() >= 0) {
                addToOutlet(link.subdomain(), link.beyond(), -amount);
            } else {
                addOutflow(link.subdomain(), link.connection(), amount, outward);
            }
        }
        if (link.parent() != SpanningTree.OUTSIDE) {
            surplus[link.parent()] += amount;
        }
        if (domain.subdomains().isLocal(link.parentSubdomain())) {
            if (link.subdomain() == SpanningTree.OUTSIDE) {
                addToOutlet(link.parentSubdomain(), link.beyond(), amount);
            } else {
                addOutflow(link.parentSubdomain(), link.beyond(), -amount, outward);
            }
        }
    }

    private void addOutflow(int s, int k, double rate, double[][] outward) {
        outward[s][k] += rate;
        excess[s][domain.connections(s).cell(k)] -= rate;
    }

    private void addToOutlet(int s, int number, double rate) {
        Outlet outlet = patches.get(s).exchanges.outlets.get(number);
        outlet.setRate(outlet.rate() + rate);
        excess[s][outlet.slot] += rate;
    }
}
