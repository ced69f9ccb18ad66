package org.miscible.transport.assembly;

import org.miscible.linalg.block.BlockKernels;
import org.miscible.linalg.block.BlockRows;
import org.miscible.mesh.Shape;
import org.miscible.transport.terms.CellTerms;

/**
 * The rows of a 3D grid, in the form of {@link CubeRows}.
 *
 * <p>Along each axis the diagonal block splits into four parts of 4 × 4, between the nodes of the low and of the high
 * side. With T a side's basis at its Gauss points and T′ its differences along the side, each part is a sum over the
 * points of m T Tᵀ + c T T′ᵀ + d T′Tᵀ. The volume terms that differentiate the test function along the axis give m and c.
 * With p = D_nn / 2h from this cell and q from the neighbour, a face adds to m
 *
 * <pre>near, near: η (p + q) − 2p + outflow       near, its near: (1 − η)(p + q) + inflow
 * near, far and far, near: p                 near, its far: −q       far, its near: −p</pre>
 *
 * and its D_nt gives c and d.
 */
final class CubeAssembler extends GridAssembler {

    /** The weights of a part: m at each point, then c for each of the side's two axes, then d. */
    private static final int TERMS = 20;

    /** For each weight, its 4 × 4 block; and the same with its rows at the points, as the couplings are stored. */
    private static final double[] NODAL = new double[16 * TERMS];

    private static final double[] AT_POINTS = new double[16 * TERMS];

    /** For each axis, where each entry of the diagonal block stands among the parts. */
    private static final int[] PLACE = new int[3 * 64];

    static {
        for (int e = 0; e < NODAL.length; e++) {
            int kind = e / 64;
            int k = e / 16 % 4;
            double trial = factor(kind <= 2 ? kind : 0, e / 4 % 4, k);
            NODAL[e] = factor(kind > 2 ? kind - 2 : 0, e % 4, k) * trial;
            for (int point = 0; point < 4; point++) {
                // The inverse of the 1D table [NEAR FAR; FAR NEAR] is √3 [NEAR −FAR; −FAR NEAR].
                double inverse = 3 * (Integer.bitCount(point ^ (e % 4)) == 1 ? -1 : 1) * factor(0, e % 4, point);
                AT_POINTS[e - e % 4 + point] += inverse * NODAL[e];
            }
        }
        Shape cube = Shape.HEXAHEDRON;
        for (int e = 0; e < PLACE.length; e++) {
            int low = e / 64 * 2;
            int row = cube.sideNode(low + e / 16 % 2, e % 4);
            int column = cube.sideNode(low + e / 32 % 2, e / 4 % 4);
            PLACE[e / 64 * 64 + 8 * column + row] = e;
        }
    }

    private final BlockKernels kernels;

    /** For this cell and each neighbour: each component of the velocity at the two Gauss points along its axis. */
    private final double[] velocity = new double[7 * 6];

    /** At the 8 volume points; then for each side, at its 4 points from this cell and from the neighbour. */
    private final double[] speed = new double[56];

    private final double[] perSpeed = new double[56];

    /** At the volume points: D_xx, D_yy, D_zz, then D_yz, D_xz, D_xy. */
    private final double[] tensor = new double[48];

    /** For the four parts of an axis, the rows' side fastest; then for a coupling. */
    private final double[] weights = new double[5 * TERMS];

    private final double[] parts = new double[3 * 64];

    CubeAssembler(BlockRows rows, CellTerms cells) {
        super(rows, cells);
        kernels = BlockKernels.choose(4, cells.model.mesh().activeCount());
    }

    /** Basis function j of a side at point k; or, for 1 and 2, its difference along the side's first or second axis. */
    private static double factor(int difference, int j, int k) {
        double product = 1;
        for (int bit = 1; bit <= 2; bit++) {
            product *= difference == bit ? ((j & bit) == 0 ? -1 : 1) : ((j ^ k) & bit) == 0 ? NEAR : FAR;
        }
        return product;
    }

    private static int firstAcross(int axis) {
        return axis == 0 ? 1 : 0;
    }

    private static int secondAcross(int axis) {
        return axis == 2 ? 1 : 2;
    }

    @Override
    public void assemble(int cell, double reaction) {
        findSpeeds(cell);
        findTensor(cell);
        values = rows.values();
        for (int axis = 0; axis < 3; axis++) {
            weighVolume(cell, axis, axis == 0 ? (reaction * volume - local[cell]) * (1.0 / 24) : 0);
            for (int side = 2 * axis; side < 2 * axis + 2; side++) {
                if (neighbour[6 * cell + side] >= 0) {
                    weighSide(cell, side);
                    kernels.combine(AT_POINTS, weights, 4 * TERMS, TERMS, values, rows.couplingAt(cell, side));
                }
            }
            for (int part = 0; part < 4; part++) {
                kernels.combine(NODAL, weights, part * TERMS, part % 3 == 0 ? TERMS : 12, parts, 64 * axis + 16 * part);
            }
        }
        int at = rows.diagonalAt(cell);
        for (int e = 0; e < 64; e++) {
            values[at + e] = parts[PLACE[e]] + parts[PLACE[64 + e]] + parts[PLACE[128 + e]];
        }
    }

    private void findVelocity(int slot, int at) {
        for (int a = 0; a < 3; a++) {
            double low = -outward[6 * slot + 2 * a] * perArea[a];
            double high = outward[6 * slot + 2 * a + 1] * perArea[a];
            velocity[at + 2 * a] = NEAR * low + FAR * high;
            velocity[at + 2 * a + 1] = FAR * low + NEAR * high;
        }
    }

    private void findSpeeds(int cell) {
        findVelocity(cell, 0);
        findSquares(0, 2, velocity[4], 0);
        findSquares(0, 2, velocity[5], 4);
        for (int side = 0; side < 6; side++) {
            int other = neighbour[6 * cell + side];
            double normal = outward[6 * cell + side] * perArea[side >> 1];
            findVelocity(other < 0 ? cell : other, 6 + 6 * side);
            findSquares(0, side >> 1, normal, 8 + 8 * side);
            findSquares(6 + 6 * side, side >> 1, normal, 12 + 8 * side);
        }
        kernels.roots(speed, perSpeed);
    }

    /** The squares of the speeds at the four points of a plane across an axis. */
    private void findSquares(int from, int axis, double normal, int at) {
        int first = from + 2 * firstAcross(axis);
        int second = from + 2 * secondAcross(axis);
        double low = normal * normal + velocity[second] * velocity[second];
        double high = normal * normal + velocity[second + 1] * velocity[second + 1];
        double left = velocity[first] * velocity[first];
        double right = velocity[first + 1] * velocity[first + 1];
        speed[at] = low + left;
        speed[at + 1] = low + right;
        speed[at + 2] = high + left;
        speed[at + 3] = high + right;
    }

    private double directed(int slot, int point) {
        return speed[point] > 0 ? dispersion.excess(slot) * perSpeed[point] : 0;
    }

    private void findTensor(int cell) {
        for (int q = 0; q < 8; q++) {
            double u = velocity[q & 1];
            double v = velocity[2 + (q >> 1 & 1)];
            double w = velocity[4 + (q >> 2)];
            double directed = directed(cell, q);
            double isotropic = dispersion.isotropic(cell, speed[q]);
            tensor[q] = isotropic + directed * u * u;
            tensor[8 + q] = isotropic + directed * v * v;
            tensor[16 + q] = isotropic + directed * w * w;
            tensor[24 + q] = directed * v * w;
            tensor[32 + q] = directed * u * w;
            tensor[40 + q] = directed * u * v;
        }
    }

    /** {@code mass} is a sixth of each point's share of the cell's reaction. */
    private void weighVolume(int cell, int axis, double mass) {
        int first = firstAcross(axis);
        int second = secondAcross(axis);
        int along = 1 << axis;
        double scale = 0.125 * volume * perWidth[axis];
        double low = -outward[6 * cell + 2 * axis] * (1.0 / 24);
        double high = outward[6 * cell + 2 * axis + 1] * (1.0 / 24);
        for (int k = 0; k < 4; k++) {
            int q = (k & 1) << first | (k >> 1) << second;
            double spread = scale * perWidth[axis] * (tensor[8 * axis + q] + tensor[8 * axis + q + along]);
            double fromLow = -spread - (2 * low + high);
            double fromHigh = spread - (low + 2 * high);
            weights[k] = 2 * mass - fromLow;
            weights[TERMS + k] = mass + fromLow;
            weights[2 * TERMS + k] = mass - fromHigh;
            weights[3 * TERMS + k] = 2 * mass + fromHigh;
            weighCross(4 + k, 24 + 8 * second + q, along, scale * perWidth[first]);
            weighCross(8 + k, 24 + 8 * first + q, along, scale * perWidth[second]);
        }
    }

    private void weighCross(int at, int entry, int along, double scale) {
        double fromLow = scale * (NEAR * tensor[entry] + FAR * tensor[entry + along]);
        double fromHigh = scale * (FAR * tensor[entry] + NEAR * tensor[entry + along]);
        weights[at] = -fromLow;
        weights[TERMS + at] = fromLow;
        weights[2 * TERMS + at] = -fromHigh;
        weights[3 * TERMS + at] = fromHigh;
        weights[8 + at] = 0;
        weights[3 * TERMS + 8 + at] = 0;
    }

    private void weighSide(int cell, int side) {
        int axis = side >> 1;
        int first = firstAcross(axis);
        int second = secondAcross(axis);
        int other = neighbour[6 * cell + side];
        int near = (side & 1) * 3 * TERMS;
        int at = rows.couplingAt(cell, side);
        double flux = outward[6 * cell + side];
        double normal = flux * perArea[axis];
        double leaving = flux > 0 ? 0.25 * flux : 0;
        double scale = 0.125 * volume * perWidth[axis];
        double firstScale = scale * perWidth[first];
        double secondScale = scale * perWidth[second];
        for (int k = 0; k < 4; k++) {
            int point = 8 + 8 * side + k;
            double here = directed(cell, point) * normal;
            double there = directed(other, point + 4) * normal;
            double own = dispersion.isotropic(cell, speed[point]) + here * normal;
            double beyond = dispersion.isotropic(other, speed[point + 4]) + there * normal;
            double weight = scheme.weight(own, beyond);
            double weightBeyond = scheme.weight(beyond, own);
            here *= weight;
            there *= weightBeyond;
            double p = scale * perWidth[axis] * weight * own;
            double q = scale * perWidth[axis] * weightBeyond * beyond;
            weights[near + k] += penalty * (p + q) - 2 * p + leaving;
            weights[TERMS + k] += p;
            weights[2 * TERMS + k] += p;
            weights[4 * TERMS + k] = (1 - penalty) * (p + q) + (0.25 * flux - leaving);
            values[at + 16 + k] = -q;
            values[at + 20 + k] = -p;
            weighSideCross(near, 4 + k, 2 * first + (k & 1), side, firstScale * here, firstScale * there);
            weighSideCross(near, 8 + k, 2 * second + (k >> 1), side, secondScale * here, secondScale * there);
        }
    }

    private void weighSideCross(int near, int at, int component, int side, double here, double there) {
        double own = here * velocity[component];
        weights[near + at] -= own;
        weights[near + 8 + at] = -own;
        weights[4 * TERMS + at] = -there * velocity[6 + 6 * side + component];
        weights[4 * TERMS + 8 + at] = own;
    }
}
