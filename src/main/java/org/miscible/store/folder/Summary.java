package org.miscible.store.folder;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** summary.json. */
public final class Summary {
    private Summary() {}

    /** The values are numbers, text, or maps of finite numbers. A number that is not finite is written as null. */
    public static void write(Path file, Map<String, ?> values) throws IOException {
        Map<String, @Nullable Object> finite = new LinkedHashMap<>(values);
        finite.replaceAll((name, value) -> value instanceof Double number && !Double.isFinite(number) ? null : value);
        GsonBuilder json = new GsonBuilder().setPrettyPrinting().disableHtmlEscaping();
        AtomicFile.writeText(file, json.serializeNulls().create().toJson(finite) + "\n");
    }

    /** How a run ended; empty if it has no summary, as while it runs. */
    public static String status(Path file) throws IOException {
        return read(file).get("status") instanceof JsonPrimitive status ? status.getAsString() : "";
    }

    /** Its numbers by name, those of a group as in {@code seconds.total}; none if there is no summary. */
    public static Map<String, Double> numbers(Path file) throws IOException {
        Map<String, Double> numbers = new LinkedHashMap<>();
        read(file).asMap().forEach((name, value) -> add(numbers, name, value));
        return numbers;
    }

    private static void add(Map<String, Double> numbers, String name, JsonElement value) {
        if (value instanceof JsonObject group) {
            group.asMap().forEach((part, number) -> add(numbers, name + "." + part, number));
        } else if (value instanceof JsonPrimitive number && number.isNumber()) {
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
}
