package org.miscible.report;

import com.google.gson.Gson;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.store.folder.AtomicFile;

/**
 * The content of a report.html, which its script draws. The fields are written as JSON, under their own names and those of
 * their records' components. Users' text reaches the page only so.
 */
final class Page {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final String CHARTS = UPLOT + "dist/";

    record Table(String title, List<List<String>> rows) {}

    final String title;
    final List<String> sentences = new ArrayList<>();
    /** The labels of the frames of the maps. */
    final List<String> times = new ArrayList<>();

    final List<Maps.Plane> slices = new ArrayList<>();
    final List<Maps.Row> maps = new ArrayList<>();
    final List<Chart.Plot> charts = new ArrayList<>();
    final List<Table> tables = new ArrayList<>();

    Page(String title) {
        this.title = title;
    }

    /** Numbers that are not finite become gaps. */
    static List<@Nullable Double> numbers(double... values) {
        return Arrays.stream(values)
                .<@Nullable Double>mapToObj(value -> Double.isFinite(value) ? value : null)
                .toList();
    }

    /** At most so many indices below a length, evenly spread, with the first and the last. */
    static int[] thinned(int length, int most) {
        int count = Math.min(length, most);
        return IntStream.range(0, count)
                .map(k -> (int) ((long) k * (length - 1) / Math.max(1, count - 1)))
                .toArray();
    }

    void say(String sentence) {
        sentences.add(sentence);
    }

    /** The first row is the header. */
    void table(String heading, List<List<String>> rows) {
        tables.add(new Table(heading, rows));
    }

    void inputs(Case study) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("key", "as written", "in SI units"));
        study.settings().forEach(setting -> rows.add(List.of(setting.path(), setting.text(), setting.meaning())));
        table("Inputs", rows);
    }

    void write(Path file) throws IOException {
        String script = "/* uPlot\n" + resource(UPLOT + "LICENSE") + "*/\n" + resource(CHARTS + "uPlot.iife.min.js");
        String page = resource("report.html")
                .replace("/*STYLE*/", resource(CHARTS + "uPlot.min.css") + resource("report.css"))
                .replace("/*SCRIPT*/", script + resource("maps.js") + resource("report.js"));
        // Gson escapes <, > and &, so no text can end the script.
        AtomicFile.writeText(file, page.replace("/*CONTENT*/", new Gson().toJson(this)));
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
