package org.miscible.fem;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.Shape;

/**
 * The reference cell mapped onto one cell of a mesh at a time: weights, gradients, normals and the Piola map, at every
 * point of {@link ReferenceCell}, and at those of a connection that covers part of a side. Orientation is dealt with here and nowhere else. A point is mapped when it is first
 * asked about. Each thread needs its own.
 */
public final class CellMap {

    private final Mesh mesh;
    private final boolean uniform;
    private final int dimension;
    private final int nodes;
    private final ReferenceCell widest;
    /** Of the triangles or prisms that are padded. */
    private final ReferenceCell narrow;

    private final CellGeometry current;

    /** A uniform grid's tables come from its first cell in every subdomain, so that they agree to the bit. */
    private final CellGeometry first;

    private final double[] weight;
    private final double[] determinant;
    private final double[] stretch;
    private final double[][] jacobian;
    private final double[][] inverse;
    private final double[][] gradient;
    private final double[][] normal;
    private final double[][] flux;
    private final double[] nodeVolume;

    /** The number of the point that serves any one of a part's, with its coordinates, its basis and the basis's derivatives. */
    private final int spare;

    private final double[] sparePosition = new double[3];
    private final double[] spareValues;
    private final double[] spareDerivatives;
    private final boolean conforming;

    /** The connection that was asked about last, or -1; and its side and part. */
    private int connection = -1;

    private int side;
    private Mesh.@Nullable SidePart part;
    private ReferenceCell reference;
    private double lastDeterminant;
    private double volume = Double.NaN;
    private int cell;

    /** A bit for each point that has been mapped onto this cell, for each that has its gradients, and for each that has its fluxes. */
    private long mapped;

    private long graded;
    private long piola;

    public CellMap(Mesh mesh) {
        this.mesh = mesh;
        uniform = mesh.isUniformGrid();
        dimension = mesh.dimension();
        nodes = mesh.shape().nodes();
        widest = ReferenceCell.of(mesh.shape(), mesh.shape());
        narrow = dimension == 2
                ? ReferenceCell.of(Shape.TRIANGLE, Shape.QUADRILATERAL)
                : ReferenceCell.of(Shape.PRISM, Shape.HEXAHEDRON);
        reference = mesh.shape(0) == mesh.shape() ? widest : narrow;
        current = new CellGeometry(mesh);
        first = new CellGeometry(mesh);
        spare = widest.points() + nodes * dimension;
        int points = spare + 1;
        spareValues = new double[nodes];
        spareDerivatives = new double[dimension * nodes];
        conforming = mesh.isConforming();
        weight = new double[points];
        determinant = new double[points];
        stretch = new double[points];
        jacobian = new double[points][9];
        inverse = new double[points][9];
        gradient = new double[points][dimension * nodes];
        normal = new double[points][dimension];
        flux = new double[points][mesh.shape().sides() * dimension];
        nodeVolume = new double[nodes];
    }

    /** Of each of some cells, in m³. */
    public static double[] volumes(Mesh mesh, IntStream cells) {
        CellMap map = new CellMap(mesh);
        return cells.mapToDouble(cell -> {
                    map.moveTo(cell);
                    return map.volume();
                })
                .toArray();
    }

    /** That of the current cell. The counts and numbers of points are the same for all cells of a mesh. */
    public ReferenceCell reference() {
        return reference;
    }

    /** Moves to a cell, by the user's number. */
    public void moveTo(int cell) {
        if (cell != this.cell && !uniform) {
            reference = mesh.shape(cell) == widest.shape() ? widest : narrow;
            mapped = 0;
            graded = 0;
            piola = 0;
            volume = Double.NaN;
        }
        connection = -1;
        this.cell = cell;
    }

    /** See {@link Mesh#centre}. */
    public void centre(double[] xyz) {
        mesh.centre(cell, xyz);
    }

    /** x, y and z of each node. */
    public double[] corners() {
        return current.moveTo(cell).corners;
    }

    /** The count of the points of one of the cell's connections. */
    public int points(int connection) {
        Mesh.SidePart covered = part(connection);
        return covered == null ? reference.shape().nodesOfSide(side) : covered.weights().length;
    }

    /** The number of point k of a connection. On a part of a side, it holds only until the next call. */
    public int point(int connection, int k) {
        Mesh.SidePart covered = part(connection);
        if (covered == null) {
            return reference.sidePoint(side, k);
        }
        System.arraycopy(covered.points(), 3 * k, sparePosition, 0, 3);
        Arrays.fill(spareValues, 0);
        for (int i = 0; i < reference.shape().nodes(); i++) {
            spareValues[i] = ReferenceCell.basis(reference.shape(), i, sparePosition);
        }
        ReferenceCell.findDerivatives(reference.shape(), nodes, sparePosition, spareDerivatives);
        graded &= ~(1L << spare);
        piola &= ~(1L << spare);
        map(spare, covered.weights()[k], side);
        return spare;
    }

    /** See {@link Mesh#part}. */
    public Mesh.@Nullable SidePart part(int connection) {
        if (connection != this.connection) {
            this.connection = connection;
            side = mesh.side(cell, connection);
            part = conforming ? null : mesh.part(cell, connection);
        }
        return part;
    }

    /** Those of a point on the reference cell. Callers must not change them. */
    public double[] coordinates(int q) {
        return q == spare ? sparePosition : reference.position(q);
    }

    /** |det J|. */
    public double determinant(int q) {
        return determinant[ready(q)];
    }

    /** The nodal basis at a point. Callers must not change it. */
    public double[] values(int q) {
        return q == spare ? spareValues : reference.values(q);
    }

    /** The value at a point of the field whose nodal values start at {@code at}. */
    public double interpolate(int q, double[] nodal, int at) {
        return ReferenceCell.interpolate(values(q), nodal, at);
    }

    private double[] derivatives(int q) {
        return q == spare ? spareDerivatives : reference.derivatives(q);
    }

    public void position(int q, double[] xyz) {
        double[] basis = values(q);
        double[] corner = corners();
        for (int a = 0; a < 3; a++) {
            xyz[a] = corner[a];
            for (int i = 1; i < nodes; i++) {
                xyz[a] += basis[i] * (corner[3 * i + a] - corner[a]);
            }
        }
    }

    /** The volume or area that a point stands for. */
    public double weight(int q) {
        return weight[ready(q)];
    }

    /** Entry 3b + a is ∂ξ_b/∂x_a. */
    public double[] inverseJacobian(int q) {
        return inverse[ready(q)];
    }

    /** Entry a · nodes + i is the derivative of basis function i along axis a. */
    public double[] gradients(int q) {
        if ((graded >>> q & 1) == 0) {
            findGradients(ready(q));
        }
        return gradient[q];
    }

    /** Entry 3a + b is ∂x_a/∂ξ_b. */
    public double[] jacobian(int q) {
        return jacobian[ready(q)];
    }

    /** The cell's volume over the area of a side, if all of it were as it is at a point of that side. */
    public double depth(int side, int q) {
        return reference.volume() / (reference.sideWeight(side) * stretch[ready(q)]);
    }

    /** The outward unit normal at a point of a side. */
    public double[] normal(int q) {
        return normal[ready(q)];
    }

    /** Entry side · dimension + a is component a of the velocity that a unit outward flux through that side makes. */
    public double[] fluxBasis(int q) {
        if ((piola >>> q & 1) == 0) {
            findFluxes(ready(q));
        }
        return flux[q];
    }

    public double volume() {
        if (Double.isNaN(volume)) {
            volume = 0;
            Arrays.fill(nodeVolume, 0);
            for (int q = 0; q < nodes; q++) {
                volume += weight(q);
                VectorSpace.addScaled(weight(q), reference.values(q), nodeVolume, nodes);
            }
        }
        return volume;
    }

    public double area(int side) {
        double area = 0;
        for (int k = 0; k < reference.sidePoints(); k++) {
            area += weight(reference.sidePoint(side, k));
        }
        return area;
    }

    public double areaOfConnection(int connection) {
        double area = 0;
        for (int k = 0, points = points(connection); k < points; k++) {
            area += weight(point(connection, k));
        }
        return area;
    }

    /** The integral of each basis function. */
    public double[] nodeVolumes() {
        volume();
        return nodeVolume;
    }

    /** The neighbour's point that lies opposite point k of a connection. The neighbour's list has that connection at {@code reverse}. */
    public int pointAcross(int connection, int k, CellMap neighbour, int reverse) {
        if (part(connection) != null) {
            return neighbour.point(reverse, k);
        }
        neighbour.part(reverse);
        return matchingPoint(side, k, neighbour, neighbour.side);
    }

    /** The same for point k of a side, where the two meet face to face. */
    public int matchingPoint(int side, int k, CellMap neighbour, int sideAcross) {
        if (uniform) {
            return reference.sidePoint(sideAcross, k);
        }
        boolean padding = k >= reference.shape().nodesOfSide(side);
        return reference.sidePoint(
                sideAcross, padding ? k : mesh.nodeAcross(cell, side, k, neighbour.cell, sideAcross));
    }

    private int ready(int q) {
        if ((mapped >>> q & 1) == 0) {
            map(q, reference.weight(q), q < nodes ? -1 : (q - nodes) / reference.sidePoints());
        }
        return q;
    }

    /** {@code onSide} is negative for a point of the volume. */
    private void map(int q, double referenceWeight, int onSide) {
        CellGeometry geometry = uniform ? first : current.moveTo(cell);
        if (mapped == 0 || !reference.shape().isSimplex()) {
            lastDeterminant = Math.abs(geometry.setJacobian(derivatives(q)));
        }
        mapped |= 1L << q;
        determinant[q] = lastDeterminant;
        System.arraycopy(geometry.jacobian, 0, jacobian[q], 0, 9);
        System.arraycopy(geometry.inverse, 0, inverse[q], 0, 9);
        weight[q] = referenceWeight * lastDeterminant;
        if (onSide >= 0 && weight[q] > 0) {
            stretch[q] = geometry.normal(reference.shape(), onSide, normal[q]);
            weight[q] *= stretch[q];
        }
    }

    /** Gradients map by J⁻ᵀ. */
    private void findGradients(int q) {
        graded |= 1L << q;
        double[] derivative = derivatives(q);
        Arrays.fill(gradient[q], 0);
        for (int a = 0; a < dimension; a++) {
            for (int b = 0; b < dimension; b++) {
                for (int i = 0; i < nodes; i++) {
                    gradient[q][a * nodes + i] += inverse[q][3 * b + a] * derivative[b * nodes + i];
                }
            }
        }
    }

    /** Fluxes map by Piola's J / |det J|. */
    private void findFluxes(int q) {
        piola |= 1L << q;
        double[] xi = coordinates(q);
        Arrays.fill(flux[q], 0);
        for (int through = 0; through < reference.shape().sides(); through++) {
            for (int b = 0; b < dimension; b++) {
                double component = reference.flux(xi, through, b);
                for (int a = 0; a < dimension && component != 0; a++) {
                    flux[q][through * dimension + a] += jacobian[q][3 * a + b] / determinant[q] * component;
                }
            }
        }
    }
}
