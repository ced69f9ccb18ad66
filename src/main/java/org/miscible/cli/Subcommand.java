package org.miscible.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.miscible.parallel.Ranks;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command, whose call returns its exit code. Its class is named after it, as RunCommand is, and listed in {@link Main}. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields
abstract class Subcommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    PrintWriter out() {
        return spec.commandLine().getOut();
    }

    PrintWriter err() {
        return spec.commandLine().getErr();
    }

    Ranks ranks() {
        return ((Main) spec.root().userObject()).ranks;
    }

    /** A line for the user to type, with the program as they started it. */
    static String commandLine(String command, Path path) {
        return forShell(Path.of(System.getProperty("miscible.command", "miscible"))) + " " + command + " "
                + forShell(path);
    }

    private static String forShell(Path path) {
        String text = path.toString();
        return text.matches("[\\w./:+@=-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}
