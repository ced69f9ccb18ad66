package org.miscible.transport;

import java.util.List;
import org.miscible.fem.CellMap;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.field.PointFunction;

/** A prescribed velocity, sampled at the nodes and interpolated. */
public final class NodalVelocity implements Velocity {
    private final Domain domain;
    private final List<PointFunction> components;
    private final List<CellMap> maps;
    private final double[][] nodal;
    private final double[][] outward;
    private final Sources sources;
    private boolean sampled;

    public NodalVelocity(Domain domain, List<PointFunction> components) {
        this.domain = domain;
        this.components = components;
        maps = domain.subdomains().map(s -> new CellMap(domain.mesh()));
        nodal = domain.cells().newVector(components.size() * domain.shape().nodes());
        outward = domain.cells().newVector(domain.shape().sides());
        double[][] none = domain.cells().newVector(1);
        sources = new Sources(none, none, none, new double[0]);
    }

    /** Moves to a time, and tells whether the velocity may have changed. */
    public boolean sample(double time) {
        if (sampled && components.stream().noneMatch(PointFunction::variesInTime)) {
            return false;
        }
        sampled = true;
        domain.subdomains().forEach(s -> {
            double[] v = new double[components.size()];
            int[] cell = domain.patch(s).cell();
            List<NodeSampler> samplers = components.stream()
                    .map(component -> new NodeSampler(component, time))
                    .toList();
            for (int slot = 0; slot < cell.length; slot++) {
                maps.get(s).moveTo(cell[slot]);
                sampleCell(s, slot, samplers, v);
            }
        });
        return true;
    }

    private void sampleCell(int s, int slot, List<NodeSampler> samplers, double[] v) {
        CellMap map = maps.get(s);
        int nodes = domain.shape().nodes();
        int sides = domain.shape().sides();
        for (int a = 0; a < v.length; a++) {
            for (int i = 0; i < nodes; i++) {
                nodal[s][(slot * v.length + a) * nodes + i] = samplers.get(a).at(map.corners(), 3 * i);
            }
        }
        for (int side = 0; side < sides; side++) {
            double flux = 0;
            for (int k = 0; k < map.reference().sidePoints(); k++) {
                int q = map.reference().sidePoint(side, k);
                at(s, slot, map, q, v);
                flux += map.weight(q) * VectorSpace.dot(v, map.normal(q), v.length);
            }
            outward[s][slot * sides + side] = flux;
        }
    }

    @Override
    public void at(int s, int slot, CellMap map, int q, double[] v) {
        for (int a = 0; a < v.length; a++) {
            v[a] = map.reference()
                    .interpolate(
                            q, nodal[s], (slot * v.length + a) * domain.shape().nodes());
        }
    }

    @Override
    public double[][] outward() {
        return outward;
    }

    @Override
    public Sources sources() {
        return sources;
    }
}
