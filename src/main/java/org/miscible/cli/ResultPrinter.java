package org.miscible.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.miscible.cli.console.BudgetTable;
import org.miscible.cli.console.Table;
import org.miscible.formats.text.Numbers;
import org.miscible.report.ErrorEstimate;
import org.miscible.report.picture.Times;
import org.miscible.state.StepRecord;
import org.miscible.study.compare.Comparison;
import org.miscible.study.run.Cost;
import org.miscible.study.run.Failure;
import org.miscible.study.run.Run;
import org.miscible.transport.Effort;

/** Prints how a run or a comparison ended. Each print returns the exit code. */
record ResultPrinter(PrintWriter out, PrintWriter err, boolean root) {
    private static final String UNKNOWN = "unknown";

    ResultPrinter(Subcommand command) {
        this(command.out(), command.err(), command.ranks().isRoot());
    }

    int print(Run.Result result) {
        return print(result, result.folder());
    }

    /** The run may be part of what the folder holds. */
    private int print(Run.Result result, Path folder) {
        StepRecord last = result.last();
        String ending = switch (result.status()) {
            case FINISHED -> "Finished";
            case INTERRUPTED -> "Interrupted";
            default -> "Stopped";
        };
        String seconds = String.format(Locale.ROOT, "%.1f", result.seconds());
        out.println(ending + " at step " + last.step() + ", " + Times.moment(last) + ", after " + seconds + " s.");
        Map<String, StepRecord> species = last.species().isEmpty() ? Map.of("", last) : last.species();
        species.forEach((name, own) -> out.println("Concentration " + (name.isEmpty() ? "" : "of " + name + " ")
                + Numbers.brief(own.min()) + " to " + Numbers.brief(own.max()) + ", "
                + own.violations() + " violations. Mass " + Numbers.brief(own.mass()) + ", defect "
                + Numbers.brief(own.massDefect(), 3) + ", budget error " + Numbers.brief(own.budgetError(), 3) + "."));
        if (folder.equals(result.folder())) {
            BudgetTable.print(species, result.unit(), out);
        }
        printFolder(folder, result.status() != Run.Status.FINISHED);
        return result.status() == Run.Status.INTERRUPTED ? Failure.INTERRUPTED : 0;
    }

    private void printFolder(Path folder, boolean unfinished) {
        out.println("Results are in " + folder);
        if (unfinished) {
            out.println(howToGoOn(folder));
        }
    }

    static String howToGoOn(Path folder) {
        return "To go on: " + Subcommand.commandLine("restart", folder);
    }

    int print(Comparison.Result result) {
        Run.Result cutShort = result.cutShort();
        if (cutShort != null && result.interrupted()) {
            return print(cutShort, result.folder());
        }
        if (!root) {
            return 0;
        }
        Comparison.Findings findings = result.findings();
        if (result.solvers()) {
            printSolvers(findings.variants(), result.costs());
        } else if (findings.species().isEmpty()) {
            printMethods(findings.variants(), result.costs(), "");
        } else {
            for (String name : findings.species()) {
                out.println((name.equals(findings.species().get(0)) ? "" : "\n") + name + ":");
                printMethods(findings.variants(), result.costs(), "." + name);
            }
        }
        if (!findings.estimates().isEmpty()) {
            printEstimates(findings.estimates());
        } else if (!findings.probes().isEmpty()) {
            printProbes(findings);
        }
        for (int v = 0; v < result.costs().size(); v++) {
            long first = result.costs().get(v).firstStep();
            if (first > 0) {
                String label = findings.variants().get(v).label();
                err.println("note: the seconds of " + label + " count from step " + first + ", where it went on.");
            }
        }
        printFolder(result.folder(), cutShort != null);
        return 0;
    }

    /** {@code ending} is that of a species' columns. */
    private void printMethods(List<Comparison.Measured> variants, List<Cost> costs, String ending) {
        List<String> columns = List.of(
                "method", "c_min", "c_max", "violations", "mass", "mass_defect", "l1_difference", "max_difference");
        Table table = new Table().add(columns.toArray()).extend(Stream.of("seconds"));
        for (int v = 0; v < variants.size(); v++) {
            Map<String, Object> row = variants.get(v).lastRow();
            table.add(columns.stream()
                    .map(name -> row.getOrDefault(name + ending, row.get(name)))
                    .toArray());
            table.extend(Stream.of(costs.get(v).seconds()));
        }
        table.print(out);
    }

    private void printProbes(Comparison.Findings findings) {
        Table table = new Table();
        List<Map<String, Object>> rows =
                findings.variants().stream().map(Comparison.Measured::lastRow).toList();
        Stream.concat(Stream.of("method"), findings.probes().stream())
                .forEach(name -> table.add(name).extend(rows.stream().map(row -> row.get(name))));
        out.println();
        table.print(out);
    }

    private void printEstimates(List<ErrorEstimate> estimates) {
        out.println();
        out.println(estimates.get(0).heading() + ":");
        Table table = new Table();
        ErrorEstimate.table(estimates).forEach(row -> table.add(row.toArray()));
        table.print(out);
        estimates.stream()
                .filter(estimate -> !estimate.remark().isEmpty())
                .forEach(estimate -> out.println(estimate.quantity() + ": " + estimate.remark() + "."));
    }

    private void printSolvers(List<Comparison.Measured> variants, List<Cost> costs) {
        Table effort = new Table()
                .add("solver", "unconstrained iterations", "outer iterations", "inner iterations", "transport seconds");
        Table differences = new Table().add("largest difference");
        differences.extend(variants.stream().map(Comparison.Measured::label));
        for (int v = 0; v < variants.size(); v++) {
            Comparison.Measured variant = variants.get(v);
            Effort spent = costs.get(v).effort();
            effort.add(
                    variant.label(),
                    spent == null ? UNKNOWN : spent.unconstrained(),
                    spent == null ? UNKNOWN : spent.outer(),
                    spent == null ? UNKNOWN : spent.constrained(),
                    costs.get(v).transportSeconds());
            differences.add(variant.label()).extend(variant.differences().stream());
        }
        effort.print(out);
        out.println();
        differences.print(out);
    }
}
