package org.miscible.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.miscible.study.StudyFolder;
import org.miscible.study.compare.ComparisonRestart;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "restart",
        description = "Go on from a run's newest sound checkpoint, or from the one named; or finish a comparison.",
        footer = {
            "  miscible restart output/fingers-2d --set \"time.end=2 yr\"",
            "  miscible restart output/fingers-2d/checkpoints/step-000180.h5 --out branch",
            "  miscible restart output/methods"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class RestartCommand extends Subcommand {
    @Parameters(
            paramLabel = "DIR|CHECKPOINT",
            description =
                    "The folder of a run or a comparison, or a checkpoint. An older checkpoint needs --out or --overwrite.")
    Path from;

    @Mixin
    RunFlags flags;

    @Override
    public Integer call() throws IOException {
        if (ComparisonRestart.appliesTo(from)) {
            return new ResultPrinter(this).print(ComparisonRestart.resume(from, flags.folder, flags.options(this)));
        }
        return new ResultPrinter(this).print(StudyFolder.restart(from, flags.folder, flags.options(this)));
    }
}
