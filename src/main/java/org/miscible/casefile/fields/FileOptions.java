package org.miscible.casefile.fields;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.syntax.Call;
import org.miscible.formats.field.FieldOptions;
import org.miscible.formats.gis.Mean;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** The options of {@code file(...)}, {@code raster(...)} and {@code points(...)}. */
final class FileOptions {
    private static final List<String> NAMES = List.of(
            "unit", "name", "scale", "order", "decimal", "select", "coordinates", "axes", "nodata", "fill", "ntg");
    private static final Pattern SELECTION = Pattern.compile("(-?\\d{1,9})(?:\\s*\\.\\.\\s*(-?\\d{1,9}))?");

    /** The values from one whole number to another. */
    record Selection(int first, int last) {}

    /** Names the call in messages. */
    final String call;

    private final Map<String, String> options;

    FileOptions(Call call) {
        this(call, NAMES);
    }

    FileOptions(Call call, List<String> allowed) {
        this.call = call.name() + "(...)";
        options = call.options(1, allowed);
    }

    boolean has(String name) {
        return options.containsKey(name);
    }

    Optional<String> name() {
        return Optional.ofNullable(options.get("name"));
    }

    /** {@code usualName} counts if the user gave none. */
    FieldOptions forReaders(@Nullable String usualName) {
        String axes = options.getOrDefault("axes", "").toLowerCase(Locale.ROOT);
        if (has("axes") && (!axes.matches("[xyz]+") || axes.chars().distinct().count() < axes.length())) {
            throw new InputException("write axes as the letters of the array's axes, first to last, as in axes = xyz.");
        }
        return new FieldOptions(
                name().orElse(usualName),
                word("decimal", "point", "comma").equals("comma"),
                choice("order", FieldOptions.Order.values()),
                choice("coordinates", FieldOptions.Coordinates.values()),
                axes,
                choice("ntg", FieldOptions.Ntg.values()));
    }

    /** The first constant stands for an option that is not given. */
    private <E extends Enum<E>> E choice(String name, E[] constants) {
        String[] words = Arrays.stream(constants)
                .skip(1)
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toArray(String[]::new);
        return constants[has(name) ? 1 + List.of(words).indexOf(word(name, words)) : 0];
    }

    /** For a table of points. */
    Map<String, String> ofTable() {
        word("decimal", "point", "comma");
        return options;
    }

    Mean mean(Mean usual, boolean ofPixels) {
        String word = ofPixels
                ? word("mean", "arithmetic", "geometric", "harmonic", "none")
                : word("mean", "arithmetic", "geometric", "harmonic");
        return has("mean") ? Mean.valueOf(word.toUpperCase(Locale.ROOT)) : usual;
    }

    /** From 1; 0 if it is not given. */
    int band() {
        String band = options.get("band");
        if (band != null && !band.matches("[1-9]\\d{0,4}")) {
            throw new InputException("write band as a whole number, counted from 1, as in band = 2.");
        }
        return band == null ? 0 : Integer.parseInt(band);
    }

    /** Empty if it is not given. */
    String unit() {
        return options.getOrDefault("unit", "");
    }

    String scale() {
        return word("scale", "linear", "log10", "ln");
    }

    Optional<Selection> selection() {
        return Optional.ofNullable(options.get("select")).map(text -> {
            Matcher range = SELECTION.matcher(text);
            if (!range.matches()) {
                throw new InputException(
                        "write select as a whole number or a range, as in select = 3 or select = 1..6.");
            }
            int first = Integer.parseInt(range.group(1));
            return new Selection(first, range.group(2) == null ? first : Integer.parseInt(range.group(2)));
        });
    }

    /** Whether the user said that every value is one. */
    boolean deniesNoData() {
        return "none".equalsIgnoreCase(options.get("nodata"));
    }

    OptionalDouble noData() {
        return deniesNoData() ? OptionalDouble.empty() : number("nodata");
    }

    OptionalDouble fill() {
        return number("fill");
    }

    private OptionalDouble number(String name) {
        String text = options.get(name);
        if (text != null && Numbers.parse(text).isEmpty()) {
            throw new InputException(name + " must be a plain number, as the file would have it"
                    + (name.equals("nodata") ? ", or none" : "") + ", not " + Numbers.quote(text) + ".");
        }
        return text == null ? OptionalDouble.empty() : Numbers.parse(text);
    }

    /** The first of the words is the default. */
    private String word(String name, String... words) {
        String word = options.getOrDefault(name, words[0]).toLowerCase(Locale.ROOT);
        if (!List.of(words).contains(word)) {
            throw new InputException(
                    name + " must be one of " + String.join(", ", words) + ", not " + Numbers.quote(word) + ".");
        }
        return word;
    }
}
