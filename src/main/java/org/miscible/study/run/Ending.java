package org.miscible.study.run;

import java.io.IOException;
import java.util.Map;
import org.miscible.casefile.Case;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.folder.Summary;

/**
 * A run whose steps are over. It no longer holds the simulation, so that the pictures can have its memory.
 *
 * @param summary all of summary.json but the time that the products take
 */
record Ending(
        Case study,
        RunOptions options,
        Run.Result result,
        Map<String, Object> summary,
        Map<String, Double> seconds,
        long startNanos) {
    /** Makes the products. Someone who has interrupted the run does not wait for the slow ones. */
    Run.Result finish() throws IOException {
        if (!options.writes()) {
            return result;
        }
        long start = System.nanoTime();
        RunFolder folder = new RunFolder(result.folder());
        if (result.status() != Run.Status.FAILED) {
            Run.collectIfLarge(study);
            Products.write(study, folder, null, options.observer(), result.status() != Run.Status.INTERRUPTED);
        }
        double total = (System.nanoTime() - startNanos) * 1e-9;
        seconds.merge("output", (System.nanoTime() - start) * 1e-9, Double::sum);
        seconds.put("total", total);
        summary.put("seconds", seconds);
        Summary.write(folder.summary(), summary);
        return new Run.Result(result.folder(), result.status(), result.last(), total);
    }
}
