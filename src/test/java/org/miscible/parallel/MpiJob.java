package org.miscible.parallel;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.miscible.Cli;
import org.miscible.Outside;

/** Starts ranks on this host, or skips the test. */
public final class MpiJob {
    private MpiJob() {}

    public static ProcessBuilder launch(int ranks, ProcessBuilder program, Object... options) {
        Outside.require("mpirun.openmpi", "--version");
        ProcessBuilder job = new ProcessBuilder(Cli.words(
                "mpirun.openmpi", "--oversubscribe", "--bind-to", "none", options, "-n", ranks, program.command()));
        if (System.getProperty("user.name").equals("root")) {
            job.command().add(1, "--allow-run-as-root");
        }
        return job.redirectErrorStream(true);
    }

    /** A program that runs commands one after another, which it lists in a file. */
    public static ProcessBuilder batch(Path file, List<List<String>> commands) {
        String lines = commands.stream().map(words -> String.join("\t", words)).collect(Collectors.joining("\n"));
        return Cli.java(MpiBatch.class, Cli.write(file, lines));
    }
}
