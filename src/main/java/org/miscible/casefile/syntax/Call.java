package org.miscible.casefile.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** A value of the form {@code name(item, key = value, ...)}, and the splitting of lists. */
public record Call(String name, List<String> items) {
    private static final Pattern FORM = Pattern.compile("(?s)\\s*([A-Za-z]+)\\s*\\((.*)\\)\\s*");
    private static final Pattern OPTION = Pattern.compile("(?s)([A-Za-z_]\\w*)\\s*=(?!=)(.*)");

    public static Optional<Call> named(String name, String text) {
        Matcher form = FORM.matcher(text);
        return form.matches() && form.group(1).equalsIgnoreCase(name)
                ? Optional.of(new Call(name, split(form.group(2))))
                : Optional.empty();
    }

    /** Splits at the commas that lie outside brackets and quotes. */
    public static List<String> split(String text) {
        List<String> items = new ArrayList<>();
        int depth = 0;
        int from = 0;
        boolean quoted = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            quoted ^= c == '"';
            depth += quoted ? 0 : c == '(' ? 1 : c == ')' ? -1 : 0;
            if (c == ',' && depth == 0 && !quoted) {
                items.add(text.substring(from, i).strip());
                from = i + 1;
            }
        }
        items.add(text.substring(from).strip());
        return items;
    }

    public static String unquote(String text) {
        return text.matches("(?s)\".*\"|'.*'|“.*”") ? text.substring(1, text.length() - 1) : text;
    }

    /** The items from one on, which must all be among the allowed options. */
    public Map<String, String> options(int from, List<String> allowed) {
        Map<String, String> options = new HashMap<>();
        for (String item : items.subList(from, items.size())) {
            Matcher option = OPTION.matcher(item);
            if (!option.matches()) {
                throw new InputException("write " + Numbers.quote(item) + " in " + name + "(...) as OPTION = VALUE."
                        + " The options are " + String.join(", ", allowed) + ".");
            }
            String key = option.group(1).toLowerCase(Locale.ROOT);
            if (!allowed.contains(key)) {
                throw new InputException(
                        name + "(...) has no option " + Numbers.quote(key) + ". " + Spelling.suggest(key, allowed));
            }
            if (options.put(key, unquote(option.group(2).strip())) != null) {
                throw new InputException(name + "(...) has " + key + " twice. Remove one.");
            }
        }
        return options;
    }
}
