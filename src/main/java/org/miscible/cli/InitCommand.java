package org.miscible.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Examples;
import org.miscible.casefile.ModflowCase;
import org.miscible.cli.console.Table;
import org.miscible.model.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "init",
        description = "List the examples, or write one, or a case for a MODFLOW 6 model, into the current folder.",
        footer = {"  miscible init", "  miscible init quick-2d", "  miscible init --modflow my-model"})
final class InitCommand extends Subcommand {
    @Parameters(
            paramLabel = "EXAMPLE",
            arity = "0..1",
            completionCandidates = Names.class,
            description = "The example to write.")
    @Nullable
    String example;

    @Option(names = "--out", paramLabel = "DIR", description = "Write into this folder instead.")
    Path folder = Path.of("");

    @Option(
            names = "--modflow",
            paramLabel = "DIR",
            description = "Write a case for the MODFLOW 6 flow model in this folder, with its packages listed.")
    @Nullable
    Path simulation;

    @Option(
            names = "--model",
            paramLabel = "NAME",
            description = "With --modflow: the flow model, if the simulation has several.")
    String model = "";

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Examples.NAMES.iterator();
        }
    }

    @Override
    public Integer call() throws IOException {

        if (simulation == null ? !model.isEmpty() : example != null) {
            throw new InputException("give either an example, or --modflow DIR with any --model.");
        }
        if (simulation != null) {
            if (ranks().isRoot()) {
                Path file = ModflowCase.write(simulation, model, folder);
                out().println("Wrote " + file);
                out().println("Fill in the porosity and a source, and run it with: " + commandLine("run", file));
            }
        } else if (example == null) {
            Table table = new Table();
            for (String name : Examples.NAMES) {
                table.add(name, Examples.summary(name));
            }
            table.print(out());
            out().println("\nWrite one here with: " + commandLine("init", Path.of("quick-2d")));
        } else if (ranks().isRoot()) {
            List<Path> files = Examples.write(example, folder);
            files.forEach(file -> out().println("Wrote " + file));
            out().println("Run it with: " + commandLine("run", files.get(0)));
        }
        return 0;
    }
}
