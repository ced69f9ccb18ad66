package org.miscible.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.model.InputException;
import org.miscible.study.compare.Comparison;
import org.miscible.study.compare.Variants;
import org.miscible.study.run.RunOptions;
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
final class CompareCommand extends Subcommand {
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
        RunOptions options = flags.options(this);
        return new ResultPrinter(this)
                .print(Comparison.run(caseFile, variants(options.overrides()), flags.folder, options));
    }

    private Variants variants(List<String> overrides) {
        List<String> given = Stream.of("--bounds", "--solvers", "--vary", "--refine")
                .filter(spec.commandLine().getParseResult()::hasMatchedOption)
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
        if (solvers != null) {
            solvers.removeIf(String::isEmpty);
            return Variants.ofSolvers(caseFile, overrides, solvers);
        }
        return Variants.ofBounds(caseFile, overrides, methods);
    }
}
