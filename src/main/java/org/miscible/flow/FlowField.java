package org.miscible.flow;

import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;

/**
 * What a flow solve gives. Rates are in m³/s.
 *
 * @param outward through each side of each cell, ghosts included
 * @param local into each cell with the cell's own concentration: sources, less production
 * @param injected into each cell with any other concentration
 * @param injectedSolute the solute rate that this brings from outside the rock
 * @param completions into the rock at each completion of each well in turn, on every rank
 * @param pressure in each cell, in Pa
 */
public record FlowField(
        double[][] outward,
        double[][] local,
        double[][] injected,
        double[][] injectedSolute,
        double[] completions,
        double[][] pressure) {
    static FlowField of(Model model, Domain domain) {
        return new FlowField(
                domain.cells().newVector(domain.shape().sides()),
                domain.cells().newOwnedVector(1),
                domain.cells().newOwnedVector(1),
                domain.cells().newOwnedVector(1),
                new double[model.completionCount()],
                domain.cells().newOwnedVector(1));
    }
}
