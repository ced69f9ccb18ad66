package org.miscible.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.miscible.report.picture.Times;

/** Curves against time, on a page. */
final class Chart {
    private static final int MOST_POINTS = 1500;
    private static final int MOST_CURVES = 16;

    record Plot(String title, List<String> axes, List<Curve> curves) {}

    record Curve(String name, List<@Nullable Double> x, List<@Nullable Double> y) {}

    private final Page page;
    private final Plot plot;
    private final Times.Unit unit;

    /** It appears once it has a curve of two points. {@code end} is the last time, in seconds. */
    Chart(Page page, String title, String label, double end) {
        this.page = page;
        unit = Times.unit(end);
        plot = new Plot(title, List.of("time (" + unit.symbol() + ")", label), new ArrayList<>());
    }

    Chart add(String name, double[] seconds, double[] values) {
        if (seconds.length < 2 || seconds[seconds.length - 1] == 0 || plot.curves.size() == MOST_CURVES) {
            return this;
        }
        int[] chosen = Page.thinned(seconds.length, MOST_POINTS);
        double[] x = Arrays.stream(chosen)
                .mapToDouble(k -> seconds[k] / unit.seconds())
                .toArray();
        double[] y = Arrays.stream(chosen).mapToDouble(k -> values[k]).toArray();
        plot.curves.add(new Curve(name, Page.numbers(x), Page.numbers(y)));
        if (plot.curves.size() == 1) {
            page.charts.add(plot);
        }
        return this;
    }

    /** Adds a column of a history. */
    Chart add(String name, Map<String, double[]> history, String column) {
        return add(name, history.getOrDefault("time", new double[0]), history.getOrDefault(column, new double[0]));
    }
}
