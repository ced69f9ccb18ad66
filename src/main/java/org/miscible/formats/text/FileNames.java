package org.miscible.formats.text;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.miscible.model.InputException;

/**
 * Names that the JVM cannot spell. It takes their encoding from the locale that it starts in, and no option changes that.
 * It reads other bytes as U+FFFD, and would then write to a folder of another name.
 */
public final class FileNames {
    private static final char UNREAD = '\uFFFD';
    private static final String ENCODING = System.getProperty("sun.jnu.encoding", "UTF-8");
    private static final boolean UNICODE = ENCODING.equals("UTF-8");

    private FileNames() {}

    /** Fails if a word from the system, such as an argument, has lost letters. */
    public static void requireLegible(String word) {
        if (word.indexOf(UNREAD) >= 0) {
            throw new InputException(misspelt("'" + word + "'"));
        }
    }

    /** The same for a path, and for the working folder if the path starts from there. */
    public static void requireLegible(Path path) {
        requireLegible(path.toString());
        String working = System.getProperty("user.dir");
        if (!path.isAbsolute() && working.indexOf(UNREAD) >= 0) {
            throw new InputException(misspelt("the working folder, " + working + ","));
        }
    }

    /** Why a text is no path, with the remedy if the locale is to blame. */
    public static String explain(String written, InvalidPathException refusal) {
        return !UNICODE && refusal.getInput().chars().anyMatch(letter -> letter > 127)
                ? misspelt(Numbers.quote(written))
                : Numbers.quote(written) + " is not a valid path here: " + refusal.getReason() + ".";
    }

    private static String misspelt(String what) {
        return UNICODE
                ? what + " is not valid UTF-8. Rename it, or set LC_ALL to a locale with its encoding."
                : what + " has letters that Java cannot use in this locale, whose encoding is " + ENCODING
                        + ". Start Java with LC_ALL=C.UTF-8, or another UTF-8 locale that 'locale -a' lists.";
    }
}
