package org.miscible.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.model.InputException;
import org.miscible.report.ErrorEstimate;
import org.miscible.study.Comparison;
import org.miscible.study.Run;
import org.miscible.study.RunOptions;
import org.miscible.study.Variants;
import org.miscible.transport.Effort;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compare",
        description = "Run variants of a case, and compare each with the first: the ways of keeping the bounds,"
                + " the values of any key, or ever finer cells and steps.",
        footer = {
            "  miscible compare cases/quick-2d.ini",
            "  miscible compare cases/fingers-2d.ini --bounds vi,clip --stop-after 100",
            "  miscible compare cases/anisotropic-2d.ini --solvers reduced-space,semismooth",
            "  miscible compare cases/quick-2d.ini --vary \"fluid.viscosity_1=0.5 cP,5 cP\"",
            "  miscible compare cases/gaussian-plume.ini --refine"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class CompareCommand implements Callable<Integer> {
    @Parameters(paramLabel = "CASE", description = "The case file.")
    Path caseFile;

    @Option(
            names = "--bounds",
            paramLabel = "METHOD",
            split = ",",
            description = "The methods (default: vi-conservative,vi,clip,none, less any that the scheme lacks).")
    List<String> methods = new ArrayList<>();

    @Option(
            names = "--solvers",
            paramLabel = "SOLVER",
            split = ",",
            arity = "0..1",
            description = "Compare solvers instead (default: all that apply).")
    @Nullable
    List<String> solvers;

    @Option(
            names = "--vary",
            paramLabel = "KEY=A,B,...",
            description = "Compare these values of a key instead. Put a value that has commas in double quotes.")
    @Nullable
    String vary;

    @Option(
            names = "--refine",
            paramLabel = "N",
            arity = "0..1",
            fallbackValue = "2",
            description =
                    "Instead halve cells and steps N times (default: 2), and estimate the error of mass and probes.")
    @Nullable
    Integer refine;

    @Mixin
    RunFlags flags;

    @Override
    public Integer call() throws IOException {
        RunOptions options = flags.options();
        Comparison.Result result = Comparison.run(caseFile, variants(options.overrides()), flags.out, options);
        if (result.interrupted()) {
            return flags.report(result.runs().get(result.runs().size() - 1));
        }
        if (!Main.ranks(flags.command).isRoot()) {
            return 0;
        }
        Comparison.Findings findings = result.findings();
        if (solvers == null) {
            printMethods(findings.variants(), result.runs());
        } else {
            printSolvers(findings.variants(), result.runs());
        }
        if (!findings.estimates().isEmpty()) {
            printEstimates(findings.estimates());
        } else if (!findings.probes().isEmpty()) {
            printProbes(findings);
        }
        flags.out().println("Results are in " + result.folder());
        return 0;
    }

    private Variants variants(List<String> overrides) {
        List<String> given = Stream.of("--bounds", "--solvers", "--vary", "--refine")
                .filter(flags.command.commandLine().getParseResult()::hasMatchedOption)
                .toList();
        if (given.size() > 1) {
            throw new InputException("give " + given.get(0) + " or " + given.get(1)
                    + ", not both. To fix a key in all variants, use --set.");
        }
        if (vary != null) {
            return Variants.ofValues(caseFile, overrides, vary);
        }
        if (refine != null) {
            return Variants.ofLevels(caseFile, overrides, refine);
        }
        return solvers == null
                ? Variants.ofBounds(caseFile, overrides, methods)
                : Variants.ofSolvers(
                        caseFile,
                        overrides,
                        solvers.stream().filter(name -> !name.isEmpty()).toList());
    }

    private void printMethods(List<Comparison.Measured> variants, List<Run.Result> runs) {
        List<String> columns = List.of(
                "method", "c_min", "c_max", "violations", "mass", "mass_defect", "l1_difference", "max_difference");
        Table table = new Table()
                .add(Stream.concat(columns.stream(), Stream.of("seconds")).toArray());
        for (int v = 0; v < variants.size(); v++) {
            Comparison.Measured variant = variants.get(v);
            table.add(Stream.concat(
                            columns.stream().map(variant.lastRow()::get),
                            Stream.of(runs.get(v).seconds()))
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

    private void printSolvers(List<Comparison.Measured> variants, List<Run.Result> runs) {
        Table effort = new Table()
                .add("solver", "unconstrained iterations", "outer iterations", "inner iterations", "transport seconds");
        Table differences = new Table()
                .add(Stream.concat(
                                Stream.of("largest difference"),
                                variants.stream().map(Comparison.Measured::label))
                        .toArray());
        for (int v = 0; v < variants.size(); v++) {
            Comparison.Measured variant = variants.get(v);
            Effort spent = runs.get(v).effort();
            effort.add(
                    variant.label(),
                    spent.unconstrained(),
                    spent.outer(),
                    spent.constrained(),
                    runs.get(v).transportSeconds());
            differences.add(Stream.concat(Stream.of(variant.label()), variant.differences().stream())
                    .toArray());
        }
        effort.print(flags.out());
        flags.out().println();
        differences.print(flags.out());
    }
}
