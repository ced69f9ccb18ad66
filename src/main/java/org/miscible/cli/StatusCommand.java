package org.miscible.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.miscible.study.Status;
import org.miscible.study.compare.ComparisonRestart;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "status",
        description = "Show how far a run, a comparison or an ensemble is, also while it runs.",
        footer = "  miscible status output/quick-2d")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class StatusCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = "The folder of the results.")
    Path folder;

    @Override
    public Integer call() throws IOException {
        if (ranks().isRoot()) {
            Status.of(folder).forEach(out()::println);
            if (ComparisonRestart.isAwaited(folder)) {
                err().println("The comparison is unfinished. " + ResultPrinter.howToGoOn(folder));
            }
        }
        return 0;
    }
}
