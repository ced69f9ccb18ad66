package org.miscible.study;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.miscible.formats.TextFile;
import org.miscible.model.InputException;
import org.miscible.store.AtomicFile;
import org.miscible.store.RunFolder;

/**
 * compare.json: which runs make up a comparison, in their order. It is written before any of them.
 *
 * @param key the one that varies; empty if the variants are levels of refinement
 */
record ComparisonPlan(String key, List<Variant> variants) {
    static final String FILE = "compare.json";

    private static final int LONGEST_NAME = 48;

    /** A dot stands only between digits, so no name leads out of the folder, or is that of a file with an extension. */
    private static final Pattern UNSAFE = Pattern.compile("(?:[^A-Za-z0-9+.-]|(?<!\\d)\\.|\\.(?!\\d))+");

    /** Windows keeps these for devices. */
    private static final Pattern RESERVED = Pattern.compile("(?i)(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?");

    /** {@code label} is the value as it was typed. */
    record Variant(String label, String folder) {
        RunFolder in(Path root) {
            return new RunFolder(root.resolve(folder));
        }

        boolean hasRunIn(Path root) {
            return Files.exists(in(root).caseFile());
        }
    }

    /** Gives each label a folder of its own, also where file names ignore letter case. */
    static ComparisonPlan of(String key, Collection<String> labels) {
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        List<Variant> variants = new ArrayList<>();
        for (String label : labels) {
            String name = safe(label);
            for (int k = 2; !taken.add(name); k++) {
                name = safe(label) + "-" + k;
            }
            variants.add(new Variant(label, name));
        }
        return new ComparisonPlan(key, variants);
    }

    private static String safe(String label) {
        // The end of a long value, such as a file's name or a seed, tells more than its start.
        String name = UNSAFE.matcher(label.substring(Math.max(0, label.length() - LONGEST_NAME)))
                .replaceAll("_")
                .replaceAll("^_|_$", "")
                .replaceFirst("^-", "minus");
        return name.isEmpty() ? "value" : RESERVED.matcher(name).matches() ? "value_" + name : name;
    }

    boolean refines() {
        return key.isEmpty();
    }

    /** What the variants differ in. */
    String subject() {
        return refines() ? "their cells and steps" : key;
    }

    void write(Path root) throws IOException {
        JsonArray list = new JsonArray();
        for (Variant variant : variants) {
            JsonObject item = new JsonObject();
            item.addProperty("method", variant.label);
            item.addProperty("folder", variant.folder);
            list.add(item);
        }
        JsonObject json = new JsonObject();
        json.addProperty("key", key);
        json.add("variants", list);
        AtomicFile.writeText(
                root.resolve(FILE),
                new GsonBuilder()
                                .setPrettyPrinting()
                                .disableHtmlEscaping()
                                .create()
                                .toJson(json) + "\n");
    }

    /** It has no variants if the folder holds no comparison. */
    static ComparisonPlan read(Path root) {
        Path file = root.resolve(FILE);
        if (!Files.exists(file)) {
            return infer(root);
        }
        String text = TextFile.read(file);
        ComparisonPlan plan;
        try {
            JsonObject json = JsonParser.parseString(text).getAsJsonObject();
            List<Variant> variants = new ArrayList<>();
            for (JsonElement element : json.getAsJsonArray("variants")) {
                JsonObject item = element.getAsJsonObject();
                variants.add(new Variant(
                        item.get("method").getAsString(), item.get("folder").getAsString()));
            }
            plan = new ComparisonPlan(json.get("key").getAsString(), variants);
        } catch (RuntimeException e) {
            throw damaged(file);
        }
        if (plan.variants.size() < (plan.refines() ? 2 : 1)
                || !plan.variants.stream().allMatch(variant -> variant.folder.matches("[\\w+][\\w+.-]*"))) {
            throw damaged(file);
        }
        return plan;
    }

    private static InputException damaged(Path file) {
        return new InputException(
                file + " is not as Miscible wrote it. Restore it, or delete it and compare again with --overwrite.");
    }

    /** Releases that wrote no plan compared only methods or solvers, in folders named after them. */
    private static ComparisonPlan infer(Path root) {
        List<String> known = Stream.concat(Variants.METHODS.stream(), Variants.SOLVERS.stream())
                .toList();
        Path table = root.resolve(ComparisonResults.TABLE);
        Stream<String> named = Files.exists(table)
                ? TextFile.read(table)
                        .lines()
                        .map(line -> line.split(",", 2)[0])
                        .distinct()
                : known.stream();
        List<String> labels = named.filter(label -> known.contains(label) && new Variant(label, label).hasRunIn(root))
                .toList();
        return of(Variants.METHODS.containsAll(labels) ? Variants.BOUNDS : Variants.SOLVER, labels);
    }
}
