package org.miscible.store.checkpoint;

import java.util.LinkedHashMap;
import java.util.Map;
import org.miscible.mesh.Mesh;
import org.miscible.parallel.Slab;
import org.miscible.state.State;
import org.miscible.state.StepRecord;

/**
 * One rank's part of a checkpoint file.
 *
 * @param mesh {@link Mesh#signature} of the mesh that the state belongs to
 * @param kept whether it stays when newer ones have been written
 */
public record Checkpoint(StepRecord record, Map<String, Slab> slabs, String mesh, boolean kept) {
    /** Of one that a single process holds. */
    public State state() {
        Map<String, double[]> arrays = new LinkedHashMap<>();
        slabs.forEach((name, slab) -> arrays.put(name, slab.values()));
        Slab nodal = slabs.get(State.CONCENTRATION);
        return new State(record, nodal == null ? 0 : (int) nodal.shape()[1], arrays);
    }
}
