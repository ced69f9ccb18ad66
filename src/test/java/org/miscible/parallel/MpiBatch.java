package org.miscible.parallel;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.miscible.cli.Main;

/** Runs commands, one to a line of a file with tabs between the words, in one MPI job: starting one takes seconds. */
public final class MpiBatch {
    private MpiBatch() {}

    public static void main(String[] arguments) throws IOException {
        Mpi mpi = new Mpi(Integer.parseInt(System.getenv("OMPI_COMM_WORLD_SIZE")));
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            StringWriter err = new StringWriter();
            int code =
                    Main.execute(mpi, new PrintWriter(Writer.nullWriter()), new PrintWriter(err), line.split("\t", -1));
            if (code != 0 || mpi.isRoot()) {
                System.err.println(line + "\n" + err);
            }
            if (code != 0) {
                mpi.abort(code);
            }
        }
        mpi.finish();
    }
}
