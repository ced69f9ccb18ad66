package org.miscible.fem;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.Shape;

/** Finds the cells that hold a point, and their basis functions there. Each thread needs its own. */
public final class Locator {
    /** In reference coordinates. */
    private static final double SLACK = 1e-8;

    /** {@code basis} has the value of each node's function at the point. */
    public record Hit(int cell, double[] basis) {}

    private final Mesh mesh;
    private final CellGeometry geometry;

    public Locator(Mesh mesh) {
        this.mesh = mesh;
        geometry = new CellGeometry(mesh);
    }

    /** Several if the point lies on a face, and none if it lies outside the active cells. */
    public List<Hit> find(double[] xyz) {
        return Arrays.stream(mesh.cellsNear(xyz))
                .mapToObj(cell -> tryCell(cell, xyz))
                .filter(Objects::nonNull)
                .toList();
    }

    /** One of those cells, or null. A likely one, unless it is negative, is tried first. */
    public @Nullable Hit findOne(double[] xyz, int likely) {
        Hit hit = likely < 0 ? null : tryCell(likely, xyz);
        int[] near = hit == null ? mesh.cellsNear(xyz) : new int[0];
        for (int k = 0; k < near.length && hit == null; k++) {
            hit = near[k] == likely ? null : tryCell(near[k], xyz);
        }
        return hit;
    }

    /** Null if the cell does not hold the point. */
    @Nullable
    Hit tryCell(int cell, double[] xyz) {
        geometry.moveTo(cell);
        for (int a = 0; a < mesh.dimension(); a++) {
            double low = geometry.low(a);
            double high = geometry.high(a);
            if (xyz[a] < low - SLACK * (high - low) || xyz[a] > high + SLACK * (high - low)) {
                return null;
            }
        }
        double[] basis = basisAt(mesh.shape(cell), xyz);
        for (double value : basis) {
            if (!(value >= -SLACK)) {
                return null;
            }
        }
        return new Hit(cell, basis);
    }

    /** Inverts the cell's map by Newton's method. NaN if that fails, which it does only outside the cell. */
    private double[] basisAt(Shape shape, double[] xyz) {
        double[] corners = geometry.corners;
        double[] inverse = geometry.inverse;
        double[] xi = {0.4, 0.4, 0.4};
        double[] basis = new double[corners.length / 3];
        double[] miss = new double[3];
        double moved = 1;
        for (int iteration = 0; iteration < 20; iteration++) {
            for (int i = 0; i < shape.nodes(); i++) {
                basis[i] = ReferenceCell.basis(shape, i, xi);
            }
            if (moved < 1e-10 || (iteration > 0 && (shape.isSimplex() || mesh.isUniformGrid()))) {
                return basis;
            }
            for (int a = 0; a < shape.dimension(); a++) {
                miss[a] = xyz[a] - corners[a];
                for (int i = 1; i < shape.nodes(); i++) {
                    miss[a] -= basis[i] * (corners[3 * i + a] - corners[a]);
                }
            }
            geometry.setJacobianAt(xi);
            moved = 0;
            for (int b = 0; b < shape.dimension(); b++) {
                double step = inverse[3 * b] * miss[0] + inverse[3 * b + 1] * miss[1] + inverse[3 * b + 2] * miss[2];
                xi[b] += step;
                moved += Math.abs(step);
            }
        }
        Arrays.fill(basis, Double.NaN);
        return basis;
    }
}
