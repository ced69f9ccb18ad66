package org.miscible.report;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.miscible.casefile.Case;
import org.miscible.store.folder.AtomicFile;

/** The content of a report.html, which its script draws. Users' text reaches the page only as JSON strings. */
final class Page {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final String CHARTS = UPLOT + "dist/";

    private final JsonObject content = new JsonObject();

    Page(String title) {
        content.addProperty("title", title);
        for (String list : List.of("sentences", "times", "slices", "maps", "charts", "tables")) {
            content.add(list, new JsonArray());
        }
    }

    static JsonArray texts(Collection<?> values) {
        JsonArray array = new JsonArray();
        values.forEach(value -> array.add(String.valueOf(value)));
        return array;
    }

    /** Numbers that are not finite become gaps. */
    static JsonArray numbers(double... values) {
        JsonArray array = new JsonArray();
        for (double value : values) {
            array.add(Double.isFinite(value) ? Double.valueOf(value) : null);
        }
        return array;
    }

    /** At most so many indices below a length, evenly spread, with the first and the last. */
    static int[] thinned(int length, int most) {
        int count = Math.min(length, most);
        return IntStream.range(0, count)
                .map(k -> (int) ((long) k * (length - 1) / Math.max(1, count - 1)))
                .toArray();
    }

    Page say(String sentence) {
        content.getAsJsonArray("sentences").add(sentence);
        return this;
    }

    /** The labels of the frames of the maps. */
    void times(List<String> labels) {
        content.add("times", texts(labels));
    }

    void add(String list, JsonObject item) {
        content.getAsJsonArray(list).add(item);
    }

    /** The first row is the header. */
    void table(String title, List<? extends Collection<?>> rows) {
        JsonObject table = new JsonObject();
        table.addProperty("title", title);
        JsonArray cells = new JsonArray();
        rows.forEach(row -> cells.add(texts(row)));
        table.add("rows", cells);
        add("tables", table);
    }

    void inputs(Case study) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("key", "as written", "in SI units"));
        study.settings().forEach(setting -> rows.add(List.of(setting.path(), setting.text(), setting.meaning())));
        table("Inputs", rows);
    }

    void write(Path file) throws IOException {
        StringWriter json = new StringWriter();
        try (JsonWriter writer = new JsonWriter(json)) {
            writer.setHtmlSafe(true);
            new Gson().getAdapter(JsonElement.class).write(writer, content);
        }
        String page = resource("report.html")
                .replace("/*STYLE*/", resource(CHARTS + "uPlot.min.css") + resource("report.css"))
                .replace(
                        "/*SCRIPT*/",
                        "/* uPlot\n" + resource(UPLOT + "LICENSE") + "*/\n" + resource(CHARTS + "uPlot.iife.min.js")
                                + resource("maps.js") + resource("report.js"));
        AtomicFile.writeText(file, page.replace("/*CONTENT*/", json.toString()));
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
