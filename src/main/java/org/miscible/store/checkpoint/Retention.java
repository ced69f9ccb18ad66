package org.miscible.store.checkpoint;

import org.jspecify.annotations.Nullable;
import org.miscible.model.Timing;
import org.miscible.state.StepRecord;

/** Which checkpoints stay, besides the two newest: the snapshots, or all. A steady run keeps both of its own. */
public record Retention(@Nullable Timing timing, boolean all) {
    public boolean keeps(StepRecord record) {
        return all || timing == null || timing.isSnapshot(record.time());
    }
}
