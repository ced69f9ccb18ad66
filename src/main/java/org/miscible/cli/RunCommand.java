package org.miscible.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.miscible.study.run.Run;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = "Run a case. The results go to output/<case name> unless --out says otherwise.",
        footer = {
            "  miscible run cases/fingers-2d.ini",
            "  miscible run cases/fingers-2d.ini --set transport.bounds=clip --out clipped"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class RunCommand implements Callable<Integer> {
    @Parameters(paramLabel = "CASE", description = "The case file.")
    Path caseFile;

    @Mixin
    RunFlags flags;

    @Override
    public Integer call() throws IOException {
        return flags.report(Run.start(caseFile, flags.out, flags.options()));
    }
}
