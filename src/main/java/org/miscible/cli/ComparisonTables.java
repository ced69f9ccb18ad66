package org.miscible.cli;

import java.util.List;
import java.util.stream.Stream;
import org.miscible.cli.console.Table;
import org.miscible.report.ErrorEstimate;
import org.miscible.study.compare.Comparison;
import org.miscible.study.run.Cost;
import org.miscible.study.run.Run;
import org.miscible.transport.Effort;

/** Prints how a comparison ended. */
record ComparisonTables(RunFlags flags) {
    private static final String UNKNOWN = "unknown";

    /** Returns the exit code. */
    int print(Comparison.Result result) {
        Run.Result cutShort = result.cutShort();
        if (cutShort != null && result.interrupted()) {
            return flags.report(cutShort, result.folder());
        }
        if (!Main.ranks(flags.command).isRoot()) {
            return 0;
        }
        Comparison.Findings findings = result.findings();
        if (result.solvers()) {
            printSolvers(findings.variants(), result.costs());
        } else {
            printMethods(findings.variants(), result.costs());
        }
        if (!findings.estimates().isEmpty()) {
            printEstimates(findings.estimates());
        } else if (!findings.probes().isEmpty()) {
            printProbes(findings);
        }
        for (int v = 0; v < result.costs().size(); v++) {
            long first = result.costs().get(v).firstStep();
            if (first > 0) {
                flags.err()
                        .println("note: the seconds of "
                                + findings.variants().get(v).label() + " count from step " + first
                                + ", where it went on.");
            }
        }
        flags.printFolder(result.folder(), cutShort != null);
        return 0;
    }

    private void printMethods(List<Comparison.Measured> variants, List<Cost> costs) {
        List<String> columns = List.of(
                "method", "c_min", "c_max", "violations", "mass", "mass_defect", "l1_difference", "max_difference");
        Table table = new Table()
                .add(Stream.concat(columns.stream(), Stream.of("seconds")).toArray());
        for (int v = 0; v < variants.size(); v++) {
            Comparison.Measured variant = variants.get(v);
            table.add(Stream.concat(
                            columns.stream().map(variant.lastRow()::get),
                            Stream.of(costs.get(v).seconds()))
                    .toArray());
        }
        table.print(flags.out());
    }

    private void printProbes(Comparison.Findings findings) {
        Table table = new Table();
        for (String name :
                Stream.concat(Stream.of("method"), findings.probes().stream()).toList()) {
            table.add(Stream.concat(
                            Stream.of(name),
                            findings.variants().stream()
                                    .map(variant -> variant.lastRow().get(name)))
                    .toArray());
        }
        flags.out().println();
        table.print(flags.out());
    }

    private void printEstimates(List<ErrorEstimate> estimates) {
        flags.out().println();
        flags.out().println(estimates.get(0).heading() + ":");
        Table table = new Table();
        ErrorEstimate.table(estimates).forEach(row -> table.add(row.toArray()));
        table.print(flags.out());
        estimates.stream()
                .filter(estimate -> !estimate.remark().isEmpty())
                .forEach(estimate -> flags.out().println(estimate.quantity() + ": " + estimate.remark() + "."));
    }

    private void printSolvers(List<Comparison.Measured> variants, List<Cost> costs) {
        Table effort = new Table()
                .add("solver", "unconstrained iterations", "outer iterations", "inner iterations", "transport seconds");
        Table differences = new Table()
                .add(Stream.concat(
                                Stream.of("largest difference"),
                                variants.stream().map(Comparison.Measured::label))
                        .toArray());
        for (int v = 0; v < variants.size(); v++) {
            Comparison.Measured variant = variants.get(v);
            Effort spent = costs.get(v).effort();
            effort.add(
                    variant.label(),
                    spent == null ? UNKNOWN : spent.unconstrained(),
                    spent == null ? UNKNOWN : spent.outer(),
                    spent == null ? UNKNOWN : spent.constrained(),
                    costs.get(v).transportSeconds());
            differences.add(Stream.concat(Stream.of(variant.label()), variant.differences().stream())
                    .toArray());
        }
        effort.print(flags.out());
        flags.out().println();
        differences.print(flags.out());
    }
}
