package org.miscible.study.run;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.util.stream.Collectors;
import org.miscible.formats.text.FileNames;
import org.miscible.linalg.ConvergenceException;
import org.miscible.model.InputException;
import org.miscible.parallel.Mpi;
import org.miscible.parallel.Sizes;
import org.miscible.simulation.checks.Footprint;

/** What went wrong, as an exit code and lines for the user. */
public record Failure(int code, String report) {
    public static final int SYSTEM = 1;
    public static final int BAD_INPUT = 2;
    public static final int NOT_CONVERGED = 3;
    public static final int INTERRUPTED = 130;

    public static Failure of(Throwable failure) {
        if (failure instanceof Mpi.RemoteFailure remote) {
            return new Failure(remote.code, String.valueOf(remote.getMessage()));
        }
        if (failure instanceof InputException || failure instanceof ConvergenceException) {
            int code = failure instanceof InputException ? BAD_INPUT : NOT_CONVERGED;
            return of(code, String.valueOf(failure.getMessage()));
        }
        if (failure instanceof Sizes.TooLargeException) {
            String remedy = "Use fewer cells, or raise mesh.subdomain_cells.";
            return of(BAD_INPUT, "the case needs " + failure.getMessage() + ". " + remedy);
        }
        if (failure instanceof InvalidPathException invalid) {
            return of(BAD_INPUT, FileNames.explain(invalid.getInput(), invalid));
        }
        if (failure instanceof OutOfMemoryError) {
            String heap = Footprint.show((double) Runtime.getRuntime().maxMemory());
            return of(BAD_INPUT, "the case does not fit in " + heap + " of memory. " + Footprint.REMEDY);
        }
        Throwable cause = failure instanceof UncheckedIOException ? failure.getCause() : failure;
        if (cause instanceof IOException) {
            Object reason = cause instanceof FileSystemException ? cause : cause.getMessage();
            return of(SYSTEM, reason + ". Checkpoints that were finished are intact.");
        }
        StackTraceElement[] trace = failure.getStackTrace();
        String fault = failure + " at " + (trace.length > 0 ? trace[0] : "an unknown place");
        return of(SYSTEM, "a fault in Miscible itself: " + fault + ". Please report it, with the case file.");
    }

    private static Failure of(int code, String message) {
        return new Failure(
                code, message.lines().map(line -> "error: " + line + "\n").collect(Collectors.joining()));
    }

    /** Prints the report, and returns the code. */
    public int tell(PrintWriter err) {
        report.lines().forEach(err::println);
        err.flush();
        return code;
    }

    /** The report on one line. */
    public String message() {
        return report.replaceAll("(?m)^error: ", "").strip().replace('\n', ' ');
    }
}
