package org.miscible.cli;

import java.io.IOException;
import java.nio.file.Path;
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
final class RunCommand extends Subcommand {
    @Parameters(paramLabel = "CASE", description = "The case file.")
    Path caseFile;

    @Mixin
    RunFlags flags;

    @Override
    public Integer call() throws IOException {
        return new ResultPrinter(this).print(Run.start(caseFile, flags.folder, flags.options(this)));
    }
}
