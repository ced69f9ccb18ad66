package org.miscible.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.miscible.cli.console.Progress;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.study.Export;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "export",
        description = "Write a run's concentrations in another program's format.",
        footer = {
            "  miscible export output/valley --as ucn",
            "  miscible export output/valley --as ucn --time all --out plume.ucn"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ExportCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = "The folder of a run.")
    Path folder;

    @Option(
            names = "--as",
            paramLabel = "FORMAT",
            required = true,
            description = "ucn: a MODFLOW 6 concentration file of all layers, for a run with flow.modflow.")
    String format;

    @Option(
            names = "--time",
            paramLabel = "T",
            description = "The time or date of a snapshot, or all. By default, the last.")
    String time = "";

    @Option(names = "--species", paramLabel = "NAME", description = "The species to write. By default, the first.")
    String species = "";

    @Option(
            names = "--out",
            paramLabel = "PATH",
            description =
                    "The file to write. By default, DIR/concentration.ucn, or concentration.NAME.ucn with --species.")
    @Nullable
    Path file;

    @Override
    public Integer call() throws IOException {
        if (!format.equalsIgnoreCase("ucn")) {
            throw new InputException("--as " + Numbers.quote(format) + ": there is no such format. Choose from: ucn.");
        }
        if (ranks().isRoot()) {
            out().println("Wrote "
                    + Export.toUcn(folder, time.strip(), species.strip(), file, new Progress(err(), true)::warn));
        }
        return 0;
    }
}
