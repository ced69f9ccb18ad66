package org.miscible.flow;

import java.util.Arrays;
import java.util.List;
import org.miscible.fem.CellMap;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.field.NodeSampler;
import org.miscible.model.field.PointFunction;
import org.miscible.state.Field;
import org.miscible.state.State;

/** A velocity given by formulas, sampled at the nodes and interpolated. */
public final class PrescribedFlow implements FlowField {
    private final Domain domain;
    private final List<PointFunction> components;
    private final Water water;
    private final double[][] nodal;
    private final double[][] outward;
    private long version;
    private double time;

    public PrescribedFlow(Model model, Domain domain) {
        this.domain = domain;
        components = model.flow().velocity();
        water = new Water(model.medium().porosity(), model.medium().porosity());
        nodal = domain.cells().newVector(components.size() * domain.nodes());
        outward = domain.newConnectionVector();
    }

    @Override
    public int solve(Step step, double[][] concentration) {
        if (version == 0 || components.stream().anyMatch(PointFunction::variesInTime)) {
            version++;
            time = step.end();
            domain.subdomains().forEach(this::sample);
        }
        return 0;
    }

    private void sample(int s) {
        CellMap map = new CellMap(domain.mesh());
        Connections connections = domain.connections(s);
        Velocity velocity = velocity(s);
        NodeSampler[] samplers = new NodeSampler[components.size()];
        Arrays.setAll(samplers, a -> new NodeSampler(components.get(a), time));
        int nodes = domain.nodes();
        double[] v = new double[components.size()];
        for (int slot = 0; slot < domain.patch(s).cell().length; slot++) {
            map.moveTo(domain.patch(s).cell()[slot]);
            for (int a = 0; a < v.length; a++) {
                for (int i = 0; i < nodes; i++) {
                    nodal[s][(slot * v.length + a) * nodes + i] = samplers[a].at(map.corners(), 3 * i);
                }
            }
            for (int k = connections.first(slot); k < connections.end(slot); k++) {
                double flux = 0;
                for (int p = 0; p < map.reference().sidePoints() && !connections.isPadding(k); p++) {
                    int q = map.reference().sidePoint(connections.side(k), p);
                    velocity.at(slot, map, q, v);
                    flux += map.weight(q) * VectorSpace.dot(v, map.normal(q), v.length);
                }
                outward[s][k] = flux;
            }
        }
    }

    @Override
    public long version() {
        return version;
    }

    @Override
    public double[][] outward() {
        return outward;
    }

    @Override
    public Velocity velocity(int s) {
        int nodes = domain.nodes();
        return (slot, map, q, v) -> {
            for (int a = 0; a < v.length; a++) {
                v[a] = map.reference().interpolate(q, nodal[s], (slot * v.length + a) * nodes);
            }
        };
    }

    @Override
    public Water water() {
        return water;
    }

    @Override
    public List<CellExchange> exchanges() {
        return List.of();
    }

    @Override
    public List<ExchangeFlow> exchangeFlows(int s) {
        return List.of();
    }

    @Override
    public boolean isBalanced() {
        return false;
    }

    @Override
    public boolean converges() {
        return Compression.isAnywhere(domain, components, time);
    }

    /** There is no pressure and no guess, but every checkpoint has a place for them. */
    @Override
    public List<Field> fields() {
        double filler = domain.mesh().activeCount() == domain.mesh().cellCount() ? 0 : Double.NaN;
        return List.of(
                new Field.OnMesh(State.PRESSURE, Field.Use.OUTPUT, Field.Place.CELL, 1, filler, (s, c) -> filler),
                Field.ofFaces(State.FLUX, Field.Use.OUTPUT, new Field.Vector(outward)),
                Field.inBudget(() -> 0, signature -> {}));
    }
}
