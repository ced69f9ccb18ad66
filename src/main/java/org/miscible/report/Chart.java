package org.miscible.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.miscible.report.picture.Quantities;

/** Curves against time, on a page. */
final class Chart {
    private static final int MOST_POINTS = 1500;
    private static final int MOST_CURVES = 16;

    private final Page page;
    private final JsonObject json = new JsonObject();
    private final JsonArray curves = new JsonArray();
    private final double unit;

    /** It appears once it has a curve of two points. {@code end} is the last time, in seconds. */
    Chart(Page page, String title, String label, double end) {
        this.page = page;
        unit = Quantities.unit(end).seconds();
        json.addProperty("title", title);
        json.add("axes", Page.texts(List.of("time (" + Quantities.unit(end).symbol() + ")", label)));
        json.add("curves", curves);
    }

    Chart add(String name, double[] seconds, double[] values) {
        if (seconds.length < 2 || seconds[seconds.length - 1] == 0 || curves.size() == MOST_CURVES) {
            return this;
        }
        int[] chosen = Page.thinned(seconds.length, MOST_POINTS);
        JsonObject curve = new JsonObject();
        curve.addProperty("name", name);
        curve.add(
                "x",
                Page.numbers(Arrays.stream(chosen)
                        .mapToDouble(k -> seconds[k] / unit)
                        .toArray()));
        curve.add(
                "y",
                Page.numbers(Arrays.stream(chosen).mapToDouble(k -> values[k]).toArray()));
        curves.add(curve);
        if (curves.size() == 1) {
            page.add("charts", json);
        }
        return this;
    }

    /** Adds a column of a history. */
    Chart add(String name, Map<String, double[]> history, String column) {
        return add(name, history.getOrDefault("time", new double[0]), history.getOrDefault(column, new double[0]));
    }
}
