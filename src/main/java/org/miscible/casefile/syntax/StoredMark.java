package org.miscible.casefile.syntax;

import java.nio.file.Files;
import java.nio.file.Path;
import org.miscible.formats.text.TextFile;

/** The first line by which the case file in a run's folder is known. */
public final class StoredMark {
    public static final String LINE = "# Every value that this run uses, defaults included.";

    private StoredMark() {}

    /** Whether a file is a stored case, or a copy of one. */
    public static boolean isOn(Path file) {
        return Files.isRegularFile(file) && TextFile.read(file).startsWith(LINE);
    }

    /** Whether a mesh or a field is the copy in a run's folder, whose results must still open. */
    public static boolean isBeside(Path input) {
        Path inputs = input.toAbsolutePath().getParent();
        return inputs != null && inputs.endsWith("inputs") && isOn(inputs.resolveSibling("case.ini"));
    }
}
