package org.miscible.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.miscible.cli.console.Progress;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.parallel.Launch;
import org.miscible.report.picture.Quantities;
import org.miscible.state.StepRecord;
import org.miscible.study.run.Failure;
import org.miscible.study.run.Run;
import org.miscible.study.run.RunOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that run, restart and compare share. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class RunFlags {
    private static final int MOST_THREADS = 1024;

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    @Mixin
    Overrides overrides;

    @Option(names = "--out", paramLabel = "DIR", description = "The folder for the results.")
    @Nullable
    Path out;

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

    RunOptions options() {
        if (threads < 1 || threads > MOST_THREADS) {
            throw new InputException("--threads must be from 1 to " + MOST_THREADS + ", not " + threads + ".");
        }
        if (stopAfter < 0) {
            throw new InputException("--stop-after must be 0 or more, not " + stopAfter + ".");
        }
        return new RunOptions(
                overrides.assignments, threads, stopAfter, overwrite, new Progress(err(), quiet), Main.ranks(command));
    }

    PrintWriter out() {
        return command.commandLine().getOut();
    }

    PrintWriter err() {
        return command.commandLine().getErr();
    }

    /** Prints how a run ended, and returns the exit code. */
    int report(Run.Result result) {
        return report(result, result.folder());
    }

    /** The same for a run that is part of what a folder holds. */
    int report(Run.Result result, Path folder) {
        StepRecord last = result.last();
        out().println(String.format(
                Locale.ROOT,
                "%s at step %d, %s, after %.1f s.",
                switch (result.status()) {
                    case FINISHED -> "Finished";
                    case INTERRUPTED -> "Interrupted";
                    default -> "Stopped";
                },
                last.step(),
                Quantities.moment(last),
                result.seconds()));
        out().println("Concentration " + Numbers.brief(last.min()) + " to " + Numbers.brief(last.max()) + ", "
                + last.violations() + " violations. Mass " + Numbers.brief(last.mass()) + ", defect "
                + Numbers.brief(last.massDefect(), 3) + ", budget error " + Numbers.brief(last.budgetError(), 3) + ".");
        printFolder(folder, result.status() != Run.Status.FINISHED);
        return result.status() == Run.Status.INTERRUPTED ? Failure.INTERRUPTED : 0;
    }

    void printFolder(Path folder, boolean unfinished) {
        out().println("Results are in " + folder);
        if (unfinished) {
            out().println(howToGoOn(folder));
        }
    }

    static String howToGoOn(Path folder) {
        return "To go on: " + program() + " restart " + forShell(folder);
    }

    /** This program, as the user started it. */
    static String program() {
        return forShell(Path.of(System.getProperty("miscible.command", "miscible")));
    }

    static String forShell(Path path) {
        String text = path.toString();
        return text.matches("[\\w./:+@=-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}
