package org.miscible.verification;

import java.awt.BasicStroke;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** Writes reference/verification.md, and its plots in images/, under the folder that the one argument names. */
public final class VerificationPage {
    private static final int[] COLOURS = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7};

    private VerificationPage() {}

    public static void main(String[] arguments) throws IOException {
        Path docs = Path.of(arguments[0]);
        StringBuilder page = new StringBuilder("""
                # Verification

                <!-- Made by tools/verification. Do not edit. -->

                This page shows that Miscible's results approach known solutions as the cells and steps get smaller, and how fast.

                Each table gives the root-mean-square (L²) error on a unit square or cube. The number in brackets is the order of
                convergence from the row above: 1 if halving the cells or steps halves the error, and 2 if it quarters it. In theory, pressure
                and velocity have order 1, and concentration has order 2 if the time steps are accurate enough.

                | term | meaning |
                |---|---|
                | manufactured solution | A solution that is chosen first. The sources are then calculated to make it exact. |
                | RT0 | The lowest-order Raviart–Thomas element, with which [flow is solved](../explanation/numerics.md#flow-in-space). |
                | `backward-euler`, `bdf2` | The [time schemes](../explanation/numerics.md#time-steps) of first and second order. |
                | `vi-conservative`, `vi`, `clip`, `none` | The [ways of keeping concentrations in bounds](../explanation/bounds.md). |
                | n, Δt | The number of cells along an edge, and the time step. |
                | c, v, k, μ, D | Concentration, velocity, permeability, viscosity and dispersion coefficient. |
                | α_L, α_T | The longitudinal and transverse dispersivity. |

                `tools/verification` runs these studies and writes this page. The tests run them too, some on fewer meshes, and
                check both the order and the size of the error.
                """);
        for (Supplier<Study> maker : List.<Supplier<Study>>of(
                () -> Studies.darcy(2, 8, 16, 32, 64, 128),
                () -> Studies.darcy(3, 4, 8, 16, 32),
                () -> Studies.ogataBanks(20, 40, 80, 160, 320),
                () -> Studies.gaussianPlume(2, 16, 32, 64, 128),
                () -> Studies.gaussianPlume(3, 8, 16, 32),
                () -> Studies.steadyPlume(16, 32, 64, 128),
                () -> Studies.coupled(8, 16, 32, 64),
                () -> Studies.timeSteps(16, 32, 64, 128))) {
            Study study = maker.get();
            String picture = "images/" + study.name() + ".png";
            page.append("\n## " + study.title() + "\n\n" + study.description() + "\n\n" + table(study));
            page.append("\n![Errors against " + study.refined() + "](../" + picture + ")\n");
            plot(study, docs.resolve(picture));
        }
        Files.writeString(docs.resolve("reference/verification.md"), page);
    }

    private static String table(Study study) {
        Set<String> names = study.errors().get(0).keySet();
        StringBuilder table = new StringBuilder("| " + study.refined() + " | " + String.join(" | ", names) + " |\n");
        table.append("|---".repeat(names.size() + 1)).append("|\n");
        for (int k = 0; k < study.sizes().length; k++) {
            table.append("| ").append(study.sizes()[k]);
            for (String name : names) {
                table.append(String.format(Locale.ROOT, " | %.2e", study.error(name, k)));
                table.append(k == 0 ? "" : String.format(Locale.ROOT, " (%.2f)", study.rate(name, k)));
            }
            table.append(" |\n");
        }
        return table.toString();
    }

    private static void plot(Study study, Path file) throws IOException {
        XYSeriesCollection lines = new XYSeriesCollection();
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
        for (String name : study.errors().get(0).keySet()) {
            XYSeries line = new XYSeries(name);
            for (int k = 0; k < study.sizes().length; k++) {
                line.add(study.sizes()[k], study.error(name, k));
            }
            renderer.setSeriesPaint(
                    lines.getSeriesCount(), new Color(COLOURS[lines.getSeriesCount() % COLOURS.length]));
            renderer.setSeriesStroke(lines.getSeriesCount(), new BasicStroke(1.5f));
            lines.addSeries(line);
        }
        LogAxis across = new LogAxis(study.refined());
        across.setBase(2);
        across.setTickUnit(new NumberTickUnit(1));
        across.setNumberFormatOverride(new DecimalFormat("0"));
        LogAxis up = new LogAxis("L² error");
        up.setTickUnit(new NumberTickUnit(0.5));
        up.setNumberFormatOverride(new DecimalFormat("0E0"));
        JFreeChart chart = new JFreeChart(null, null, new XYPlot(lines, across, up, renderer), true);
        chart.setBackgroundPaint(Color.WHITE);
        Files.createDirectories(file.getParent());
        ChartUtils.saveChartAsPNG(file.toFile(), chart, 480, 320);
    }
}
