package org.miscible.store.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/** Keeps a file beside itself before it is cut or replaced: history.csv as history.kept-1.csv, and so on. */
public final class KeptCopy {
    private KeptCopy() {}

    /** Returns the copy, which is on disk by then. An earlier one is never replaced, and serves again if it is equal. */
    public static Path of(Path file) throws IOException {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.');
        for (int k = 1; ; k++) {
            Path copy = file.resolveSibling(name.substring(0, dot) + ".kept-" + k + name.substring(dot));
            if (!Files.exists(copy, LinkOption.NOFOLLOW_LINKS)) {
                AtomicFile.copy(file, copy);
                return copy;
            }
            if (Files.isRegularFile(copy, LinkOption.NOFOLLOW_LINKS) && Files.mismatch(file, copy) < 0) {
                return copy;
            }
        }
    }

    /** The same, which returns a sentence for the user. */
    public static String tell(Path file) throws IOException {
        return "The old file is kept as " + of(file) + ".";
    }

    /** Deletes a copy once the file begins with every byte of it again. */
    public static void dropIfRegained(Path copy, Path file) throws IOException {
        if (Files.exists(copy) && Files.exists(file)) {
            long same = Files.mismatch(copy, file);
            if (same < 0 || same == Files.size(copy)) {
                Files.delete(copy);
            }
        }
    }
}
