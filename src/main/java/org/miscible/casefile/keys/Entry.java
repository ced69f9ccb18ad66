package org.miscible.casefile.keys;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.miscible.casefile.syntax.Call;
import org.miscible.formats.text.FileNames;
import org.miscible.model.InputException;

/**
 * One key and its text, as the user gave it.
 *
 * @param instance the name in the section's header, as written; empty if it takes none
 * @param origin the file and line, or the option
 * @param folder what relative paths start from
 */
public record Entry(Section section, String instance, String name, String text, String origin, Path folder) {
    String header() {
        return section.named ? section.word + "." + instance : section.word;
    }

    String path() {
        return header() + "." + name;
    }

    /** What to put before a message about this entry. */
    public String place() {
        return origin + ": " + path();
    }

    /** The file that a path in this entry's text names. */
    public Path file(String written) {
        try {
            return folder.resolve(Call.unquote(written));
        } catch (InvalidPathException e) {
            throw new InputException(FileNames.explain(written, e));
        }
    }

    /** The name of its key, without that of a species. */
    public String key() {
        return name.contains(".") ? name.substring(0, name.indexOf('.')) : name;
    }

    /** In small letters; empty if it names none. */
    public String species() {
        return name.contains(".") ? name.substring(name.indexOf('.') + 1) : "";
    }
}
