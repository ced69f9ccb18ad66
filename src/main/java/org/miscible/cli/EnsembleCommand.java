package org.miscible.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.cli.console.Interruption;
import org.miscible.cli.console.Progress;
import org.miscible.cli.launch.WorkerProcess;
import org.miscible.model.InputException;
import org.miscible.study.ensemble.Ensemble;
import org.miscible.study.ensemble.EnsemblePlan;
import org.miscible.study.run.Failure;
import org.miscible.study.run.Run;
import org.miscible.study.run.RunOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "ensemble",
        description = "Run a case for many values of its keys. Run it again to resume, or beside itself to join in.",
        footer = {
            "  miscible ensemble cases/quick-2d.ini --vary parameters.seed=1..20 --jobs 2",
            "  miscible ensemble site.ini --vary medium.porosity=0.2,0.3 --shard 1/2"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class EnsembleCommand extends Subcommand {
    private static final int MOST_JOBS = 1024;

    @Parameters(paramLabel = "CASE", description = "The case file.")
    Path caseFile;

    @Option(
            names = "--vary",
            paramLabel = "KEY=VALUES",
            required = true,
            description = "Values such as A,B,C or 1..50. Several --vary give their product.")
    List<String> vary = new ArrayList<>();

    @Option(
            names = "--jobs",
            paramLabel = "N",
            description = "Members to run at once (default: one a core, as far as memory allows).")
    @Nullable
    Integer jobs;

    @Option(names = "--shard", paramLabel = "K/N", description = "Run only every N-th member, from the K-th.")
    List<String> shards = new ArrayList<>();

    @Option(
            names = "--threshold",
            paramLabel = "C",
            description = "The concentration whose exceedance is mapped (default: half way between the two fluids).")
    @Nullable
    Double threshold;

    @Option(names = "--out", paramLabel = "DIR", description = "The folder for the results.")
    @Nullable
    Path folder;

    @Option(names = "--quiet", description = "Show no progress.")
    boolean quiet;

    /** In a worker process, its threads. */
    @Option(names = "--worker", hidden = true)
    int workerThreads;

    @Mixin
    Overrides overrides;

    @Override
    public Integer call() throws IOException {
        if (jobs != null && (jobs < 1 || jobs > MOST_JOBS)) {
            throw new InputException("--jobs must be from 1 to " + MOST_JOBS + ", not " + jobs + ".");
        }
        String ofRank = (ranks().rank() + 1) + "/" + ranks().size();
        EnsemblePlan plan = EnsemblePlan.of(caseFile, overrides.assignments, vary, threshold);
        shards.add(ofRank);
        List<Ensemble.Shard> parts = shards.stream().map(Ensemble.Shard::parse).toList();
        Ensemble ensemble =
                new Ensemble(caseFile, plan, folder != null ? folder : Run.defaultFolder(plan.name()), parts);
        Progress progress = new Progress(err(), quiet || workerThreads > 0);
        RunOptions options =
                new RunOptions(List.of(), Math.max(1, workerThreads), Long.MAX_VALUE, true, progress, ranks());
        if (workerThreads > 0) {
            ensemble.work(options);
            return 0;
        }
        List<String> arguments =
                new ArrayList<>(spec.root().commandLine().getParseResult().originalArgs());
        arguments.addAll(
                arguments.contains("--") ? arguments.indexOf("--") : arguments.size(), List.of("--shard", ofRank));
        return report(ensemble, ensemble.run(new WorkerProcess(Main.class, arguments, jobs), options));
    }

    private int report(Ensemble ensemble, Ensemble.Outcome outcome) {
        outcome.failures().forEach((id, failure) -> err().println("error: member " + id + ": " + failure.message()));

        out().println(outcome.finished() + " of " + outcome.members() + " members finished, and "
                + outcome.failures().size() + " failed.");
        if (outcome.isComplete()) {
            out().println("Results are in " + ensemble.folder());
        } else if (Interruption.isRequested()) {
            out().println("To go on, run the same command again.");
            return Failure.INTERRUPTED;
        } else {
            out().println("The last shard to end writes the results to " + ensemble.folder());
        }
        return outcome.failures().values().stream()
                .mapToInt(Failure::code)
                .findFirst()
                .orElse(0);
    }
}
