package org.miscible.cli;

import java.nio.file.Path;
import org.miscible.casefile.Case;
import org.miscible.cli.console.Progress;
import org.miscible.cli.console.Table;
import org.miscible.flow.FlowField;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Timing;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.simulation.checks.Cautions;
import org.miscible.simulation.checks.Footprint;
import org.miscible.simulation.checks.GridNumbers;
import org.miscible.study.run.Pores;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description =
                "Validate a case, and print its values in SI units, its size, its Courant and Péclet numbers, and its numerical dispersion.",
        footer = "  miscible check cases/fingers-2d.ini --set \"time.step=5 d\"")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class CheckCommand extends Subcommand {
    private static final double NOTICEABLE_SMEARING = 0.2;

    @Parameters(paramLabel = "CASE", description = "The case file.")
    Path caseFile;

    @Mixin
    Overrides overrides;

    @Override
    public Integer call() {
        Case study = Case.read(caseFile, overrides.assignments);
        Progress progress = new Progress(err(), true);
        study.warnings().forEach(progress::warn);
        Model model = study.model();
        Timing timing = model.timing();
        Table table = new Table();
        study.settings().forEach(setting -> table.add(setting.path(), setting.meaning()));
        String steps = timing == null ? "steady" : (timing.adapts() ? "adaptive, at least " : "") + timing.countSteps();
        table.add("", "")
                .add("cells", model.userCells())
                .add("active cells", model.activeUserCells())
                .add("pore volume", Numbers.brief(Pores.volume(model), 7) + " m3")
                .add("flow unknowns", model.flowUnknowns())
                .add("transport unknowns", model.transportUnknowns())
                .add("steps", steps)
                .add("memory", "about " + Footprint.show(Footprint.expected(model)));
        try (ThreadPool pool = new ThreadPool(Runtime.getRuntime().availableProcessors())) {
            Domain domain = new Domain(model.mesh(), pool, study.subdomainCells());
            FlowField flow = Simulation.firstFlow(model, domain);
            new Cautions(model, domain, flow).ofFlow(progress::warn);
            GridNumbers numbers = GridNumbers.of(model, domain, flow);
            if (timing != null && !timing.controlsError()) {
                table.add("Courant number", show(numbers.courant()) + ", in the first step");
            }
            table.add("Péclet number", show(numbers.peclet()) + ", of a cell");
            if (timing != null) {
                table.add("numerical dispersion", smearing(timing, numbers.smearing()));
            }
        }
        table.print(out());
        out().println("\n" + caseFile + " is valid.");
        return 0;
    }

    private static String smearing(Timing timing, GridNumbers.Spread ratio) {
        if (timing.controlsError()) {
            return "held small beside the physical dispersion by time.tolerance";
        }
        if (timing.scheme() == Timing.Scheme.BDF2) {
            return "none from bdf2; backward Euler would add " + show(ratio) + " times the physical dispersion";
        }
        String remedy =
                ratio.median() > NOTICEABLE_SMEARING ? ". For sharp fronts, shorten time.step or remove it" : "";
        return show(ratio) + " times the physical dispersion, from a whole step" + remedy;
    }

    private static String show(GridNumbers.Spread spread) {
        return "median " + Numbers.brief(spread.median(), 3) + ", largest " + Numbers.brief(spread.largest(), 3);
    }
}
