package org.miscible;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.miscible.casefile.Case;
import org.miscible.linalg.ConvergenceException;
import org.miscible.model.InputException;
import org.miscible.parallel.Ranks;
import org.miscible.state.StepRecord;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.history.History;
import org.miscible.study.StudyFolder;
import org.miscible.study.run.Observer;
import org.miscible.study.run.Run;
import org.miscible.study.run.RunOptions;

/**
 * Sets up a case and runs it, as the {@code run} and {@code restart} commands do. Keys and values are those of a case
 * file. A simulator is not for several threads at once, but several simulators may run side by side in different folders.
 *
 * <pre>{@code
 * RunResults results = Simulator.ofCase(Path.of("site.ini"))
 *         .set("time.end", "30 d")
 *         .onStep(step -> System.out.println(step.time() + " " + step.value("mass")))
 *         .run(Path.of("output/site"));
 * double[] concentration = results.concentration();
 * }</pre>
 */
public final class Simulator {
    private interface Start {
        Run.Result into(Path folder, RunOptions options) throws IOException;
    }

    private final Start start;
    private final List<String> overrides = new ArrayList<>();
    private int threads = Runtime.getRuntime().availableProcessors();
    private boolean overwrite;
    private Consumer<StepValues> steps = step -> {};
    private Predicate<StepValues> stop = step -> false;
    private Consumer<String> warnings = warning -> System.err.println("warning: " + warning);

    private Simulator(Start start) {
        this.start = start;
    }

    /** Returns a simulator of a case file. */
    public static Simulator ofCase(Path file) {
        return new Simulator((folder, options) -> Run.start(file, folder, options));
    }

    /** Returns a simulator whose keys are all still to be {@linkplain #set set}. */
    public static Simulator ofKeys() {
        return new Simulator((folder, options) ->
                Run.start(Case.of(options.overrides()), new RunFolder(folder), options, System.nanoTime()));
    }

    /** Returns a simulator that goes on from a run's folder, or from one of its checkpoints. */
    public static Simulator ofRestart(Path from) {
        return new Simulator((folder, options) -> StudyFolder.restart(from, folder, options));
    }

    /** Sets a key, such as {@code boundary.xmin.pressure}, to a value, such as {@code 2 atm}. An empty one removes it. */
    public Simulator set(String key, String value) {
        overrides.add(key + "=" + value);
        return this;
    }

    /** Sets the count of threads, by default one a core. Results do not depend on it. */
    public Simulator threads(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("threads must be 1 or more, not " + count);
        }
        threads = count;
        return this;
    }

    /** Allows the run to replace results that are in its way. */
    public Simulator overwrite() {
        overwrite = true;
        return this;
    }

    /** Adds a listener, which the calling thread tells of each step. */
    public Simulator onStep(Consumer<StepValues> listener) {
        steps = steps.andThen(listener);
        return this;
    }

    /** Ends the run, ready for a restart, after the first step that passes a test. */
    public Simulator stopWhen(Predicate<StepValues> test) {
        stop = stop.or(test);
        return this;
    }

    /** Sends warnings to a listener, instead of to standard error. */
    public Simulator onWarning(Consumer<String> listener) {
        warnings = listener;
        return this;
    }

    /**
     * Runs to the end, and returns what the folder then holds. To restart in place, give the run's own folder.
     *
     * @throws MiscibleException for bad input, a solver that does not converge, or files that cannot be written
     */
    public RunResults run(Path folder) {
        try {
            start.into(
                    folder,
                    new RunOptions(
                            List.copyOf(overrides), threads, Long.MAX_VALUE, overwrite, new Watcher(), Ranks.ALONE));
        } catch (IOException | UncheckedIOException | InputException | ConvergenceException | OutOfMemoryError e) {
            throw new MiscibleException(e);
        }
        return RunResults.of(folder);
    }

    private final class Watcher implements Observer {
        private final Set<String> warned = new HashSet<>();
        private boolean satisfied;

        @Override
        public void stepped(StepRecord record, long stepsLeft) {
            Map<String, Double> values = new LinkedHashMap<>();
            History.row(record).forEach((name, value) -> values.put(name, value.doubleValue()));
            StepValues step = new StepValues(values);
            steps.accept(step);
            satisfied = stop.test(step);
        }

        @Override
        public void warn(String message) {
            if (warned.add(message)) {
                warnings.accept(message);
            }
        }

        @Override
        public boolean hasEnough() {
            return satisfied;
        }
    }
}
