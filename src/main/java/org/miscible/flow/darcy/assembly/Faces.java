package org.miscible.flow.darcy.assembly;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.miscible.flow.darcy.outlets.Outlet;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.exchange.Exchanges;

/**
 * The flux unknowns of one subdomain, and the pressures at their two ends.
 *
 * <p>A face between two subdomains is an unknown of both, and ends at a trace: a pressure on the face whose equation
 * makes the two fluxes agree. That leaves the solution as it is, and keeps the velocity block within subdomains. The
 * pressure slots are the cells, then these traces, then the faces that share a total rate. Last come the faces of pressure
 * boundaries and the far ends of outlets, which stay at zero unless {@link WellBores} sets them.
 */
public final class Faces {
    public static final int FIXED = -1;

    public final int cells;
    public final int traces;

    /** The count of the faces of boundaries that are given a total rate. */
    public final int totals;

    /** The count of pressure slots. */
    public final int slots;

    /** For each connection, its unknown, or {@link #FIXED} where the flux is given. */
    public final int[] ofConnection;

    /** A positive flux leaves the slot {@code from} and reaches the slot {@code to}. Off a {@link LinePath}, the first is a cell. */
    public final int[] from;

    public final int[] to;

    /** The faces from this one on are outlets; see {@link Outlet}. */
    public final int firstOutlet;

    /** For each trace, each face that shares a total rate and each face of a pressure boundary, its connection. */
    public final int[] connectionOfTrace;

    /** See {@link LinePath}. */
    final int[] gaps;

    /** With {@code alongLines}, the faces are the steps of a {@link LinePath}, which makes the velocity block tridiagonal. */
    Faces(Patch patch, Exchanges exchanges, List<Outlet> outlets, boolean alongLines) {
        cells = patch.owned();
        Connections connections = patch.connections();
        int[] shared = leadingTo(connections, slot -> slot >= patch.owned());
        int[] common =
                leadingTo(connections, slot -> slot < 0 && exchanges.on(~slot).total() != null);
        int[] held =
                leadingTo(connections, slot -> slot < 0 && exchanges.on(~slot).pressure() != null);
        int[] open =
                IntStream.concat(Arrays.stream(common), Arrays.stream(held)).toArray();
        traces = shared.length;
        totals = common.length;
        slots = cells + traces + open.length + outlets.size();
        connectionOfTrace = Arrays.copyOf(shared, traces + open.length);
        System.arraycopy(open, 0, connectionOfTrace, traces, open.length);
        int[] end = connections.neighbour().clone();
        for (int t = 0; t < connectionOfTrace.length; t++) {
            end[connectionOfTrace[t]] = cells + t;
        }
        ofConnection = new int[end.length];
        Arrays.fill(ofConnection, FIXED);
        int[] starts = new int[alongLines ? 0 : end.length];
        int[] ends = new int[starts.length];
        LinePath path = alongLines ? LinePath.through(end, connections.perCell(), ofConnection) : null;
        gaps = path != null ? path.gaps() : new int[0];
        firstOutlet = path != null ? path.to().length : numberInOrder(connections, end, starts, ends);
        from = Arrays.copyOf(starts, firstOutlet + outlets.size());
        to = Arrays.copyOf(path != null ? path.to() : ends, from.length);
        if (path != null) {
            System.arraycopy(to, 0, from, 1, firstOutlet - 1);
        }
        for (int outlet = 0; outlet < outlets.size(); outlet++) {
            from[firstOutlet + outlet] = outlets.get(outlet).slot;
            to[firstOutlet + outlet] = cells + connectionOfTrace.length + outlet;
        }
    }

    /** The connections out of the subdomain whose neighbour passes a test. */
    static int[] leadingTo(Connections connections, IntPredicate test) {
        int[] neighbour = connections.neighbour();
        int owned = neighbour.length / connections.perCell();
        IntStream.Builder found = IntStream.builder();
        for (int k = 0; k < neighbour.length; k++) {
            if ((neighbour[k] < 0 || neighbour[k] >= owned) && test.test(neighbour[k])) {
                found.add(k);
            }
        }
        return found.build().toArray();
    }

    /** Numbers the faces as their connections come, and returns their count. */
    private int numberInOrder(Connections connections, int[] end, int[] starts, int[] ends) {
        int count = 0;
        for (int k = 0; k < end.length; k++) {
            if (end[k] >= 0 && ofConnection[k] == FIXED) {
                ofConnection[k] = count;
                if (end[k] < cells) {
                    ofConnection[connections.reverse(k)] = count;
                }
                starts[count] = connections.cell(k);
                ends[count++] = end[k];
            }
        }
        return count;
    }

    public int count() {
        return from.length;
    }

    /** 1 if a positive flux leaves the cell, else -1. */
    int sign(int face, int cell) {
        return from[face] == cell ? 1 : -1;
    }

    /** Writes the flux out through each connection; zero where it is given. */
    void outward(double[] u, double[] outward) {
        if (gaps.length > 0) {
            // On a path, a positive flux enters by a cell's low side and leaves by its high one.
            for (int k = 0; k < ofConnection.length; k += 2) {
                outward[k] = ofConnection[k] == FIXED ? 0 : -u[ofConnection[k]];
                outward[k + 1] = ofConnection[k + 1] == FIXED ? 0 : u[ofConnection[k + 1]];
            }
            return;
        }
        for (int k = 0, perCell = ofConnection.length / cells; k < ofConnection.length; k++) {
            int f = ofConnection[k];
            outward[k] = f == FIXED ? 0 : sign(f, k / perCell) * u[f];
        }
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
