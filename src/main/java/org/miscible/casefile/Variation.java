package org.miscible.casefile;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.sections.ModelReader;
import org.miscible.casefile.syntax.Call;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/**
 * A key, and the values that a comparison gives it in turn. An empty value leaves the key out.
 *
 * @param option the one that gave the values, for messages
 */
public record Variation(String option, String key, List<String> values) {
    private static final String VARY = "--vary";

    /** Reads KEY=A,B,... */
    public static Variation parse(String text) {
        int equals = text.indexOf('=');
        String origin = VARY + " " + Numbers.quote(text);
        if (equals < 0 || text.lastIndexOf('.', equals) < 0) {
            throw new InputException(origin + ": write SECTION.KEY=A,B,..., as in medium.porosity=0.2,0.3.");
        }
        String list = text.substring(equals + 1);
        if (Call.split(list).contains("")) {
            throw new InputException(origin + ": a value is missing. Give one, or write \"\" to leave the key out.");
        }
        return new Variation(VARY, text.substring(0, equals).strip(), Case.items(list));
    }

    /** The case with one of the values, which comes after the overrides. */
    public Case read(Path file, List<String> overrides, String value) {
        String assignment = key + "=" + value;
        try {
            return Case.read(
                    file,
                    Stream.concat(overrides.stream(), Stream.of(assignment)).toList());
        } catch (InputException e) {
            String quoted = " " + Numbers.quote(assignment);
            String message = String.valueOf(e.getMessage());
            String named = message.replace("--set" + quoted, option + quoted);
            if (isList() && Call.split(value).size() == 1) {
                named += "\n" + key + " takes a list, so each of its values needs double quotes, within single ones for"
                        + " the shell: " + VARY + " '" + key + "=\"20, 10\",\"40, 20\"'.";
            } else if (named.equals(message) && !value.isEmpty()) {
                named += "\nThat is with " + Numbers.quote(assignment) + ".";
            }
            throw new InputException(named);
        }
    }

    private boolean isList() {
        String path = key.toLowerCase(Locale.ROOT);
        return ModelReader.SECTIONS.stream()
                .flatMap(section -> section.keys().stream())
                .filter(known -> path.startsWith(known.section().word + ".") && path.endsWith("." + known.name()))
                .anyMatch(known -> known.kind() == Key.Kind.LIST || known.kind() == Key.Kind.FORMULAS);
    }
}
