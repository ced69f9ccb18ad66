package org.miscible.store.folder;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;

/** Writes a file under a temporary name, syncs it and renames it, so that its final name never shows a part of it. */
public final class AtomicFile {
    private AtomicFile() {}

    public interface Content {
        void writeTo(Path file) throws IOException;
    }

    public static void writeText(Path file, String text) throws IOException {
        write(file, temporary -> Files.write(temporary, text.getBytes(StandardCharsets.UTF_8)));
    }

    /** The copy gets the permissions of a new file, so that it can be synced even if the original is read-only. */
    public static void copy(Path from, Path file) throws IOException {
        try (InputStream in = Files.newInputStream(from)) {
            write(file, temporary -> Files.copy(in, temporary));
        }
    }

    public static void write(Path file, Content content) throws IOException {
        finish(file, temporary -> {
            Files.deleteIfExists(temporary);
            content.writeTo(temporary);
        });
    }

    public static Path temporary(Path file) {
        return file.resolveSibling(file.getFileName() + ".tmp");
    }

    /** Makes an empty temporary file, for several processes to {@link #join} and for this one to {@link #finish}. */
    public static void begin(Path file) throws IOException {
        try {
            Files.deleteIfExists(temporary(file));
            Files.createFile(temporary(file));
        } catch (IOException e) {
            throw failure(file, e);
        }
    }

    public static FileChannel join(Path file) throws IOException {
        if (!Files.exists(temporary(file))) {
            // NFS remembers for a minute that a name was absent, unless the folder above it is opened.
            Path folder = file.toAbsolutePath().getRoot();
            for (Path name : file.toAbsolutePath()) {
                syncFolder(folder);
                folder = folder.resolve(name);
            }
        }
        return FileChannel.open(temporary(file), StandardOpenOption.WRITE);
    }

    public static void finish(Path file, Content rest) throws IOException {
        Path temporary = temporary(file);
        try {
            rest.writeTo(temporary);
            try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
                channel.force(true);
            }
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw failure(file, e);
        } finally {
            temporary.toFile().delete();
        }
        syncFolder(file.toAbsolutePath().resolveSibling(""));
    }

    public static void createFolder(Path folder) throws IOException {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
        } catch (IOException e) {
            throw failure(folder, e);
        }
    }

    /** The cause in plain words, with the file that could not be written. */
    public static IOException failure(Path file, IOException cause) {
        return new IOException("cannot write " + file + ": " + reason(cause), cause);
    }

    public static String reason(IOException cause) {
        if (!(cause instanceof FileSystemException system)) {
            return String.valueOf(cause.getMessage());
        }
        String told =
                Objects.requireNonNullElse(system.getReason(), cause.getClass().getSimpleName());
        return cause instanceof AccessDeniedException
                ? "permission denied"
                : cause instanceof FileAlreadyExistsException ? "a file of that name is in the way" : told;
    }

    private static void syncFolder(Path folder) {
        try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
            channel.force(true);
        } catch (IOException e) {
            // Windows and some network file systems cannot sync a folder. The rename is atomic all the same.
        }
    }
}
