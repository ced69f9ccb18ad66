package org.miscible.verification;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.miscible.casefile.Case;
import org.miscible.model.Model;
import org.miscible.state.StepRecord;

/** The tables of Chang and Nakshatrala's steady 3D benchmark. The main method writes them, beside ours, to a file. */
public final class PaperTables {
    /** A column of the paper: for n = 10, 20, 40 and 80, the least and the largest concentration without bounds. */
    record Column(String title, String file, List<String> overrides, double[][] ranges) {
        Model model(int n, String... more) {
            List<String> all = new ArrayList<>(overrides);
            all.add("parameters.n=" + n);
            all.addAll(List.of(more));
            return Case.read(Path.of("cases", file), all).model();
        }

        double[] range(int n) {
            return ranges[Integer.numberOfTrailingZeros(n / 10)];
        }

        /** Within 5e-6; or for DG, whose faces the paper integrated with more points, 1% and 0.1%. */
        boolean matches(int n, StepRecord ours) {
            boolean dg = file.contains("dg");
            return Math.abs(ours.min() - range(n)[0]) <= (dg ? -1e-2 * range(n)[0] : 5e-6)
                    && Math.abs(ours.max() - range(n)[1]) <= (dg ? 1e-3 * range(n)[1] : 5e-6);
        }
    }

    static final List<Column> COLUMNS = List.of(
            new Column(
                    "Galerkin, diffusion",
                    "abc-continuous.ini",
                    List.of("transport.scheme=galerkin", "transport.advection=false"),
                    new double[][] {
                        {-0.0224497, 0.368322}, {-0.0071611, 0.339679}, {-0.0062918, 0.378390}, {-0.0059264, 0.484484}
                    }),
            new Column("SUPG, advection", "abc-continuous.ini", List.of(), new double[][] {
                {-0.0135676, 0.187489}, {-0.0068733, 0.180922}, {-0.0055686, 0.171690}, {-0.0045065, 0.172049}
            }),
            new Column(
                    "DG, diffusion",
                    "abc-dg.ini",
                    List.of("transport.advection=false", "transport.fixed_penalty=8/3"),
                    new double[][] {
                        {-0.0226040, 0.372831}, {-0.0071913, 0.341955}, {-0.0062341, 0.379389}, {-0.0058998, 0.485012}
                    }),
            new Column("DG, advection", "abc-dg.ini", List.of(), new double[][] {
                {-0.0151514, 0.259127}, {-0.0162537, 0.211295}, {-0.0067079, 0.186956}, {-0.0066445, 0.199912}
            }));

    private PaperTables() {}

    public static void main(String[] arguments) throws IOException {
        StringBuilder page = new StringBuilder("""
                # The paper's tables

                <!-- Made by tools/paper-tables. Do not edit. -->

                This page sets Miscible's results beside those that Chang and Nakshatrala published (arXiv:1611.08758), as an
                independent check of the transport schemes.

                Their benchmark is a steady problem with eight sources in a cube of n × n × n cells. It is solved here without
                bounds, so the lowest concentration is negative, and at the default tolerance. There is a table for each
                [scheme](../explanation/numerics.md#transport-in-space): continuous Galerkin, streamline-upwind Petrov–Galerkin
                (SUPG) and discontinuous Galerkin (DG). The tables headed "diffusion" leave out advection.

                A row agrees if its minimum and maximum concentration are within 5e-6 of the paper's. For DG, the paper used more
                integration points on faces, so a row agrees if it is within 1 percent at the minimum and 0.1 percent at the maximum.

                `tools/paper-tables` runs these cases and writes this page. They include a few
                [corrections to the paper's text](../explanation/paper.md#corrections-needed-to-reproduce-its-tables).
                """);
        for (Column column : COLUMNS) {
            page.append(
                    "\n## " + column.title
                            + "\n\n| n | unknowns | minimum | the paper's | maximum | the paper's | agrees | solver iterations |\n");
            page.append("|---|---|---|---|---|---|---|---|\n");
            for (int n = 10; n <= 80; n *= 2) {
                Model model = column.model(n, "transport.bounds=none");
                StepRecord ours = Solved.of(model).state().record();
                String row = String.format(
                        Locale.ROOT,
                        "| %d | %,d | %.7f | %.7f | %.6f | %.6f | %s | %d |\n",
                        n,
                        model.transportUnknowns(),
                        ours.min(),
                        column.range(n)[0],
                        ours.max(),
                        column.range(n)[1],
                        column.matches(n, ours) ? "yes" : "**no**",
                        ours.transportIterations());
                page.append(row);
                System.err.print(row);
            }
        }
        Files.writeString(Path.of(arguments[0]), page);
    }
}
