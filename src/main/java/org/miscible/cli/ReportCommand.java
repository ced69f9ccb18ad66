package org.miscible.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.miscible.cli.console.Progress;
import org.miscible.study.StudyFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "report",
        description = "Make report.html, the pictures and fields.xdmf again from the stored results.",
        footer = "  miscible report output/quick-2d")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ReportCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Parameters(paramLabel = "DIR", description = "The folder of a run, a comparison or an ensemble.")
    Path folder;

    @Override
    public Integer call() throws IOException {
        if (Main.ranks(command).isRoot()) {
            Path report = StudyFolder.rebuild(
                    folder, new Progress(command.commandLine().getErr(), true));
            command.commandLine().getOut().println("The report is " + report);
        }
        return 0;
    }
}
