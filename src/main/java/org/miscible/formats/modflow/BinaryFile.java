package org.miscible.formats.modflow;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.miscible.model.InputException;

/** A file that Fortran has written as a stream: little-endian, and without record markers. It keeps a checksum of what is read. */
final class BinaryFile implements AutoCloseable {
    static final String RUN_AGAIN = "run MODFLOW again.";
    static final String PUT_BACK = "Put the model's own back, or " + RUN_AGAIN;

    final Path file;
    final long size;
    private final FileChannel channel;
    private final ByteBuffer buffer =
            ByteBuffer.allocate(1 << 17).order(ByteOrder.LITTLE_ENDIAN).limit(0);
    private final CRC32C crc = new CRC32C();

    /** In the file, that of the buffer's start; and in the buffer, that up to which the checksum goes. */
    private long origin;

    private int summed;

    BinaryFile(Path file, long position) {
        this.file = file;
        origin = position;
        if (!Files.isRegularFile(file)) {
            throw new InputException(file + " does not exist. Run MODFLOW, or put the file back.");
        }
        try {
            size = Files.size(file);
            channel = FileChannel.open(file);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    long position() {
        return origin + buffer.position();
    }

    boolean hasMore() {
        return position() < size;
    }

    /** Of all that has been read since the last call. */
    int checksum() {
        sum();
        int value = (int) crc.getValue();
        crc.reset();
        return value;
    }

    /** One checksum from those of two parts in turn. */
    static int joined(int checksum, int next) {
        return 31 * checksum + next;
    }

    private void sum() {
        crc.update(buffer.array(), summed, buffer.position() - summed);
        summed = buffer.position();
    }

    /** Fails unless the file has so many more bytes. That comes before anything is allocated for them. */
    void require(double bytes) {
        if (bytes < 0) {
            throw damaged("a count is negative");
        }
        if (bytes > size - position()) {
            throw new InputException(file + " is cut short: it ends within a record, after " + size
                    + " bytes. Wait until MODFLOW has finished, copy the file anew, or " + RUN_AGAIN);
        }
    }

    /** The buffer, with at least so many bytes. */
    private ByteBuffer having(int bytes) {
        if (buffer.remaining() < bytes) {
            require(bytes);
            sum();
            origin += buffer.position();
            summed = 0;
            buffer.compact();
            try {
                while (buffer.position() < bytes) {
                    if (channel.read(buffer, origin + buffer.position()) < 0) {
                        throw new EOFException("it has shrunk");
                    }
                }
            } catch (IOException e) {
                throw unreadable(e);
            }
            buffer.flip();
        }
        return buffer;
    }

    int integer() {
        return having(Integer.BYTES).getInt();
    }

    double real() {
        return having(Double.BYTES).getDouble();
    }

    /** Without the spaces around it. */
    String text(int length) {
        byte[] bytes = new byte[length];
        having(length).get(bytes);
        return new String(bytes, StandardCharsets.ISO_8859_1).strip();
    }

    void reals(double[] values, int from, int to) {
        for (int at = from; at < to; ) {
            int count = Math.min(to - at, having(Double.BYTES).remaining() / Double.BYTES);
            buffer.asDoubleBuffer().get(values, at, count);
            buffer.position(buffer.position() + Double.BYTES * count);
            at += count;
        }
    }

    void skip(long bytes) {
        require((double) bytes);
        for (long left = bytes; left > 0; ) {
            int count = (int) Math.min(left, having(1).remaining());
            buffer.position(buffer.position() + count);
            left -= count;
        }
    }

    InputException damaged(String what) {
        return new InputException(file + " is damaged, or not from MODFLOW 6: before byte " + position() + ", " + what
                + ". Copy it anew, or " + RUN_AGAIN);
    }

    /** Fails unless what was read has the checksum that it had at first. */
    void requireSame(int checksum, int atFirst) {
        if (checksum != atFirst) {
            throw new InputException(
                    file + " has changed since this run began. Put the file back and restart, or start a new run.");
        }
    }

    private InputException unreadable(IOException cause) {
        return new InputException(
                file + " cannot be read (" + cause + "). Check its permissions, and that nothing writes to it.");
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }
}
