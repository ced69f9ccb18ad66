package org.miscible.casefile.keys;

import java.util.List;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;

/**
 * The declaration of a key. The parser, {@code check} and the reference page all work from these.
 *
 * @param fallback the default as a user would write it; in brackets, a description of it; or empty for none
 * @param choices the words that a key of kind {@code CHOICE} allows
 */
public record Key(
        Section section,
        String name,
        Kind kind,
        Dimension dimension,
        Range range,
        List<String> choices,
        String fallback,
        String meaning) {

    public enum Kind {
        NUMBER("number"),
        LIST("list"),
        CHOICE("word"),
        /** One value for each cell. */
        FIELD("field"),
        /** Of x, y, z and t. */
        FORMULA("formula"),
        FORMULAS("list of formulas"),
        /** A formula, or a schedule of them. */
        SCHEDULE("formula or schedule"),
        PATH("path"),
        TEXT("text"),
        DATE("date"),
        /** Of measurements. */
        SERIES("series"),
        /** On the map. */
        LINE("line");

        public final String label;

        Kind(String label) {
            this.label = label;
        }
    }

    /** The same key, where what stands beside it gives it another dimension. */
    public Key measuring(Dimension other) {
        return new Key(section, name, kind, other, range, choices, fallback, meaning);
    }

    /** Empty if there is none, or only a description. */
    public String literalDefault() {
        return fallback.startsWith("(") ? "" : fallback;
    }
}
