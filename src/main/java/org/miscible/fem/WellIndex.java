package org.miscible.fem;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.miscible.linalg.Matrix3;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.Shape;

/**
 * Peaceman's well index, 2π k ℓ / ln(r₀ / r_w), where r₀ is the radius at which steady radial flow has the pressure of
 * the well's cell. His 0.198 h holds for two-point fluxes. RT0 has its own r₀: 0.414 h in a square.
 */
public final class WellIndex {
    /**
     * r₀ over the square root of a triangle's area, and over the cube root of a tetrahedron's volume. Measured against
     * Thiem's solution: 0.31 in right and 0.33 in equilateral triangles, and within 15% of this value in tetrahedra.
     */
    private static final double IN_TRIANGLE = 0.325;

    private static final double IN_TETRAHEDRON = 0.378;
    private static final int QUADRATURE_POINTS = 96;

    /** Keeps the index finite in a cell too small for its well. */
    private static final double SMALLEST_LOGARITHM = 0.05;

    /** {@code value} is in m³; {@code radius} is the smallest r₀ that went into it. */
    public record Index(double value, double radius) {}

    private final Mesh mesh;
    private final CellMap map;
    private final CellGeometry geometry;
    private final Map<Double, Double> radii = new HashMap<>();

    public WellIndex(Mesh mesh) {
        this.mesh = mesh;
        map = new CellMap(mesh);
        geometry = new CellGeometry(mesh);
    }

    /**
     * The index of a cell for the piece of a well that lies in it.
     *
     * @param piece its extent along x, y and z; in 2D, the thickness along z
     * @param permeability as 3 × 3
     */
    public Index of(int cell, double[] piece, double[] permeability, double wellRadius) {
        map.moveTo(cell);
        if (mesh.isColumn()) {
            // A well fills the section at the cell's centre, where the pressure exceeds the cell's by Q μ Δx / 6 k A.
            double width = mesh.grid().orElseThrow().width(0);
            return new Index(6 * permeability[0] * map.volume() / (width * width), Double.POSITIVE_INFINITY);
        }
        Shape shape = mesh.shape(cell);
        if (shape.isSimplex()) {
            double length = Math.sqrt(VectorSpace.dot(piece, piece, 3));
            double[] inverse = new double[9];
            double determinant = Matrix3.invert(permeability, inverse);
            double radius = shape.dimension() == 2
                    ? IN_TRIANGLE * Math.sqrt(map.volume() / mesh.thickness())
                    : IN_TETRAHEDRON * Math.cbrt(map.volume());
            double across = Math.sqrt(determinant * Matrix3.form(inverse, piece, 0, piece, 0, 3)) / length;
            return new Index(index(across, length, radius, wellRadius), radius);
        }
        // The indices of the piece's projections on the cell's own axes add as a vector.
        geometry.moveTo(cell).setJacobianAt(0.5, 0.5, 0.5);
        double[] width = new double[3];
        double[] along = new double[3];
        for (int b = 0; b < 3; b++) {
            double[] edge = {geometry.jacobian[b], geometry.jacobian[3 + b], geometry.jacobian[6 + b]};
            width[b] = Math.sqrt(VectorSpace.dot(edge, edge, 3));
            along[b] = Matrix3.form(permeability, edge, 0, edge, 0, 3) / (width[b] * width[b]);
        }
        double square = 0;
        double smallest = Double.POSITIVE_INFINITY;
        for (int b = 0; b < 3; b++) {
            double length = width[b]
                    * Math.abs(VectorSpace.dot(Arrays.copyOfRange(geometry.inverse, 3 * b, 3 * b + 3), piece, 3));
            if (length > 1e-9 * width[b]) {
                int u = (b + 1) % 3;
                int v = (b + 2) % 3;
                // Stretching the axes makes the rock isotropic, and the well an ellipse.
                double stretch = Math.pow(along[v] / along[u], 0.25);
                double radius = inRectangle(width[u] * stretch, width[v] / stretch) * 2 / (stretch + 1 / stretch);
                square += Math.pow(index(Math.sqrt(along[u] * along[v]), length, radius, wellRadius), 2);
                smallest = Math.min(smallest, radius);
            }
        }
        return new Index(Math.sqrt(square), smallest);
    }

    private static double index(double permeability, double length, double radius, double wellRadius) {
        return 2 * Math.PI * permeability * length / Math.max(SMALLEST_LOGARITHM, Math.log(radius / wellRadius));
    }

    /** r₀ in an endless grid of rectangles. */
    private double inRectangle(double width, double height) {
        double aspect = Math.min(width, height) / Math.max(width, height);
        return Math.hypot(width, height) * radii.computeIfAbsent(aspect, WellIndex::overDiagonal);
    }

    /**
     * Two-point fluxes have r₀ = e^−γ / 4 of the diagonal (Peaceman, 1983). RT0 divides each axis's term 4 sin²(θ/2) of
     * their Fourier symbol by 1 − ⅔ sin²(θ/2). The mean difference of the two symbols' reciprocals is the difference of
     * the cell's pressure, and so of ln r₀ / 2π.
     */
    private static double overDiagonal(double aspect) {
        double[] twoPoint = new double[QUADRATURE_POINTS];
        double[] weight = new double[QUADRATURE_POINTS];
        for (int i = 0; i < QUADRATURE_POINTS; i++) {
            // θ = π u³ crowds the points near zero, where slender cells need them.
            double u = (i + 0.5) / QUADRATURE_POINTS;
            twoPoint[i] = 4 * Math.pow(Math.sin(Math.PI * u * u * u / 2), 2);
            weight[i] = 3 * u * u / QUADRATURE_POINTS;
        }
        double mean = 0;
        for (int i = 0; i < QUADRATURE_POINTS; i++) {
            for (int j = 0; j < QUADRATURE_POINTS; j++) {
                double first = twoPoint[i] * aspect;
                double second = twoPoint[j] / aspect;
                mean += weight[i]
                        * weight[j]
                        * (1 / (first + second) - 1 / (first / (1 - twoPoint[i] / 6) + second / (1 - twoPoint[j] / 6)));
            }
        }
        return Math.exp(2 * Math.PI * mean - 0.5772156649015329) / 4;
    }
}
