package org.miscible.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.sections.Measurements.Sample;

/** Curves against time, and measurements beside them, on a page. */
final class Chart {
    private static final int MOST_POINTS = 1500;
    private static final int MOST_CURVES = 16;

    record Plot(String title, List<String> axes, boolean dated, List<Curve> curves) {}

    enum Mark {
        LINE,
        DOT,
        /** An open triangle that points down. */
        BELOW
    }

    record Curve(String name, Mark mark, int colour, List<@Nullable Double> x, List<@Nullable Double> y) {}

    private final Page page;
    private final Plot plot;
    private final Labels.Axis axis;
    private double factor = 1;
    private int lines;

    /** It appears once it has a curve of two points. */
    Chart(Page page, String title, String label, Labels.Axis axis) {
        this.page = page;
        this.axis = axis;
        plot = new Plot(title, List.of(axis.label(), label), axis.dated(), new ArrayList<>());
    }

    /** Values that are added from now on are multiplied by this. */
    Chart scaled(double by) {
        factor = by;
        return this;
    }

    Chart add(String name, double[] seconds, double[] values) {
        if (seconds.length > 1
                && seconds[seconds.length - 1] > 0
                && lines < MOST_CURVES
                && Arrays.stream(values).anyMatch(Double::isFinite)) {
            draw(name, Mark.LINE, lines++, seconds, values);
        }
        return this;
    }

    /** Adds a column of a history. */
    Chart add(String name, Map<String, double[]> history, String column) {
        return add(name, history.getOrDefault("time", new double[0]), history.getOrDefault(column, new double[0]));
    }

    /** In the colour of the last curve. {@code prefix} goes before their names in the legend. */
    void addMeasured(String prefix, List<Sample> samples) {
        addPoints(prefix + "measured", Mark.DOT, samples, sample -> !sample.nonDetect());
        addPoints(
                prefix + "not detected, drawn at its limit",
                Mark.BELOW,
                samples,
                sample -> sample.nonDetect() && !Double.isNaN(sample.value()));
        addPoints(
                prefix + "not detected, no limit given, drawn at 0",
                Mark.BELOW,
                samples,
                sample -> Double.isNaN(sample.value()));
    }

    private void addPoints(String name, Mark mark, List<Sample> samples, Predicate<Sample> wanted) {
        List<Sample> chosen = samples.stream().filter(wanted).toList();
        if (!chosen.isEmpty()) {
            double[] values = chosen.stream()
                    .mapToDouble(sample -> Double.isNaN(sample.value()) ? 0 : sample.value())
                    .toArray();
            draw(
                    name,
                    mark,
                    Math.max(0, lines - 1),
                    chosen.stream().mapToDouble(Sample::time).toArray(),
                    values);
        }
    }

    private void draw(String name, Mark mark, int colour, double[] seconds, double[] values) {
        int[] chosen = Page.thinned(seconds.length, MOST_POINTS);
        double[] x = Arrays.stream(chosen)
                .mapToDouble(k -> axis.position().applyAsDouble(seconds[k]))
                .toArray();
        double[] y = Arrays.stream(chosen).mapToDouble(k -> factor * values[k]).toArray();
        plot.curves.add(new Curve(name, mark, colour, Page.numbers(x), Page.numbers(y)));
        if (plot.curves.size() == 1) {
            page.charts.add(plot);
        }
    }
}
