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

    /** A key that is declared as soon as it has been given its meaning. */
    public interface Draft {
        Key means(String meaning);
    }

    /** See {@link Key}. */
    public Draft key(String name, Key.Kind kind, Dimension dimension, Range range, String fallback) {
        return meaning -> declare(new Key(this, name, kind, dimension, range, List.of(), fallback, meaning));
    }

    /** A key that takes one of some words. The first is the default. */
    public Draft choice(String name, String words) {
        List<String> all = List.of(words.split(" ", -1));
        return meaning ->
                declare(new Key(this, name, Key.Kind.CHOICE, Dimension.NUMBER, Range.ANY, all, all.get(0), meaning));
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
