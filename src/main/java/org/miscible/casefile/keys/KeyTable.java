package org.miscible.casefile.keys;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;

/** Makes the keys that {@link Keys} declares, and keeps them in that order. Others ask Keys, which fills this as it loads. */
final class KeyTable {
    private static final List<Key> DECLARED = new ArrayList<>();

    private KeyTable() {}

    static List<Key> declared() {
        return List.copyOf(DECLARED);
    }

    static Key key(String path, Key.Kind kind, Dimension dimension, Range range, String fallback, String meaning) {
        return declare(path, kind, dimension, range, List.of(), fallback, meaning);
    }

    /** The first of the words is the default. */
    static Key choice(String path, String words, String meaning) {
        List<String> choices = List.of(words.split(" ", -1));
        return declare(path, Key.Kind.CHOICE, Dimension.NUMBER, Range.ANY, choices, choices.get(0), meaning);
    }

    private static Key declare(
            String path,
            Key.Kind kind,
            Dimension dimension,
            Range range,
            List<String> choices,
            String fallback,
            String meaning) {
        int dot = path.indexOf('.');
        Section section = Section.valueOf(path.substring(0, dot).toUpperCase(Locale.ROOT));
        Key key = new Key(section, path.substring(dot + 1), kind, dimension, range, choices, fallback, meaning);
        DECLARED.add(key);
        return key;
    }
}
