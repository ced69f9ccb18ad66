package org.miscible.study.run;

import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.miscible.parallel.Ranks;
import org.miscible.parallel.Slab;
import org.miscible.state.Field;
import org.miscible.store.checkpoint.Checkpoint;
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
                effortIn(CheckpointFile.read(folder.newestCheckpoint(), EFFORT::equals), Ranks.ALONE),
                summary.getOrDefault("seconds.transport", Double.NaN),
                summary.getOrDefault("seconds.total", Double.NaN),
                summary.getOrDefault(FIRST_STEP, 0.0).longValue());
    }

    /** Collective. */
    static @Nullable Effort effortIn(Checkpoint checkpoint, Ranks ranks) {
        Slab stored = checkpoint.slabs().get(EFFORT);
        if (stored == null) {
            return checkpoint.record().step() == 0 ? Effort.NONE : null;
        }
        double[] counts = stored.whole(ranks);
        return new Effort((long) counts[0], (long) counts[1], (long) counts[2]);
    }

    static Field fieldOf(Effort effort) {
        double[] counts = {(double) effort.unconstrained(), (double) effort.constrained(), (double) effort.outer()};
        return new Field.Scalars(EFFORT, () -> counts, stored -> {});
    }
}
