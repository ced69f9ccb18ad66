package org.miscible.store.checkpoint;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.miscible.fem.Locator;
import org.miscible.mesh.Mesh;
import org.miscible.model.Model;
import org.miscible.parallel.Slab;
import org.miscible.parallel.SlabExchange;
import org.miscible.parallel.Subdomains;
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

    /** Collective. The history's columns for the probes, on the root: the first subdomain fetches what they need. */
    public Map<String, Double> probes(Model model, Subdomains subdomains) {
        Map<String, Double> probes = new LinkedHashMap<>();
        SlabExchange nodal = new SlabExchange(subdomains, Objects.requireNonNull(slabs.get(State.CONCENTRATION)));
        nodal.read(s -> {
            if (s == 0) {
                model.probes().forEach((name, hits) -> probes.put("probe." + name, at(hits, model.mesh(), nodal)));
            }
        });
        return probes;
    }

    /** On a face, the mean of the cells that share it. */
    private static double at(List<Locator.Hit> hits, Mesh mesh, SlabExchange nodal) {
        double sum = 0;
        for (Locator.Hit hit : hits) {
            int cell = hit.cell();
            for (int i = 0; i < mesh.shape(cell).nodes(); i++) {
                sum += hit.basis()[i] * nodal.get(cell * mesh.shape().nodes() + mesh.userNode(cell, i));
            }
        }
        return sum / hits.size();
    }
}
