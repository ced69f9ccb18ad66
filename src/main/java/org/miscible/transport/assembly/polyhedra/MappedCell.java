package org.miscible.transport.assembly.polyhedra;

import org.miscible.fem.ReferenceCell;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.Shape;
import org.miscible.mesh.domain.Connections;
import org.miscible.parallel.Sizes;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.Dispersion;

/**
 * One hexahedron or prism at a time, with its velocity and dispersion pulled back onto the reference cell at one point at a time:
 * v̂ = |det J| J⁻¹ v, and D̂ = |det J| J⁻¹ D J⁻ᵀ. Integrals over the cell are then integrals over the reference cell.
 */
final class MappedCell {
    /** The coefficients of ξ, η, ζ, ξη, ξζ, ηζ and ξηζ in the cell's map, three for each. */
    private static final int COEFFICIENTS = 21;

    /** v̂, and D̂ as 3 × 3. */
    final double[] velocity = new double[3];

    final double[] tensor = new double[9];
    double determinant;

    private final double[] maps;
    private final CellTerms cells;
    private final Connections connections;
    private final Dispersion dispersion;

    /** v̂ at the origin, and the slope of each component along its own axis. */
    private final double[] start = new double[3];

    private final double[] slope = new double[3];
    private int slot;
    private boolean prism;

    /** See {@link Dispersion#wetHeight} and {@link Dispersion#fading}. */
    private double height = 1;

    private double fading = 1;

    private double xi;
    private double eta;
    private double zeta;

    MappedCell(CellTerms cells, double[] maps) {
        this.cells = cells;
        this.maps = maps;
        connections = cells.patch.connections();
        dispersion = cells.dispersion;
    }

    /** Those of all slots. */
    static double[] maps(Mesh mesh, int[] cell) {
        double[] maps = new double[Sizes.of((long) COEFFICIENTS * cell.length)];
        double[] xyz = new double[24];
        int[] corners = {1, 2, 4, 3, 5, 6, 7};
        for (int c = 0; c < cell.length; c++) {
            mesh.corners(cell[c], xyz);
            if (mesh.shape(cell[c]) == Shape.PRISM) {
                // A prism has the map of the hexahedron that doubles its triangles into parallelograms.
                System.arraycopy(xyz, 9, xyz, 12, 9);
                for (int a = 0; a < 3; a++) {
                    xyz[9 + a] = xyz[3 + a] + (xyz[6 + a] - xyz[a]);
                    xyz[21 + a] = xyz[15 + a] + (xyz[18 + a] - xyz[12 + a]);
                }
            }
            for (int bit = 4; bit > 0; bit >>= 1) {
                for (int k = 0; k < xyz.length; k++) {
                    xyz[k] -= (k / 3 & bit) == 0 ? 0 : xyz[k - 3 * bit];
                }
            }
            for (int k = 0; k < corners.length; k++) {
                System.arraycopy(xyz, 3 * corners[k], maps, COEFFICIENTS * c + 3 * k, 3);
            }
        }
        return maps;
    }

    void moveTo(int slot, boolean prism) {
        this.slot = slot;
        this.prism = prism;
        height = dispersion.wetHeight(slot);
        fading = dispersion.fading(slot);
        for (int b = 0; b < 3; b++) {
            start[b] = 0;
            slope[b] = 0;
        }
        double[] outward = cells.outward();
        for (int k = connections.first(slot), end = connections.end(slot); k < end; k++) {
            if (outward[k] != 0) {
                addFlow(connections.side(k), outward[k]);
            }
        }
    }

    /** See {@link ReferenceCell#flux}. */
    private void addFlow(int side, double flow) {
        if (!prism) {
            slope[side >> 1] += flow;
            start[side >> 1] -= (side & 1) == 0 ? flow : 0;
        } else if (side < 3) {
            slope[0] += flow;
            slope[1] += flow;
            start[side >> 1] -= side > 0 ? flow : 0;
        } else {
            slope[2] += 2 * flow;
            start[2] -= side == 3 ? 2 * flow : 0;
        }
    }

    /** At three coordinates of the reference cell. */
    void evaluate(double[] point, int at) {
        xi = point[at];
        eta = point[at + 1];
        zeta = point[at + 2];
        int m = COEFFICIENTS * slot;
        // The columns of J.
        double ax = derivative(m, 9, 12, eta, zeta, 0);
        double ay = derivative(m + 1, 9, 12, eta, zeta, 0);
        double az = derivative(m + 2, 9, 12, eta, zeta, 0);
        double bx = derivative(m, 9, 15, xi, zeta, 3);
        double by = derivative(m + 1, 9, 15, xi, zeta, 3);
        double bz = derivative(m + 2, 9, 15, xi, zeta, 3);
        double cx = derivative(m, 12, 15, xi, eta, 6);
        double cy = derivative(m + 1, 12, 15, xi, eta, 6);
        double cz = height * derivative(m + 2, 12, 15, xi, eta, 6);
        // The rows of det J · J⁻¹.
        double px = by * cz - bz * cy;
        double py = bz * cx - bx * cz;
        double pz = bx * cy - by * cx;
        double qx = cy * az - cz * ay;
        double qy = cz * ax - cx * az;
        double qz = cx * ay - cy * ax;
        double rx = ay * bz - az * by;
        double ry = az * bx - ax * bz;
        double rz = ax * by - ay * bx;
        determinant = Math.abs(ax * px + ay * py + az * pz);
        double perVolume = 1 / determinant;
        // The storage term has the saturation already.
        determinant = height == 1 ? determinant : determinant / height;
        double u = start[0] + slope[0] * xi;
        double v = start[1] + slope[1] * eta;
        double w = start[2] + slope[2] * zeta;
        velocity[0] = u;
        velocity[1] = v;
        velocity[2] = w;
        double x = (ax * u + bx * v + cx * w) * perVolume;
        double y = (ay * u + by * v + cy * w) * perVolume;
        double z = (az * u + bz * v + cz * w) * perVolume;
        double speed = Math.sqrt(x * x + y * y + z * z);
        double isotropic = dispersion.isotropic(slot, speed) * perVolume;
        tensor[0] = isotropic * (px * px + py * py + pz * pz);
        tensor[1] = isotropic * (px * qx + py * qy + pz * qz);
        tensor[2] = isotropic * (px * rx + py * ry + pz * rz);
        tensor[4] = isotropic * (qx * qx + qy * qy + qz * qz);
        tensor[5] = isotropic * (qx * rx + qy * ry + qz * rz);
        tensor[8] = isotropic * (rx * rx + ry * ry + rz * rz);
        addOuter(dispersion.directed(slot, speed) * perVolume, u, v, w);
        if (dispersion.isLayered()) {
            addOuter(dispersion.sideways(slot, speed) * perVolume, py * x - px * y, qy * x - qx * y, ry * x - rx * y);
        }
        for (int e = 0; fading < 1 && e < tensor.length; e++) {
            tensor[e] *= fading;
        }
    }

    /** One coordinate's derivative along an axis, from its own coefficient and those that it shares with the two other axes. */
    private double derivative(int m, int withFirst, int withSecond, double first, double second, int own) {
        return maps[m + own] + first * maps[m + withFirst] + second * (maps[m + withSecond] + first * maps[m + 18]);
    }

    private void addOuter(double factor, double u, double v, double w) {
        tensor[0] += factor * u * u;
        tensor[1] += factor * u * v;
        tensor[2] += factor * u * w;
        tensor[4] += factor * v * v;
        tensor[5] += factor * v * w;
        tensor[8] += factor * w * w;
        tensor[3] = tensor[1];
        tensor[6] = tensor[2];
        tensor[7] = tensor[5];
    }

    /** Writes g·∇̂Nᵢ + s Nᵢ for eight nodes, at the point that was evaluated last. */
    void combine(double gx, double gy, double gz, double s, double[] row, int at) {
        double low = s * (1 - zeta) - gz;
        double high = s * zeta + gz;
        if (prism) {
            edge(1 - xi - eta, -gx - gy, low, high, row, at, 3);
            edge(xi, gx, low, high, row, at + 1, 3);
            edge(eta, gy, low, high, row, at + 2, 3);
            row[at + 6] = 0;
            row[at + 7] = 0;
        } else {
            edge((1 - xi) * (1 - eta), -gx * (1 - eta) - gy * (1 - xi), low, high, row, at, 4);
            edge(xi * (1 - eta), gx * (1 - eta) - gy * xi, low, high, row, at + 1, 4);
            edge((1 - xi) * eta, gy * (1 - xi) - gx * eta, low, high, row, at + 2, 4);
            edge(xi * eta, gx * eta + gy * xi, low, high, row, at + 3, 4);
        }
    }

    /** The two nodes of an upright edge, from their function in the plane and its derivative along g. */
    private void edge(double plane, double along, double low, double high, double[] row, int at, int above) {
        row[at] = along * (1 - zeta) + plane * low;
        row[at + above] = along * zeta + plane * high;
    }
}
