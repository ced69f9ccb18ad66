package org.miscible.flow.darcy.assembly;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.miscible.linalg.MultiplyAdd;

/** The velocity block of a uniform grid. It is tridiagonal along grid lines, so ILU(0) drops nothing and is exact. */
public final class LineBlock implements VelocityBlock {
    private final double[] diagonal;

    /** Entry f couples f − 1 and f; it is zero where a line starts, and after the last face. */
    private final double[] coupling;

    private final double[] multiplier;
    private final double[] inversePivot;

    LineBlock(int faces) {
        diagonal = new double[faces];
        coupling = new double[faces + 1];
        multiplier = new double[faces + 1];
        inversePivot = new double[faces];
    }

    @Override
    public void clear() {
        Arrays.fill(diagonal, 0);
        Arrays.fill(coupling, 0);
    }

    @Override
    public void add(int f, int g, double value) {
        if (f == g) {
            diagonal[f] += value;
        } else {
            coupling[Math.max(f, g)] += value;
        }
    }

    @Override
    public double diagonal(int f) {
        return diagonal[f];
    }

    @Override
    public void invertDiagonal(double[] inverse) {
        for (int f = 0; f < inverse.length; f++) {
            inverse[f] = 1 / diagonal[f];
        }
    }

    @Override
    public void factorise() {
        double previous = 0;
        for (int f = 0; f < diagonal.length; f++) {
            multiplier[f] = -coupling[f] * previous;
            previous = 1 / (diagonal[f] - coupling[f] * coupling[f] * previous);
            inversePivot[f] = previous;
        }
    }

    /** Sets u = M⁻¹ (Bᵀp + g), and y = B u, in two passes: the gathers and scatters hide in the latency of the recurrences. */
    public void drive(Faces faces, double[] p, double @Nullable [] g, double[] u, double[] y) {
        int[] from = faces.from;
        int[] to = faces.to;
        double carried = 0;
        for (int f = 0; f < from.length; f++) {
            carried = MultiplyAdd.of(multiplier[f], carried, p[from[f]] - p[to[f]] + (g == null ? 0 : g[f]));
            u[f] = carried * inversePivot[f];
        }
        Arrays.fill(y, 0, faces.slots, 0);
        for (int f = from.length - 1; f >= 0; f--) {
            carried = MultiplyAdd.of(multiplier[f + 1], carried, u[f]);
            u[f] = carried;
            y[to[f]] -= carried;
            y[from[f]] += carried;
        }
    }
}
