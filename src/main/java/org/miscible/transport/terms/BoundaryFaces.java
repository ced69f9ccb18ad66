package org.miscible.transport.terms;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.miscible.fem.CellMap;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.Shape;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.exchange.Boundary;
import org.miscible.model.field.PointFunction;
import org.miscible.model.settings.Scheme;
import org.miscible.parallel.Layout;

/**
 * The boundary faces of one subdomain that solute can cross. Fluid leaves with its own concentration and enters with a
 * given one, g. A weak Dirichlet face adds Nitsche's terms, w (2σ(c − g) − n·D∇c) − n·D∇w (c − g).
 */
public final class BoundaryFaces {
    private final Model model;
    private final Scheme scheme;
    private final Patch patch;
    private final PointFluxes point;
    private final int n;
    private final Connections connections;

    /** The connection of each face. */
    private final int[] faces;

    /** The cells that have any. */
    private final BitSet bordering = new BitSet();

    /** The least and the greatest value that each face holds or lets in; the latter is infinite if solute_flux or a constraint acts on it. */
    private final double[] least;

    private final double[] greatest;

    /** Where the points of each face start; and at each point, the initial concentration. */
    private final int[] firstPoint;

    private final double[] initial;

    /** The solute rate out through a face is its n weights times the cell's values, less its supply and reaction. */
    private final double[] weights;

    private final double[] supply;

    /** What constraining the face's nodes adds. */
    private final double[] reaction;

    /** The mean of g over each face. */
    private final double[] given;

    /** The part of the supply that solute_flux gives. */
    private final double[] givenFlux;

    /** What each face adds to the load of its cell's nodes. */
    private final double[] loads;

    private final boolean variesInTime;
    private long evaluatedVersion = -1;
    private double evaluatedAt;
    private boolean loaded;

    private final double[] xyz = new double[3];
    private final double[] trial;
    /** The largest size of a boundary concentration. */
    double largestValue;

    /** The highest concentration that is held or enters; infinite if solute_flux adds any. Only for an automatic bound. */
    double highestSupplied;

    BoundaryFaces(Model model, CellTerms cells, double[] initialConcentration) {
        this.model = model;
        patch = cells.patch;
        point = new PointFluxes(cells);
        scheme = model.transport().scheme();
        n = model.mesh().shape().nodes();
        connections = patch.connections();

        faces = IntStream.range(0, connections.count())
                .filter(k -> connections.neighbour(k) < 0 && !connections.isPadding(k))
                .filter(k -> model.prescribesVelocity()
                        || !model.exchanges().on(~connections.neighbour(k)).isClosed())
                .toArray();
        firstPoint = Layout.starts(IntStream.range(0, faces.length)
                .map(f -> mapOf(f).points(position(f)))
                .toArray());
        initial = IntStream.range(0, faces.length)
                .boxed()
                .flatMapToDouble(f -> IntStream.range(0, points(f)).mapToDouble(k -> trace(f, k, initialConcentration)))
                .toArray();
        weights = new double[faces.length * n];
        supply = new double[faces.length];
        reaction = new double[faces.length];
        given = new double[faces.length];
        givenFlux = new double[faces.length];

        trial = new double[n];
        loads = new double[faces.length * n];
        variesInTime = IntStream.range(0, faces.length)
                .map(this::part)
                .distinct()
                .anyMatch(part -> model.exchanges().on(part).values().stream().anyMatch(PointFunction::variesInTime));
        least = new double[faces.length];
        greatest = new double[faces.length];
        forEachCell(bordering::set);
    }

    private CellMap mapOf(int f) {
        point.map.moveTo(patch.cell()[cell(f)]);
        return point.map;
    }

    private double trace(int f, int k, double[] concentration) {
        CellMap map = mapOf(f);
        return map.interpolate(map.point(position(f), k), concentration, cell(f) * n);
    }

    private int position(int f) {
        return connections.position(faces[f]);
    }

    private int points(int f) {
        return firstPoint[f + 1] - firstPoint[f];
    }

    /** A point's weight in a mean over its face, times their count. */
    private double share(int f, int k) {
        Mesh.SidePart part = mapOf(f).part(position(f));
        return part == null ? 1 : part.shares()[k] * points(f);
    }

    public int count() {
        return faces.length;
    }

    public int connection(int f) {
        return faces[f];
    }

    public int cell(int f) {
        return connections.cell(faces[f]);
    }

    private int side(int f) {
        return connections.side(faces[f]);
    }

    /** The face of a connection; negative for one that solute cannot cross. */
    public int faceOf(int k) {
        return Arrays.binarySearch(faces, k);
    }

    /** The index of the part of the boundary that face f lies on. */
    public int part(int f) {
        return ~connections.neighbour(faces[f]);
    }

    public Boundary condition(int f) {
        return model.exchanges().on(part(f));
    }

    public boolean isConstrained(int f) {
        return scheme.strong() && condition(f).concentration() != null;
    }

    public double area(int f) {
        return mapOf(f).areaOfConnection(position(f));
    }

    /** Whether the faces add anything to the load. */
    boolean isLoaded() {
        return loaded;
    }

    void addLoad(double[] load) {
        for (int f = 0; f < faces.length && loaded; f++) {
            for (int j = 0; j < n; j++) {
                load[cell(f) * n + j] += loads[f * n + j];
            }
        }
    }

    /** Evaluates the faces' terms in a version of the flow and at a time, unless they are known. */
    void evaluate(long version, double time) {
        if (version == evaluatedVersion && (time == evaluatedAt || !variesInTime)) {
            return;
        }
        evaluatedVersion = version;
        evaluatedAt = time;
        Arrays.fill(loads, 0);
        Arrays.fill(weights, 0);
        Arrays.fill(supply, 0);
        Arrays.fill(given, 0);
        Arrays.fill(givenFlux, 0);
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
        largestValue = 0;
        highestSupplied = Double.NEGATIVE_INFINITY;
        forEachPoint((f, k, q, nitsche, sigma) -> {
            double w = point.map.weight(q);
            double value = value(f, k, q, time);
            PointFunction flux = condition(f).soluteFlux();
            double added = flux == null ? 0 : flux.at(xyz, 0, time);
            double entering = (sigma + Math.max(-point.normalVelocity, 0)) * value + added;
            givenFlux[f] += w * added;
            if (added != 0 || isConstrained(f)) {
                greatest[f] = Double.POSITIVE_INFINITY;
            } else if (nitsche > 0 || point.normalVelocity < 0) {
                least[f] = Math.min(least[f], value);
                greatest[f] = Math.max(greatest[f], value);
            }
            if (model.solute().autoUpper()) {
                noteSupply(f, k, added > 0 ? Double.POSITIVE_INFINITY : value, time);
            }
            double[] basis = point.map.values(q);
            largestValue = Math.max(largestValue, Math.abs(value));
            given[f] += value * share(f, k) / points(f);
            supply[f] += w * entering;
            for (int j = 0; j < n; j++) {
                weights[f * n + j] += w * trial[j];
                loads[f * n + j] += w * (entering * basis[j] - nitsche * value * point.normalFlux[j]);
            }
        });
        loaded = VectorSpace.maxNorm(loads, loads.length) != 0;
    }

    /** A profile is highest at a face's corner, and the node there must be free to follow it. */
    private void noteSupply(int f, int k, double value, double time) {
        if (condition(f).concentration() == null && point.normalVelocity >= 0 && Double.isFinite(value)) {
            return;
        }
        highestSupplied = Math.max(highestSupplied, value);
        PointFunction profile = condition(f).enteringConcentration();
        if (profile != null && k < point.map.reference().shape().nodesOfSide(side(f))) {
            int node = point.map.reference().shape().sideNode(side(f), k);
            try {
                highestSupplied = Math.max(highestSupplied, profile.at(point.map.corners(), 3 * node, time));
            } catch (InputException singularAtTheCorner) {
                // The scheme itself needs the formula only at the Gauss points.
            }
        }
    }

    /** Adds the faces' terms to the cells' blocks; that of cell c starts at c · stride. */
    public void addBlocks(double[] blocks, int stride) {
        for (int f = 0; f < faces.length; f++) {
            addFace(f, blocks, cell(f) * stride);
        }
    }

    /** The same for one cell. */
    public void addBlock(int c, double[] blocks, int at) {
        for (int k = connections.first(c); k < connections.end(c) && bordering.get(c); k++) {
            int f = faceOf(k);
            if (f >= 0) {
                addFace(f, blocks, at);
            }
        }
    }

    private void addFace(int face, double[] blocks, int at) {
        forEachPoint(face, (f, k, q, nitsche, sigma) -> {
            double[] basis = point.map.values(q);
            point.kernels.addOuter(blocks, at, point.map.weight(q), basis, 0, trial, 0);
            point.kernels.addOuter(blocks, at, -nitsche * point.map.weight(q), point.normalFlux, 0, basis, 0);
        });
    }

    private interface PointAction {
        /** {@code point} stands at point q, and the trial holds the outward flux of each basis function. */
        void at(int f, int k, int q, double nitsche, double sigma);
    }

    private void forEachPoint(PointAction action) {
        for (int f = 0; f < faces.length; f++) {
            forEachPoint(f, action);
        }
    }

    private void forEachPoint(int f, PointAction action) {
        int side = side(f);
        point.moveTo(cell(f));
        double nitsche = condition(f).concentration() != null && !scheme.strong() ? 1 : 0;
        double meanWidth = point.measuresDepths ? 0 : point.map.volume() / point.map.area(side);
        for (int k = 0; k < points(f); k++) {
            int q = point.map.point(position(f), k);
            point.evaluateOnConnection(position(f), k, q);
            double width = point.measuresDepths ? point.map.depth(side, q) : meanWidth;
            double sigma = nitsche * 2 * scheme.penalty(point.normalDispersion, width);
            double[] basis = point.map.values(q);
            for (int j = 0; j < n; j++) {
                trial[j] = (sigma + Math.max(point.normalVelocity, 0)) * basis[j] - nitsche * point.normalFlux[j];
            }
            action.at(f, k, q, nitsche, sigma);
        }
    }

    private double value(int f, int k, int q, double time) {
        PointFunction value = condition(f).enteringConcentration();
        point.map.position(q, xyz);
        return value == null ? initial[firstPoint[f] + k] : value.at(xyz, 0, time);
    }

    public interface NodeAction {
        /** {@code node} counts through all cells of the subdomain; {@code corner} indexes x in {@code corners}. */
        void at(int f, int node, double area, double[] corners, int corner);
    }

    /** Visits each node of each face with a Dirichlet value. */
    public void forEachDirichletNode(NodeAction action) {
        for (int f = 0; f < faces.length; f++) {
            Shape shape = mapOf(f).reference().shape();
            for (int k = 0; k < shape.nodesOfSide(side(f)) && condition(f).concentration() != null; k++) {
                int node = shape.sideNode(side(f), k);
                action.at(f, cell(f) * n + node, area(f), point.map.corners(), 3 * node);
            }
        }
    }

    /** Books what the constraints add, given for each node and each area of Dirichlet face. */
    public void setReactions(double[] density) {
        Arrays.fill(reaction, 0);
        forEachDirichletNode((f, node, area, corners, corner) -> reaction[f] += area * density[node]);
    }

    /** Whether face f leaves a uniform concentration as it is. */
    boolean keeps(int f, double level) {
        return least[f] >= level && greatest[f] <= level;
    }

    /** The mean of the concentration that face f holds or lets in. */
    public double given(int f) {
        return given[f];
    }

    /** The solute rate that solute_flux brings in through face f. */
    public double givenFlux(int f) {
        return givenFlux[f];
    }

    /** The solute rate out through face f. */
    public double outflow(int f, double[] concentration) {
        double rate = -supply[f] - reaction[f];
        for (int j = 0; j < n; j++) {
            rate += weights[f * n + j] * concentration[cell(f) * n + j];
        }
        return rate;
    }

    /** How much that rate rises when the whole cell's concentration rises by one. */
    public double conductance(int f) {
        return Arrays.stream(weights, f * n, (f + 1) * n).sum();
    }

    /** The mean concentration on face f: of what enters if fluid enters, and otherwise of the cell. */
    public double meanValue(int f, boolean entering, double[] concentration) {
        double sum = 0;
        for (int k = 0; k < points(f) && !entering; k++) {
            sum += share(f, k) * trace(f, k, concentration);
        }
        return entering ? given[f] : sum / points(f);
    }

    /** Visits the cell of each face. */
    public void forEachCell(IntConsumer action) {
        for (int k : faces) {
            action.accept(connections.cell(k));
        }
    }
}
