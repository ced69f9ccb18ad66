package org.miscible.study.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.parallel.Ranks;
import org.miscible.store.lock.FolderLock;

/**
 * How to run, apart from the case.
 *
 * @param overrides KEY=VALUE changes to the case
 * @param stopAfter the most steps that this command takes
 */
public record RunOptions(
        List<String> overrides, int threads, long stopAfter, boolean overwrite, Observer observer, Ranks ranks) {
    /** Only the root rank touches the output, but for the slabs of checkpoints. */
    public boolean writes() {
        return ranks.isRoot();
    }

    public @Nullable FolderLock lock(Path folder) throws IOException {
        return writes() ? FolderLock.acquire(folder) : null;
    }

    public RunOptions with(List<String> otherOverrides, Observer otherObserver) {
        return new RunOptions(otherOverrides, threads, stopAfter, overwrite, otherObserver, ranks);
    }
}
