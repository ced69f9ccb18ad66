package org.miscible.cli.launch;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.parallel.Launch;
import org.miscible.simulation.checks.Footprint;
import org.miscible.study.ensemble.Ensemble;

/** Starts this program again, in the same JVM with the same options. The workers share the command's cores and memory. */
public record WorkerProcess(
        Class<?> main, List<String> arguments, @Nullable Integer jobs) implements Ensemble.Workers {
    /** What the jar's manifest grants, which a class path does not. */
    private static final List<String> ACCESS = List.of(
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "--add-opens=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED",
            "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED",
            "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED");

    private static final HeapOptions HEAP = HeapOptions.ofThisJvm(List.of());

    @Override
    public int count(double bytes) {
        return jobs != null ? jobs : HEAP.fitting(Launch.threads(), bytes);
    }

    @Override
    public ProcessBuilder oneOf(int count) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(HEAP.options());
        command.addAll(HEAP.share(1.0 / count, Footprint.JOBS, count));
        String classPath = System.getProperty("java.class.path");
        if (classPath.endsWith("miscible.jar") && !classPath.contains(File.pathSeparator)) {
            command.addAll(List.of("-jar", classPath));
        } else {
            command.addAll(ACCESS);
            command.addAll(List.of("-cp", classPath, main.getName()));
        }
        command.addAll(List.of(arguments.get(0), "--worker", Integer.toString(Math.max(1, Launch.threads() / count))));
        command.addAll(arguments.subList(1, arguments.size()));
        ProcessBuilder process = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        Launch.forbid(process.environment());
        return process;
    }
}
