package org.miscible.transport;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.miscible.fem.CellMap;
import org.miscible.fem.ReferenceCell;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Boundary;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.Scheme;
import org.miscible.model.field.PointFunction;

/**
 * The boundary faces of one subdomain that solute can cross. Fluid leaves with its own concentration and enters with a
 * given one, g. A weak Dirichlet face adds Nitsche's terms, w (2σ(c − g) − n·D∇c) − n·D∇w (c − g).
 */
final class BoundaryFaces {
    private final Model model;
    private final Scheme scheme;
    private final Patch patch;
    private final PointFluxes probe;
    private final int n;
    private final int sides;
    private final int points;

    /** Each face as a cell's side. */
    private final int[] faces;

    /** At each point of each face, the initial concentration. */
    private final double[] initial;

    /** The solute rate out through a face is its n weights times the cell's values, less its supply and reaction. */
    private final double[] weights;

    private final double[] supply;

    /** What pinning the face's nodes adds. */
    private final double[] reaction;

    /** The mean of g over each face. */
    private final double[] given;

    /** The part of the supply that solute_flux gives. */
    private final double[] givenFlux;

    private final double[] xyz = new double[3];
    private final double[] trial;
    private double largestValue;
    private double highestSupplied;

    BoundaryFaces(Model model, Patch patch, PointFluxes probe, double[] initialConcentration) {
        this.model = model;
        this.patch = patch;
        this.probe = probe;
        scheme = model.transport().scheme();
        n = model.mesh().shape().nodes();
        sides = model.mesh().shape().sides();
        points = model.mesh().shape().nodesOfSide();
        faces = IntStream.range(0, patch.neighbour().length)
                .filter(k -> patch.neighbour()[k] < 0 && patch.face()[k] != Mesh.NO_FACE)
                .filter(k -> !model.solvesFlow()
                        || !model.boundaries().get(~patch.neighbour()[k]).isClosed())
                .toArray();
        initial = new double[faces.length * points];
        Arrays.setAll(initial, e -> trace(e / points, e % points, initialConcentration));
        weights = new double[faces.length * n];
        supply = new double[faces.length];
        reaction = new double[faces.length];
        given = new double[faces.length];
        givenFlux = new double[faces.length];

        trial = new double[n];
    }

    private CellMap mapOf(int f) {
        probe.map.moveTo(patch.cell()[faces[f] / sides]);
        return probe.map;
    }

    private double trace(int f, int k, double[] concentration) {
        ReferenceCell reference = mapOf(f).reference();
        return reference.interpolate(reference.sidePoint(faces[f] % sides, k), concentration, faces[f] / sides * n);
    }

    int count() {
        return faces.length;
    }

    /** Face f as a cell's side. */
    int side(int f) {
        return faces[f];
    }

    /** The reverse; negative for a side that solute cannot cross. */
    int faceOf(int side) {
        return Arrays.binarySearch(faces, side);
    }

    /** The index of the part of the boundary that face f lies on. */
    int part(int f) {
        return ~patch.neighbour()[faces[f]];
    }

    Boundary condition(int f) {
        return model.boundaries().get(part(f));
    }

    boolean isPinned(int f) {
        return scheme.strong() && condition(f).concentration() != null;
    }

    double area(int f) {
        return mapOf(f).area(faces[f] % sides);
    }

    /** Evaluates the faces' terms at a time, and adds them to the load. */
    void addLoad(double[] load, double time) {
        Arrays.fill(weights, 0);
        Arrays.fill(supply, 0);
        Arrays.fill(given, 0);
        Arrays.fill(givenFlux, 0);
        largestValue = 0;
        highestSupplied = Double.NEGATIVE_INFINITY;
        forEachPoint((f, k, q, nitsche, sigma) -> {
            double w = probe.map.weight(q);
            double value = value(f, k, q, time);
            PointFunction flux = condition(f).soluteFlux();
            double added = flux == null ? 0 : flux.at(xyz, 0, time);
            double entering = (sigma + Math.max(-probe.normalVelocity, 0)) * value + added;
            givenFlux[f] += w * added;
            if (model.transport().autoUpper()) {
                noteSupply(f, k, added > 0 ? Double.POSITIVE_INFINITY : value, time);
            }
            double[] basis = probe.map.reference().values(q);
            largestValue = Math.max(largestValue, Math.abs(value));
            given[f] += value / points;
            supply[f] += w * entering;
            for (int j = 0; j < n; j++) {
                weights[f * n + j] += w * trial[j];
                load[faces[f] / sides * n + j] += w * (entering * basis[j] - nitsche * value * probe.normalFlux[j]);
            }
        });
    }

    /** A profile is highest at a face's corner, and the node there must be free to follow it. */
    private void noteSupply(int f, int k, double value, double time) {
        if (condition(f).concentration() == null && probe.normalVelocity >= 0 && Double.isFinite(value)) {
            return;
        }
        highestSupplied = Math.max(highestSupplied, value);
        PointFunction profile = condition(f).enteringConcentration();
        if (profile != null) {
            int node = probe.map.reference().shape().sideNode(faces[f] % sides, k);
            try {
                highestSupplied = Math.max(highestSupplied, profile.at(probe.map.corners(), 3 * node, time));
            } catch (InputException singularAtTheCorner) {
                // The scheme itself needs the formula only at the Gauss points.
            }
        }
    }

    /** Adds the faces' terms to the cells' blocks; that of cell c starts at c · stride. */
    void addBlocks(double[] blocks, int stride) {
        forEachPoint((f, k, q, nitsche, sigma) -> {
            double[] basis = probe.map.reference().values(q);
            int at = faces[f] / sides * stride;
            probe.kernels.addOuter(blocks, at, probe.map.weight(q), basis, 0, trial, 0);
            probe.kernels.addOuter(blocks, at, -nitsche * probe.map.weight(q), probe.normalFlux, 0, basis, 0);
        });
    }

    private interface PointAction {
        /** The probe stands at the point, and the trial holds the outward flux of each basis function. */
        void at(int f, int k, int q, double nitsche, double sigma);
    }

    private void forEachPoint(PointAction action) {
        for (int f = 0; f < faces.length; f++) {
            int side = faces[f] % sides;
            probe.moveTo(faces[f] / sides);
            double nitsche = condition(f).concentration() != null && !scheme.strong() ? 1 : 0;
            double width = probe.map.volume() / probe.map.area(side);
            for (int k = 0; k < points; k++) {
                int q = probe.map.reference().sidePoint(side, k);
                probe.evaluateOnSide(q);
                double sigma = nitsche * 2 * scheme.penalty(probe.normalDispersion, width);
                double[] basis = probe.map.reference().values(q);
                for (int j = 0; j < n; j++) {
                    trial[j] = (sigma + Math.max(probe.normalVelocity, 0)) * basis[j] - nitsche * probe.normalFlux[j];
                }
                action.at(f, k, q, nitsche, sigma);
            }
        }
    }

    private double value(int f, int k, int q, double time) {
        PointFunction value = condition(f).enteringConcentration();
        probe.map.position(q, xyz);
        return value == null ? initial[f * points + k] : value.at(xyz, 0, time);
    }

    interface PinAction {
        /** {@code node} counts through all cells of the subdomain; {@code corner} indexes x in {@code corners}. */
        void at(int f, int node, double area, double[] corners, int corner);
    }

    /** Visits each node of each face with a Dirichlet value. */
    void forEachPin(PinAction action) {
        for (int f = 0; f < faces.length; f++) {
            for (int k = 0; k < points && condition(f).concentration() != null; k++) {
                int node = mapOf(f).reference().shape().sideNode(faces[f] % sides, k);
                action.at(f, faces[f] / sides * n + node, area(f), probe.map.corners(), 3 * node);
            }
        }
    }

    /** Books what pinning adds, given for each node and each area of pinned face. */
    void setReactions(double[] density) {
        Arrays.fill(reaction, 0);
        forEachPin((f, node, area, corners, corner) -> reaction[f] += area * density[node]);
    }

    /** The largest size of a boundary concentration. */
    double largestValue() {
        return largestValue;
    }

    /** The highest concentration that is held or enters; infinite if solute_flux adds any. Only for an automatic bound. */
    double highestSupplied() {
        return highestSupplied;
    }

    /** The mean of the concentration that face f holds or lets in. */
    double given(int f) {
        return given[f];
    }

    /** The solute rate that solute_flux brings in through face f. */
    double givenFlux(int f) {
        return givenFlux[f];
    }

    /** The solute rate out through face f. */
    double outflow(int f, double[] concentration) {
        double rate = -supply[f] - reaction[f];
        for (int j = 0; j < n; j++) {
            rate += weights[f * n + j] * concentration[faces[f] / sides * n + j];
        }
        return rate;
    }

    /** How much that rate rises when the whole cell's concentration rises by one. */
    double conductance(int f) {
        return Arrays.stream(weights, f * n, (f + 1) * n).sum();
    }

    /** The mean concentration on face f: of what enters if fluid enters, and otherwise of the cell. */
    double meanValue(int f, boolean entering, double[] concentration) {
        return entering
                ? given[f]
                : IntStream.range(0, points)
                                .mapToDouble(k -> trace(f, k, concentration))
                                .sum()
                        / points;
    }

    /** Visits the cell of each face. */
    void forEachCell(IntConsumer action) {
        for (int face : faces) {
            action.accept(face / sides);
        }
    }
}
