package org.miscible.study.run;

import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.miscible.fem.Locator;
import org.miscible.model.Model;
import org.miscible.state.State;
import org.miscible.store.checkpoint.DamagedCheckpointException;
import org.miscible.store.history.MendedHistory;

/** Reads the probes off the stored concentrations, for a history that has lost them or has them rounded. */
final class StoredProbes {
    private StoredProbes() {}

    static void restore(MendedHistory history, Model model, Checkpoints checkpoints, Collection<Long> steps)
            throws IOException {
        for (long step : steps) {
            try {
                if (!model.probes().isEmpty() && history.lacksDigits(step)) {
                    history.offer(
                            step,
                            of(
                                    model,
                                    checkpoints
                                            .read(step, State.CONCENTRATION::equals)
                                            .state()));
                }
            } catch (DamagedCheckpointException e) {
                // That row stays as it is.
            }
        }
    }

    /** On a face, a probe is the mean of the cells that share it. */
    private static Map<String, Double> of(Model model, State state) {
        double[] nodal = state.nodalValues(model.mesh());
        Map<String, Double> probes = new LinkedHashMap<>();
        model.probes().forEach((name, hits) -> {
            double sum = 0;
            for (Locator.Hit hit : hits) {
                for (int i = 0; i < state.nodes(); i++) {
                    sum += hit.basis()[i] * nodal[hit.cell() * state.nodes() + i];
                }
            }
            probes.put("probe." + name, sum / hits.size());
        });
        return probes;
    }
}
