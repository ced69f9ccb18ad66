package org.miscible.formats.gmsh;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.miscible.formats.text.Numbers;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;

/** The words and numbers of an MSH file, in text or binary. Every count is checked against the bytes that are left. */
final class MshInput {
    /** A double holds every whole number of so many digits. */
    private static final int EXACT_DIGITS = 15;

    final Path file;
    boolean binary;
    private final ByteBuffer bytes;
    private int sizeBytes = Long.BYTES;

    MshInput(Path file, byte[] content) {
        this.file = file;
        bytes = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
    }

    InputException error(String message) {
        return new InputException(place() + ": " + message);
    }

    /** The file, and the line or byte that was read last. */
    String place() {
        IntStream lineEnds = IntStream.range(0, bytes.position() - 1).filter(i -> bytes.get(i) == '\n');
        return file + (binary ? ", byte " + bytes.position() : ":" + (1 + lineEnds.count()));
    }

    /** Reads the number 1 that tells the byte order. From here on, data are binary. */
    void startBinary(int sizeOfCounts) {
        binary = true;
        sizeBytes = sizeOfCounts;
        line();
        int one = integer();
        if (one != 1 && Integer.reverseBytes(one) != 1) {
            throw error(
                    "the binary data are damaged, perhaps by a transfer that changed line ends. Copy the file again.");
        }
        bytes.order(one == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    }

    /** The next word of text, or an empty one at the end of the file. */
    String word() {
        skipBlanks();
        int from = bytes.position();
        while (bytes.hasRemaining() && !isBlank(bytes.get(bytes.position()))) {
            bytes.get();
        }
        return new String(bytes.array(), from, bytes.position() - from, StandardCharsets.ISO_8859_1);
    }

    private void skipBlanks() {
        while (bytes.hasRemaining() && isBlank(bytes.get(bytes.position()))) {
            bytes.get();
        }
    }

    /** Whether the next word starts with a quotation mark. */
    boolean isAtQuote() {
        skipBlanks();
        return bytes.hasRemaining() && bytes.get(bytes.position()) == '"';
    }

    private static boolean isBlank(byte b) {
        return b >= 0 && b <= ' ';
    }

    /** The rest of the line. */
    String line() {
        int from = bytes.position();
        boolean ended = false;
        while (bytes.hasRemaining() && !ended) {
            ended = bytes.get() == '\n';
        }
        return TextFile.line(bytes.array(), from, bytes.position()).strip();
    }

    /** Passes the line that ends a section; if {@code skip}, whatever lies before it too. */
    void endSection(String name, boolean skip) {
        String end = "$End" + name;
        String word = word();
        while (skip && !word.isEmpty() && !word.endsWith(end)) {
            word = word();
        }
        if (!word.endsWith(end)) {
            throw unexpected(end, word, ". Is a count wrong?");
        }
    }

    private InputException unexpected(String wanted, String word, String ending) {
        return word.isEmpty()
                ? truncated()
                : error("expected " + wanted + ", but found " + Numbers.quote(word) + ending);
    }

    private InputException truncated() {
        return error("the file ends too early. Write or copy it again.");
    }

    /** Passes the next word if it is just a few digits, as most are, and gives its value without making a string. Else -1. */
    private long digits() {
        skipBlanks();
        long value = 0;
        int end = bytes.position();
        for (; end < bytes.limit() && !isBlank(bytes.get(end)); end++) {
            int digit = bytes.get(end) - '0';
            if (digit < 0 || digit > 9 || end - bytes.position() == EXACT_DIGITS) {
                return -1;
            }
            value = 10 * value + digit;
        }
        boolean empty = end == bytes.position();
        bytes.position(end);
        return empty ? -1 : value;
    }

    long textInteger() {
        long plain = digits();
        if (plain >= 0) {
            return plain;
        }
        String word = word();
        try {
            return Long.parseLong(word);
        } catch (NumberFormatException e) {
            throw unexpected("a whole number", word, ".");
        }
    }

    private ByteBuffer next(int length) {
        if (bytes.remaining() < length) {
            throw truncated();
        }
        return bytes;
    }

    /** An int of the format. */
    int integer() {
        return binary ? next(Integer.BYTES).getInt() : narrow(textInteger());
    }

    int narrow(long value) {
        if (value != (int) value) {
            throw error(value + " is too large here; the limit is " + Integer.MAX_VALUE + ". Is the file damaged?");
        }
        return (int) value;
    }

    /** The number of a node or element in MSH 2, which as text may be of any size. */
    long tag() {
        return binary ? integer() : textInteger();
    }

    /** A size_t of the format. */
    long size() {
        if (!binary) {
            return textInteger();
        }
        return sizeBytes == Integer.BYTES
                ? Integer.toUnsignedLong(integer())
                : next(Long.BYTES).getLong();
    }

    double real() {
        if (binary) {
            return next(Double.BYTES).getDouble();
        }
        long plain = digits();
        if (plain >= 0) {
            return (double) plain;
        }
        String word = word();
        return Numbers.parse(word).orElseThrow(() -> unexpected("a number", word, "."));
    }

    /** A count of items, each of which takes at least two bytes. */
    int count(long promised) {
        if (promised < 0 || promised > bytes.remaining() / 2) {
            throw error("the file promises " + promised + " items, but its " + bytes.remaining()
                    + " remaining bytes limit them to " + bytes.remaining() / 2 + ". Is it truncated?");
        }
        return (int) promised;
    }
}
