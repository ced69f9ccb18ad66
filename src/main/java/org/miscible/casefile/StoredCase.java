package org.miscible.casefile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.miscible.formats.TextFile;
import org.miscible.store.AtomicFile;
import org.miscible.store.RunFolder;

/** Writes a case into a run folder so that it needs no other file. */
public final class StoredCase {
    private static final String HEADING = "# Every value that this run uses, defaults included.";

    private StoredCase() {}

    /** Whether a file is a stored case, or a copy of one. */
    static boolean isOne(Path file) {
        return Files.isRegularFile(file) && TextFile.read(file).startsWith(HEADING);
    }

    /** A mesh file, and the fields that came from files, go into the folder's inputs. */
    public static void write(Case study, RunFolder folder) throws IOException {
        StringBuilder ini = new StringBuilder(HEADING + "\n");
        String header = "";
        for (Setting setting : study.settings()) {
            if (!setting.header().equals(header)) {
                header = setting.header();
                ini.append("\n[").append(header).append("]\n");
            }
            String text = setting.text();
            Setting.Input input = setting.input();
            if (input != null) {
                byte[] content = input.content().get();
                text = input.mesh()
                        ? folder.storeInput("mesh", "msh", content)
                        : "file(" + folder.storeInput("field", "npy", content) + ")";
            }
            ini.append(setting.name()).append(" = ").append(text).append('\n');
        }
        AtomicFile.writeText(folder.caseFile(), ini.toString());
    }
}
