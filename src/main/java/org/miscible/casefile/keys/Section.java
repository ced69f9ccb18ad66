package org.miscible.casefile.keys;

import java.util.ArrayList;
import java.util.List;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;

/** A section of a case file, with the keys that have been declared for it. */
public final class Section {
    public final String word;

    /** Whether its header takes a name, as in [boundary.xmin]. */
    public final boolean named;

    public final String meaning;
    private final List<Key> keys = new ArrayList<>();

    /** The header is written as users see it: "mesh", or "well.NAME". */
    public Section(String header, String meaning) {
        word = header.replace(".NAME", "");
        named = !word.equals(header);
        this.meaning = meaning;
    }

    /** Declares a key; see {@link Key}. */
    public Key key(String name, Key.Kind kind, Dimension dimension, Range range, String fallback, String meaning) {
        return declare(new Key(this, name, kind, dimension, range, List.of(), fallback, meaning));
    }

    /** Declares a key that takes one of some words. The first is the default. */
    public Key choice(String name, String words, String meaning) {
        List<String> choices = List.of(words.split(" ", -1));
        return declare(
                new Key(this, name, Key.Kind.CHOICE, Dimension.NUMBER, Range.ANY, choices, choices.get(0), meaning));
    }

    private Key declare(Key key) {
        keys.add(key);
        return key;
    }

    public List<Key> keys() {
        return List.copyOf(keys);
    }

    /** In its brackets. */
    public String header() {
        return "[" + word + (named ? ".NAME]" : "]");
    }
}
