package org.miscible.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.miscible.cli.console.Progress;
import org.miscible.study.StudyFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        description = "Make report.html, the pictures and fields.xdmf again from the stored results.",
        footer = "  miscible report output/quick-2d")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ReportCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = "The folder of a run, a comparison or an ensemble.")
    Path folder;

    @Override
    public Integer call() throws IOException {
        if (ranks().isRoot()) {
            out().println("The report is " + StudyFolder.rebuild(folder, new Progress(err(), true)));
        }
        return 0;
    }
}
