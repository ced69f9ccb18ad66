package org.miscible.study.run;

import java.io.IOException;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.miscible.fem.Locator;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.parallel.Slab;
import org.miscible.parallel.SlabExchange;
import org.miscible.state.State;
import org.miscible.store.checkpoint.Checkpoint;
import org.miscible.store.history.MendedHistory;

/** Reads the probes off the stored concentrations, for a history that has lost them or has them rounded. */
final class StoredProbes {
    private StoredProbes() {}

    /** Collective. Only the root has the history and the steps. */
    static void restore(
            @Nullable MendedHistory history,
            Collection<Long> steps,
            Model model,
            Domain domain,
            Checkpoints checkpoints)
            throws IOException {
        Iterator<Long> wanted = steps.stream()
                .filter(step -> history != null && history.lacksDigits(step))
                .iterator();
        while (!model.probes().isEmpty()) {
            long step = domain.subdomains().ranks().ofRoot(wanted.hasNext() ? wanted.next() : -1);
            if (step < 0) {
                return;
            }
            Checkpoint checkpoint = checkpoints.readIfSound(step, State.CONCENTRATION::equals);
            Map<String, Double> probes = checkpoint == null ? null : of(model, domain, checkpoint);
            if (history != null && probes != null) {
                history.offer(step, probes);
            }
        }
    }

    /** The first subdomain, which is the root's, fetches what they need. */
    private static Map<String, Double> of(Model model, Domain domain, Checkpoint checkpoint) {
        Map<String, Double> probes = new LinkedHashMap<>();
        Mesh mesh = model.mesh();

        Slab slab = Objects.requireNonNull(checkpoint.slabs().get(State.CONCENTRATION));
        SlabExchange nodal = new SlabExchange(domain.subdomains(), slab);
        nodal.read(s -> {
            if (s == 0) {
                model.probes().forEach((name, hits) -> probes.put("probe." + name, at(hits, mesh, nodal)));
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
