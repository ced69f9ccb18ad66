package org.miscible.formats.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.miscible.model.InputException;

/** The one place where users' text files are opened and decoded. */
public final class TextFile {
    /** A Java string holds no more. */
    private static final long LARGEST_BYTES = 1L << 30;

    private TextFile() {}

    /** The bytes of a file, or an input error that says why they cannot be had. */
    public static byte[] bytes(Path file) {
        try {
            if (Files.isDirectory(file)) {
                throw new InputException(file + " is a folder; give a file.");
            }
            long limit = Math.min(LARGEST_BYTES, Runtime.getRuntime().maxMemory() / 6);
            if (Files.size(file) > limit) {
                throw new InputException(file + " is larger than the limit of " + (limit >> 20) + " MB.");
            }
            try (InputStream in = Files.newInputStream(file)) {
                return in.readNBytes((int) limit);
            }
        } catch (NoSuchFileException e) {
            FileNames.requireLegible(file);
            throw new InputException(file + " does not exist. Check the path.");
        } catch (IOException e) {
            throw new InputException(file + " cannot be read (" + e + "). Check its permissions.");
        }
    }

    public static String read(Path file) {
        return decode(file, bytes(file));
    }

    /** Decodes UTF-8, UTF-16 or Windows-1252. Lines end in \n, and typographic spaces and minus signs are plain. */
    public static String decode(Path file, byte[] bytes) {
        String text = inItsEncoding(bytes);
        if (text.indexOf(0) >= 0) {
            throw new InputException(file + " is not a text file. Save it as plain text.");
        }
        return text.replace("\uFEFF", "")
                .replace("\u001A", "")
                .replace("\r\n", "\n")
                .replace('\r', '\n')
                .replace('\u00A0', ' ')
                .replace('\u2212', '-');
    }

    private static String inItsEncoding(byte[] bytes) {
        if (bytes.length >= 2) {
            if ((bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE) || (bytes[0] != 0 && bytes[1] == 0)) {
                return new String(bytes, StandardCharsets.UTF_16LE);
            }
            if ((bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF) || (bytes[0] == 0 && bytes[1] != 0)) {
                return new String(bytes, StandardCharsets.UTF_16BE);
            }
        }
        String text = new String(bytes, StandardCharsets.UTF_8);
        if (text.indexOf('\uFFFD') < 0) {
            return text;
        }
        // A line that was pasted in may have another encoding than the rest.
        StringBuilder lines = new StringBuilder();
        for (int from = 0, to = 0; from < bytes.length; from = to) {
            while (to < bytes.length && bytes[to] != '\n') {
                to++;
            }
            to = Math.min(to + 1, bytes.length);
            lines.append(line(bytes, from, to));
        }
        return lines.toString();
    }

    /** As UTF-8 if it is valid as that, and else as Windows-1252. */
    public static String line(byte[] bytes, int from, int to) {
        String text = new String(bytes, from, to - from, StandardCharsets.UTF_8);
        return text.indexOf('\uFFFD') < 0 ? text : new String(bytes, from, to - from, Charset.forName("windows-1252"));
    }
}
