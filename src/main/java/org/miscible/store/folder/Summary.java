package org.miscible.store.folder;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** summary.json. */
public final class Summary {
    private Summary() {}

    /** The values are numbers, text, or maps of the same. */
    public static void write(Path file, Map<String, ?> values) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonWriter json = new JsonWriter(text)) {
            json.setIndent("  ");
            write(json, values);
        }
        AtomicFile.writeText(file, text + "\n");
    }

    /** How a run ended; empty if it has no summary, as while it runs. */
    public static String status(Path file) throws IOException {
        return read(file).get("status") instanceof JsonPrimitive status ? status.getAsString() : "";
    }

    /** Its numbers by name, those of a group as in {@code seconds.total}; none if there is no summary. */
    public static Map<String, Double> numbers(Path file) throws IOException {
        Map<String, Double> numbers = new LinkedHashMap<>();
        read(file).asMap().forEach((name, value) -> {
            if (value instanceof JsonObject group) {
                group.asMap().forEach((part, number) -> add(numbers, name + "." + part, number));
            } else {
                add(numbers, name, value);
            }
        });
        return numbers;
    }

    private static void add(Map<String, Double> numbers, String name, JsonElement value) {
        if (value instanceof JsonPrimitive number && number.isNumber()) {
            numbers.put(name, number.getAsDouble());
        }
    }

    private static JsonObject read(Path file) throws IOException {
        try {
            return JsonParser.parseString(Files.readString(file)).getAsJsonObject();
        } catch (NoSuchFileException | CharacterCodingException | RuntimeException e) {
            return new JsonObject();
        }
    }

    private static void write(JsonWriter json, Object value) throws IOException {
        if (value instanceof Map<?, ?> map) {
            json.beginObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                write(json.name(entry.getKey().toString()), entry.getValue());
            }
            json.endObject();
        } else if (value instanceof Number number) {
            json.value(Double.isFinite(number.doubleValue()) ? number : null);
        } else {
            json.value(value.toString());
        }
    }
}
