package org.miscible.flow.darcy.assembly;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.exchange.Exchanges;

/**
 * The flux unknowns of one subdomain, and the pressures at their two ends.
 *
 * <p>A face between two subdomains is an unknown of both, and ends at a trace: a pressure on the face whose equation
 * makes the two fluxes agree. That leaves the solution as it is, and keeps the velocity block within subdomains. The
 * pressure slots are the cells, then these traces, then the faces of pressure boundaries and the far ends of outlets, which stay at zero
 * unless {@link WellBores} sets them.
 */
public final class Faces {
    public static final int FIXED = -1;

    public final int cells;
    public final int traces;

    /** The count of pressure slots. */
    public final int slots;

    /** For each connection, its unknown, or {@link #FIXED} where the flux is given. */
    public final int[] ofConnection;

    /** A positive flux leaves the cell {@code from} and reaches the slot {@code to}. */
    public final int[] from;

    public final int[] to;

    /** The faces from this one on are outlets; see {@link Outlet}. */
    public final int firstOutlet;

    /** For each trace and each face of a pressure boundary, its connection. */
    public final int[] connectionOfTrace;

    /** With {@code alongLines}, faces are numbered along grid lines, which makes the velocity block tridiagonal. */
    Faces(Patch patch, Exchanges exchanges, List<Outlet> outlets, boolean alongLines) {
        cells = patch.owned();
        Connections connections = patch.connections();
        int[] neighbour = connections.neighbour();
        int[] end = neighbour.clone();
        int[] shared = IntStream.range(0, end.length)
                .filter(k -> neighbour[k] >= cells)
                .toArray();
        int[] open = IntStream.range(0, end.length)
                .filter(k -> neighbour[k] < 0 && exchanges.on(~neighbour[k]).pressure() != null)
                .toArray();
        traces = shared.length;
        slots = cells + traces + open.length + outlets.size();
        connectionOfTrace = Arrays.copyOf(shared, traces + open.length);
        System.arraycopy(open, 0, connectionOfTrace, traces, open.length);
        for (int t = 0; t < connectionOfTrace.length; t++) {
            end[connectionOfTrace[t]] = cells + t;
        }
        ofConnection = new int[end.length];
        Arrays.fill(ofConnection, FIXED);
        int[] starts = new int[end.length];
        int[] ends = new int[end.length];
        int count = 0;
        for (int k : alongLines
                ? sidesAlongLines(neighbour, connections.perCell())
                : IntStream.range(0, end.length).toArray()) {
            if (end[k] >= 0 && ofConnection[k] == FIXED) {
                ofConnection[k] = count;
                if (end[k] < cells) {
                    ofConnection[connections.reverse(k)] = count;
                }
                starts[count] = connections.cell(k);
                ends[count++] = end[k];
            }
        }
        firstOutlet = count;
        from = Arrays.copyOf(starts, count + outlets.size());
        to = Arrays.copyOf(ends, from.length);
        for (int outlet = 0; outlet < outlets.size(); outlet++) {
            from[count + outlet] = outlets.get(outlet).slot;
            to[count + outlet] = cells + connectionOfTrace.length + outlet;
        }
    }

    private static int[] sidesAlongLines(int[] neighbour, int sides) {
        int owned = neighbour.length / sides;
        int[] order = new int[neighbour.length];
        int next = 0;
        for (int low = 0; low < sides; low += 2) {
            for (int first = 0; first < owned; first++) {
                int before = neighbour[first * sides + low];
                if (before < 0 || before >= owned) {
                    for (int c = first; c >= 0 && c < owned; c = neighbour[c * sides + low + 1]) {
                        order[next++] = c * sides + low;
                        order[next++] = c * sides + low + 1;
                    }
                }
            }
        }
        return order;
    }

    public int count() {
        return from.length;
    }

    /** 1 if a positive flux leaves the cell, else -1. */
    int sign(int face, int cell) {
        return from[face] == cell ? 1 : -1;
    }

    /** u = Bᵀp: the fall of pressure across each face. */
    public void pressureDrop(double[] p, double[] u) {
        for (int f = 0; f < from.length; f++) {
            u[f] = p[from[f]] - p[to[f]];
        }
    }

    /** For each slot, the sum of a value over its faces. */
    public void sumAround(double[] value, double[] sums) {
        Arrays.fill(sums, 0);
        for (int f = 0; f < from.length; f++) {
            sums[from[f]] += value[f];
            sums[to[f]] += value[f];
        }
    }

    /** d = B u: what leaves each slot. */
    public void divergence(double[] u, double[] d) {
        Arrays.fill(d, 0, slots, 0);
        for (int f = 0; f < from.length; f++) {
            d[from[f]] += u[f];
            d[to[f]] -= u[f];
        }
    }
}
