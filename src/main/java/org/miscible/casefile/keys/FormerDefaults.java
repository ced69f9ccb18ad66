package org.miscible.casefile.keys;

import java.nio.file.Path;

/**
 * Results go on as they began. A stored case names every value that it uses, so one that lacks these keys dates from before they
 * had their present defaults.
 */
public final class FormerDefaults {
    private FormerDefaults() {}

    public static void add(Entries entries) {
        add(entries, Keys.FACE_AVERAGE, "plain");
        add(entries, Keys.UPPER, "1");
    }

    private static void add(Entries entries, Key key, String text) {
        if (entries.find(key.section(), "", key.name()).isEmpty()) {
            entries.add(key.section().word(), key.name(), text, "the default when the run began", Path.of(""));
        }
    }
}
