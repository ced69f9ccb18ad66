package org.miscible.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.miscible.cli.console.Interruption;
import org.miscible.cli.launch.ProcessPlacement;
import org.miscible.formats.text.FileNames;
import org.miscible.model.InputException;
import org.miscible.parallel.Launch;
import org.miscible.parallel.Mpi;
import org.miscible.parallel.Ranks;
import org.miscible.store.lock.FolderLock;
import org.miscible.study.run.Failure;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The program's entry: it turns every failure into a message and an exit code. */
@Command(
        name = "miscible",
        description = "Simulates one fluid displacing another in porous rock, with concentrations that stay in bounds.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        footerHeading = "%nExamples:%n",
        footer = {
            "  miscible init quick-2d",
            "  miscible run quick-2d.ini",
            "  miscible restart output/quick-2d --set \"time.end=60 d\"",
            "  miscible compare quick-2d.ini --out output/methods",
            "  miscible check quick-2d.ini",
            "",
            "Exit codes: 0 done, 1 output or system failure, 2 bad input,",
            "3 a solver did not converge, 130 interrupted."
        })
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            InitCommand.class,
            RunCommand.class,
            RestartCommand.class,
            CompareCommand.class,
            EnsembleCommand.class,
            CheckCommand.class,
            StatusCommand.class,
            ReportCommand.class,
            ExportCommand.class,
            picocli.AutoComplete.GenerateCompletion.class);

    final Ranks ranks;
    private @Nullable Failure failure;

    private Main(Ranks ranks) {
        this.ranks = ranks;
    }

    public static void main(String[] arguments) {
        System.setProperty("java.awt.headless", "true");
        Interruption.install();
        PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
        FolderLock.whenLost(message ->
                Runtime.getRuntime().halt(Failure.of(new IOException(message)).tell(err)));
        int code = Failure.SYSTEM;
        try {
            ProcessPlacement placement = ProcessPlacement.ofThisProcess();
            Launch.adopt(placement.ranks(), placement.shareOfCores());
            code = Launch.ranks() > 1 ? executeAsRank(out, err, arguments) : execute(out, err, arguments);
        } finally {
            Interruption.release();
        }
        System.exit(code);
    }

    /** Runs a command, and returns its exit code. */
    public static int execute(PrintWriter out, PrintWriter err, String... arguments) {
        return execute(Ranks.ALONE, out, err, arguments);
    }

    /** The same as one of several ranks, each of which reports for itself. */
    public static int execute(Ranks ranks, PrintWriter out, PrintWriter err, String... arguments) {
        Main main = new Main(ranks);
        int code = main.dispatch(out, err, arguments);
        return main.failure == null ? code : main.failure.tell(err);
    }

    /** Only the root speaks, also for a failure elsewhere. */
    private static int executeAsRank(PrintWriter out, PrintWriter err, String... arguments) {
        Mpi mpi;
        try {
            mpi = new Mpi(Launch.ranks());
        } catch (IOException e) {
            return Failure.of(e).tell(err);
        }
        Main main = new Main(mpi);
        PrintWriter silent = new PrintWriter(Writer.nullWriter());
        int code = main.dispatch(mpi.isRoot() ? out : silent, mpi.isRoot() ? err : silent, arguments);
        Failure failure = main.failure;
        if (failure == null) {
            try {
                mpi.finish();
                return code;
            } catch (Mpi.RemoteFailure e) {
                failure = Failure.of(e);
            }
        }
        Interruption.release();
        if (!mpi.isRoot()) {
            mpi.tellRoot(failure.code(), failure.report());
        }
        mpi.abort(failure.tell(err));
        return failure.code();
    }

    private int dispatch(PrintWriter out, PrintWriter err, String... arguments) {
        CommandLine line = new CommandLine(this);
        // Describing a command to the parser takes time, so the others are left out when one is named.
        String wanted = (arguments.length == 0 ? "" : arguments[0]) + "command";
        List<Class<?>> named = COMMANDS.stream()
                .filter(type -> type.getSimpleName().toLowerCase(Locale.ROOT).equals(wanted))
                .toList();
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((thrown, command, parsed) -> note(thrown));
        try {
            Arrays.stream(arguments).forEach(FileNames::requireLegible);
            return line.execute(arguments);
        } catch (InputException | OutOfMemoryError | StackOverflowError e) {
            return note(e);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private int note(Throwable thrown) {
        failure = Failure.of(thrown);
        return failure.code();
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"miscible " + Objects.requireNonNullElse(version, "(unpackaged)")};
        }
    }
}
