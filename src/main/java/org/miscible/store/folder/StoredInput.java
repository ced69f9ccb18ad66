package org.miscible.store.folder;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/**
 * A mesh or a field for a run's folder. Its name comes from its content, so that a case file never finds other values under the
 * name that it holds. It is streamed, since a field may be larger than an array of bytes can be.
 */
public record StoredInput(String kind, String extension, Content content) {
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** From the folder. */
    public String path() throws IOException {
        return path(content);
    }

    private String path(Content of) throws IOException {
        CRC32C crc = new CRC32C();
        of.writeTo(new CheckedOutputStream(OutputStream.nullOutputStream(), crc));
        return RunFolder.INPUTS + "/" + String.format(Locale.ROOT, "%s-%08x.%s", kind, crc.getValue(), extension);
    }

    /** Returns its path. A file of that name that holds something else is kept. */
    public String storeIn(RunFolder folder) throws IOException {
        String path = path();
        Path file = folder.root().resolve(path);
        if (Files.exists(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                if (path(in::transferTo).equals(path)) {
                    return path;
                }
            }
            KeptCopy.of(file);
        }
        AtomicFile.createFolder(folder.root().resolve(RunFolder.INPUTS));
        AtomicFile.write(file, temporary -> {
            try (OutputStream out = Files.newOutputStream(temporary)) {
                content.writeTo(out);
            }
        });
        return path;
    }
}
