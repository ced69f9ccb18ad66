package org.miscible.study.run;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.miscible.state.State;
import org.miscible.store.checkpoint.CheckpointFile;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.folder.Summary;
import org.miscible.transport.Effort;

/**
 * What a run has taken, by its folder.
 *
 * @param effort of all its steps; null if it was begun by a release that did not store it
 * @param firstStep where the last command began. The seconds are that command's
 */
public record Cost(@Nullable Effort effort, double transportSeconds, double seconds, long firstStep) {
    static final String FIRST_STEP = "first_step";

    private static final String EFFORT = "restart_effort";

    public static Cost read(RunFolder folder) throws IOException {
        Map<String, Double> summary = Summary.numbers(folder.summary());
        return new Cost(
                effortIn(new CheckpointFile()
                        .read(folder.newestCheckpoint(), EFFORT::equals)
                        .state()),
                summary.getOrDefault("seconds.transport", Double.NaN),
                summary.getOrDefault("seconds.total", Double.NaN),
                summary.getOrDefault(FIRST_STEP, 0.0).longValue());
    }

    static @Nullable Effort effortIn(State state) {
        double[] counts = state.arrays().get(EFFORT);
        return counts != null
                ? new Effort((long) counts[0], (long) counts[1], (long) counts[2])
                : state.record().step() == 0 ? Effort.NONE : null;
    }

    /** The same state, with the effort that has led to it. */
    static State withEffort(State state, Effort effort) {
        Map<String, double[]> arrays = new LinkedHashMap<>(state.arrays());
        arrays.put(
                EFFORT,
                new double[] {(double) effort.unconstrained(), (double) effort.constrained(), (double) effort.outer()});
        return new State(state.record(), state.nodes(), arrays);
    }
}
