package org.miscible.flow.darcy.assembly;

import java.util.Arrays;
import java.util.List;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.parallel.Layout;

/** The pressure slots of all subdomains. Each of the two subdomains at a face keeps its own, equal copy of the trace. */
public final class PressureSpace {
    public final VectorSpace space;
    public final List<Faces> faces;

    /** By subdomain, the ghost slot that holds the other subdomain's copy of each trace. */
    public final int[][] mirror;

    private final TotalRates totals;

    public PressureSpace(Domain domain, List<Faces> faces, TotalRates totals) {
        this.faces = faces;
        this.totals = totals;

        int[] slots = domain.subdomains().shareCounts(s -> faces.get(s).slots);
        int[] first = Layout.starts(slots);
        double[][] number = domain.newConnectionVector();
        domain.subdomains().forEach(s -> {
            Faces part = faces.get(s);
            for (int t = 0; t < part.traces; t++) {
                number[s][part.connectionOfTrace[t]] = first[s] + part.cells + t;
            }
        });
        mirror = new int[slots.length][];
        int[][] ghosts = new int[slots.length][];
        domain.forEachWithGhostConnections(number, s -> {
            mirror[s] = Arrays.stream(faces.get(s).connectionOfTrace, 0, faces.get(s).traces)
                    .map(k -> (int) number[s][domain.connections(s).reverse(k)])
                    .toArray();
            ghosts[s] = Arrays.stream(mirror[s]).sorted().toArray();
        });
        Layout layout = new Layout(domain.subdomains(), slots, ghosts);
        domain.subdomains().forEach(s -> Arrays.setAll(mirror[s], t -> layout.slot(s, mirror[s][t])));
        space = new VectorSpace(layout, 1);
    }

    /** Completes a divergence: adds the two halves of each trace's equation, shares out the totals', and drops the rest of the boundary's. */
    public void join(double[][] d) {
        space.layout().exchange(d, 1);
        space.subdomains().forEach(s -> {
            Faces part = faces.get(s);
            for (int t = 0; t < part.traces; t++) {
                d[s][part.cells + t] += d[s][mirror[s][t]];
            }
            Arrays.fill(d[s], part.cells + part.traces + part.totals, part.slots, 0);
        });
        totals.share(d);
    }

    /** One subdomain's part of xᵀy, in which each copy of a trace counts half. */
    public double innerProduct(int s, double[] x, double[] y) {
        Faces part = faces.get(s);
        double traces = 0;
        for (int t = part.cells; t < part.cells + part.traces; t++) {
            traces += x[t] * y[t];
        }
        double common = 0;
        for (int t = part.cells + part.traces; t < part.cells + part.traces + part.totals; t++) {
            common += x[t] * y[t];
        }
        return VectorSpace.dot(x, y, part.cells) + 0.5 * traces + common;
    }
}
