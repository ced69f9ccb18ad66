package org.miscible.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.miscible.cli.console.Progress;
import org.miscible.model.InputException;
import org.miscible.parallel.Launch;
import org.miscible.study.run.RunOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that run, restart and compare share. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class RunFlags {
    private static final int MOST_THREADS = 1024;

    @Mixin
    Overrides overrides;

    @Option(names = "--out", paramLabel = "DIR", description = "The folder for the results.")
    @Nullable
    Path folder;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to compute on, in each rank (default: all cores). Results do not depend on it.")
    int threads = Launch.threads();

    @Option(names = "--stop-after", paramLabel = "STEPS", description = "Stop after this many steps.")
    long stopAfter = Long.MAX_VALUE;

    @Option(names = "--overwrite", description = "Replace results that are in the way.")
    boolean overwrite;

    @Option(names = "--quiet", description = "Show no progress.")
    boolean quiet;

    RunOptions options(Subcommand command) {
        if (threads < 1 || threads > MOST_THREADS) {
            throw new InputException("--threads must be from 1 to " + MOST_THREADS + ", not " + threads + ".");
        }
        if (stopAfter < 0) {
            throw new InputException("--stop-after must be 0 or more, not " + stopAfter + ".");
        }
        Progress progress = new Progress(command.err(), quiet);
        return new RunOptions(overrides.assignments, threads, stopAfter, overwrite, progress, command.ranks());
    }
}
