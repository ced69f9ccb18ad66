package org.miscible.transport.assembly;

import org.miscible.linalg.block.BlockRows;
import org.miscible.linalg.block.SquareRows;
import org.miscible.transport.terms.CellTerms;

/**
 * The rows of a 2D grid, in the form of {@link SquareRows}. Along each axis a block splits into four parts of
 * 2 × 2, between the nodes of the low and of the high side; {@link CubeAssembler} gives their terms.
 */
final class SquareAssembler extends GridAssembler {

    /** At the volume points, x fastest: D_xx, D_yy and D_xy. */
    private final double[] tensor = new double[12];

    /** D_nn and then D_nt at the two points of a side: from this cell, then from the neighbour. */
    private final double[] face = new double[8];

    SquareAssembler(BlockRows rows, CellTerms cells) {
        super(rows, cells);
    }

    @Override
    public void assemble(int cell, double reaction) {
        values = rows.values(cell);
        int at = rows.diagonalAt(cell);
        double mass = (reaction * volume - local[cell]) * (1.0 / 36);
        for (int e = 0; e < 16; e++) {
            values[at + e] = mass * (4 >> Integer.bitCount((e >> 2) ^ (e & 3)));
        }
        for (int q = 0; q < 4; q++) {
            double u = velocity(cell, 0, (q & 1) == 0 ? FAR : NEAR);
            double v = velocity(cell, 1, q < 2 ? FAR : NEAR);
            double speed = Math.sqrt(u * u + v * v);
            double directed = dispersion.directed(cell, speed);
            double isotropic = dispersion.isotropic(cell, speed);
            tensor[q] = isotropic + directed * u * u;
            tensor[4 + q] = isotropic + directed * v * v;
            tensor[8 + q] = directed * u * v;
        }
        addVolume(cell, 0);
        addVolume(cell, 1);
        for (int side = 0; side < 4; side++) {
            if (neighbour[4 * cell + side] >= 0) {
                addSide(cell, side);
            }
        }
    }

    /** The component along an axis, at a share of the way from the low side to the high. */
    private double velocity(int slot, int axis, double share) {
        return (share * outward[4 * slot + 2 * axis + 1] - (1 - share) * outward[4 * slot + 2 * axis]) * perArea[axis];
    }

    private void addVolume(int cell, int axis) {
        int along = 1 + axis;
        int across = 2 - axis;
        double half = 0.5 * volume * perWidth[axis];
        double scale = 0.5 * half * perWidth[axis];
        double first = scale * (tensor[4 * axis] + tensor[4 * axis + along]);
        double second = scale * (tensor[4 * axis + across] + tensor[4 * axis + 3]);
        double slope = 0.5 * half * perWidth[1 - axis];
        for (int high = 0; high < 2; high++) {
            double sign = 2 * high - 1;
            double weight = high == 0 ? FAR : NEAR;
            double carried = 0.5 * half * velocity(cell, axis, (1 + high) * (1.0 / 3));
            double m0 = sign * first - carried;
            double m1 = sign * second - carried;
            double c0 = slope * ((1 - weight) * tensor[8] + weight * tensor[8 + along]);
            double c1 = slope * ((1 - weight) * tensor[8 + across] + weight * tensor[11]);
            int column = rows.diagonalAt(cell) + 4 * along * high;
            add(column + along, across, 4 * across, m0, m1, c0, c1, 0, 0);
            add(column, across, 4 * across, -m0, -m1, -c0, -c1, 0, 0);
        }
    }

    private void addSide(int cell, int side) {
        int axis = side >> 1;
        int across = 2 - axis;
        int near = (side & 1) << axis;
        int far = near ^ (1 + axis);
        double flux = outward[4 * cell + side];
        double normal = flux * perArea[axis];
        sampleSide(cell, axis, normal, 0);
        sampleSide(neighbour[4 * cell + side], axis, normal, 4);
        for (int k = 0; k < 2; k++) {
            double here = scheme.weight(face[k], face[4 + k]);
            double there = scheme.weight(face[4 + k], face[k]);
            face[k] *= here;
            face[2 + k] *= here;
            face[4 + k] *= there;
            face[6 + k] *= there;
        }
        double scale = 0.25 * volume * perWidth[axis] * perWidth[axis];
        double slope = 0.25 * volume * perWidth[0] * perWidth[1];
        double p0 = scale * face[0];
        double p1 = scale * face[1];
        double q0 = scale * face[4];
        double q1 = scale * face[5];
        double c0 = slope * face[2];
        double c1 = slope * face[3];
        double leaving = flux > 0 ? 0.5 * flux : 0;
        double entering = 0.5 * flux - leaving;
        int at = rows.diagonalAt(cell);
        double own = penalty - 2;
        double m0 = own * p0 + penalty * q0 + leaving;
        double m1 = own * p1 + penalty * q1 + leaving;
        add(at + 5 * near, across, 4 * across, m0, m1, -c0, -c1, -c0, -c1);
        add(at + 4 * far + near, across, 4 * across, p0, p1, 0, 0, 0, 0);
        add(at + 4 * near + far, across, 4 * across, p0, p1, 0, 0, 0, 0);

        at = rows.couplingAt(cell, side);
        for (int e = 0; e < 4; e++) {
            values[at + e] = 0;
        }
        double jump = 1 - penalty;
        m0 = jump * (p0 + q0) + entering;
        m1 = jump * (p1 + q1) + entering;
        add(at, 1, 2, m0, m1, -slope * face[6], -slope * face[7], c0, c1);
        setSymmetric(at + SquareRows.FROM_FAR, -q0, -q1);
        setSymmetric(at + SquareRows.TO_FAR, -p0, -p1);
    }

    /** Sets the three entries of Σ m T Tᵀ. */
    private void setSymmetric(int at, double m0, double m1) {
        values[at] = NEAR * NEAR * m0 + FAR * FAR * m1;
        values[at + 1] = NEAR * FAR * (m0 + m1);
        values[at + 2] = FAR * FAR * m0 + NEAR * NEAR * m1;
    }

    private void sampleSide(int slot, int axis, double normal, int at) {
        for (int k = 0; k < 2; k++) {
            double tangential = velocity(slot, 1 - axis, k == 0 ? FAR : NEAR);
            double speed = Math.sqrt(normal * normal + tangential * tangential);
            double directed = dispersion.directed(slot, speed) * normal;
            face[at + k] = dispersion.isotropic(slot, speed) + directed * normal;
            face[at + 2 + k] = directed * tangential;
        }
    }

    /** Adds Σ m T Tᵀ + c T T′ᵀ + d T′Tᵀ over the two points, for the side's basis T and its difference T′. */
    private void add(int at, int down, int right, double m0, double m1, double c0, double c1, double d0, double d1) {
        double mixed = NEAR * FAR * (m0 + m1);
        double low = NEAR * c0 + FAR * c1;
        double high = FAR * c0 + NEAR * c1;
        double first = NEAR * d0 + FAR * d1;
        double second = FAR * d0 + NEAR * d1;
        values[at] += NEAR * NEAR * m0 + FAR * FAR * m1 - low - first;
        values[at + down] += mixed - high + first;
        values[at + right] += mixed + low - second;
        values[at + down + right] += FAR * FAR * m0 + NEAR * NEAR * m1 + high + second;
    }
}
