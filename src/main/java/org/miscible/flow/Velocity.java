package org.miscible.flow;

import org.miscible.fem.CellMap;
import org.miscible.mesh.domain.Connections;

/** The Darcy velocity within the cells of one subdomain, ghosts included. */
public interface Velocity {
    /** Sets v at point q of the cell in a slot, onto which the map has been moved. */
    void at(int slot, CellMap map, int q, double[] v);

    /** The Raviart–Thomas field of the flows out through the connections. */
    static Velocity ofFlows(Connections connections, double[] outward) {
        return (slot, map, q, v) -> {
            double[] basis = map.fluxBasis(q);
            for (int a = 0; a < v.length; a++) {
                double sum = 0;
                for (int k = connections.first(slot), end = connections.end(slot); k < end; k++) {
                    sum += basis[connections.side(k) * v.length + a] * outward[k];
                }
                v[a] = sum;
            }
        };
    }
}
