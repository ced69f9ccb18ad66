package org.miscible.flow;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Boundary;

/**
 * The flux unknowns of one subdomain, and the pressures at their two ends.
 *
 * <p>A face between two subdomains is an unknown of both, and ends at a trace: a pressure on the face whose equation
 * makes the two fluxes agree. That leaves the solution as it is, and keeps the velocity block within subdomains. The
 * pressure slots are the cells, then these traces, then the faces of pressure boundaries and the far ends of outlets, which stay at zero
 * unless {@link WellBores} sets them.
 */
final class Faces {
    static final int FIXED = -1;

    final int cells;
    final int traces;

    /** The count of pressure slots. */
    final int slots;

    /** For each side of each cell, its unknown, or {@link #FIXED} where the flux is given. */
    final int[] ofSide;

    /** A positive flux leaves the cell {@code from} and reaches the slot {@code to}. */
    final int[] from;

    final int[] to;

    /** The faces from this one on are outlets; see {@link Wells}. */
    final int firstOutlet;

    /** For each trace and each face of a pressure boundary, the cell's side that it lies on. */
    final int[] sideOfTrace;

    /** With {@code alongLines}, faces are numbered along grid lines, which makes the velocity block tridiagonal. */
    Faces(Patch patch, int sides, List<Boundary> boundaries, int[] outletCells, boolean alongLines) {
        cells = patch.owned();
        int[] neighbour = patch.neighbour();
        int[] end = neighbour.clone();
        int[] shared = IntStream.range(0, end.length)
                .filter(k -> neighbour[k] >= cells)
                .toArray();
        int[] open = IntStream.range(0, end.length)
                .filter(k -> neighbour[k] < 0 && boundaries.get(~neighbour[k]).pressure() != null)
                .toArray();
        traces = shared.length;
        slots = cells + traces + open.length + outletCells.length;
        sideOfTrace = Arrays.copyOf(shared, traces + open.length);
        System.arraycopy(open, 0, sideOfTrace, traces, open.length);
        for (int t = 0; t < sideOfTrace.length; t++) {
            end[sideOfTrace[t]] = cells + t;
        }
        ofSide = new int[end.length];
        Arrays.fill(ofSide, FIXED);
        int[] starts = new int[end.length];
        int[] ends = new int[end.length];
        int count = 0;
        for (int k : alongLines
                ? sidesAlongLines(patch, sides)
                : IntStream.range(0, end.length).toArray()) {
            if (end[k] >= 0 && ofSide[k] == FIXED) {
                ofSide[k] = count;
                if (end[k] < cells) {
                    ofSide[end[k] * sides + patch.across()[k]] = count;
                }
                starts[count] = k / sides;
                ends[count++] = end[k];
            }
        }
        firstOutlet = count;
        from = Arrays.copyOf(starts, count + outletCells.length);
        to = Arrays.copyOf(ends, from.length);
        for (int outlet = 0; outlet < outletCells.length; outlet++) {
            from[count + outlet] = outletCells[outlet];
            to[count + outlet] = cells + sideOfTrace.length + outlet;
        }
    }

    private static int[] sidesAlongLines(Patch patch, int sides) {
        int[] order = new int[patch.neighbour().length];
        int next = 0;
        for (int low = 0; low < sides; low += 2) {
            for (int first = 0; first < patch.owned(); first++) {
                int before = patch.neighbour()[first * sides + low];
                if (before < 0 || before >= patch.owned()) {
                    for (int c = first; c >= 0 && c < patch.owned(); c = patch.neighbour()[c * sides + low + 1]) {
                        order[next++] = c * sides + low;
                        order[next++] = c * sides + low + 1;
                    }
                }
            }
        }
        return order;
    }

    int count() {
        return from.length;
    }

    /** 1 if a positive flux leaves the cell, else -1. */
    int sign(int face, int cell) {
        return from[face] == cell ? 1 : -1;
    }

    /** u = Bᵀp: the fall of pressure across each face. */
    void pressureDrop(double[] p, double[] u) {
        for (int f = 0; f < from.length; f++) {
            u[f] = p[from[f]] - p[to[f]];
        }
    }

    /** d = B u: what leaves each slot. */
    void divergence(double[] u, double[] d) {
        Arrays.fill(d, 0, slots, 0);
        for (int f = 0; f < from.length; f++) {
            d[from[f]] += u[f];
            d[to[f]] -= u[f];
        }
    }
}
