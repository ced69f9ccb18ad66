package org.miscible.formats.field;

import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.miscible.formats.text.Numbers;

/** The names of a file's columns, variables or datasets. A name may end in a unit in brackets. */
public final class Names {
    private static final int MOST_SHOWN = 30;
    private static final Pattern UNIT = Pattern.compile("[(\\[]([^()\\[\\]]*)[)\\]]$");

    /** From the strictest. */
    private static final List<BiPredicate<String, String>> MATCHES = List.of(
            String::equals,
            String::equalsIgnoreCase,
            (name, wanted) -> stem(name).equals(wanted),
            (name, wanted) -> stem(name).equalsIgnoreCase(wanted),
            (name, wanted) -> name.equals(wanted + "/Data") || name.endsWith("/" + wanted));

    private Names() {}

    /** Without its unit, or the words that Petrel puts in the place of one. */
    public static String stem(String name) {
        return UNIT.matcher(name).replaceFirst("").replace(" unit1 scale1", "").strip();
    }

    /** Empty if it has none. */
    public static String unit(String name) {
        Matcher unit = UNIT.matcher(name);
        return unit.find() ? unit.group(1).strip() : "";
    }

    /** The positions of the names that match best. */
    public static int[] matching(List<String> names, String wanted) {
        String bare = wanted.replaceFirst("^/", "");
        return MATCHES.stream()
                .map(match -> IntStream.range(0, names.size())
                        .filter(k -> match.test(names.get(k), wanted) || match.test(names.get(k), bare))
                        .toArray())
                .filter(found -> found.length > 0)
                .findFirst()
                .orElse(new int[0]);
    }

    /** The position of the one that the user named, or else of the only one, or of the only one that may be a field. */
    public static int choose(FieldRequest request, List<String> names, String kind, IntPredicate mayBeField) {
        String wanted = request.name();
        int[] found = wanted != null
                ? matching(names, wanted)
                : IntStream.range(0, names.size())
                        .filter(k -> names.size() == 1 || mayBeField.test(k))
                        .toArray();
        if (found.length == 1) {
            return found[0];
        }
        if (wanted != null && found.length > 1) {
            throw request.error(" has several " + kind + "s that " + Numbers.quote(wanted) + " may mean: "
                    + shown(IntStream.of(found).mapToObj(names::get).toList())
                    + ". Write the name exactly as the file has it, or rename one.");
        }
        String has = wanted == null ? names.size() + " " + kind + "s" : "no " + kind + " " + Numbers.quote(wanted);
        throw request.error(" has " + has
                + (names.isEmpty() ? "." : ". Choose one of " + shown(names) + " with name = ... in file(...)."));
    }

    private static List<String> shown(List<String> names) {
        return names.subList(0, Math.min(MOST_SHOWN, names.size()));
    }
}
