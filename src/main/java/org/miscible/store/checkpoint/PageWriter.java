package org.miscible.store.checkpoint;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.zip.CRC32C;
import org.miscible.parallel.Slab;

/**
 * Writes arrays into a new file at ascending positions, as direct I/O needs it: in few calls, and in whole pages that are filled
 * up with zeros. Long runs of zeros, as in rock that the solute has not reached, are left as holes.
 */
final class PageWriter implements AutoCloseable {
    static final int PAGE_BYTES = Slab.PAGE * Double.BYTES;

    /** In values. A block stays in the cache from its copy to its checksum, and is the shortest hole. */
    private static final int BLOCK = 16 * Slab.PAGE;

    private static final int BUFFER_BYTES = 1 << 22;
    private static final double[] ZEROS = new double[BLOCK];
    private static final byte[] ZERO_BYTES = new byte[BLOCK * Double.BYTES];

    /** Only a collection frees a direct buffer, so the runs of a process pass theirs on. */
    private static final Queue<ByteBuffer> SPARE = new ConcurrentLinkedQueue<>();

    private final FileChannel channel;
    private final ByteBuffer buffer;

    /** The buffer holds the file's bytes from {@code start}, which is that of a page, to {@code end}. */
    private long start;

    private long end;

    PageWriter(FileChannel channel) {
        this.channel = channel;
        ByteBuffer spare = SPARE.poll();
        buffer = spare != null
                ? spare
                : ByteBuffer.allocateDirect(BUFFER_BYTES + PAGE_BYTES).alignedSlice(PAGE_BYTES);
    }

    /** The first start of a page at or after a position. */
    static long nextPage(long position) {
        return (position + PAGE_BYTES - 1) / PAGE_BYTES * PAGE_BYTES;
    }

    /** Returns the CRC-32C of the values' bytes, which are in the machine's order. */
    int put(long position, double[] values) throws IOException {
        CRC32C crc = new CRC32C();
        for (int from = 0, count; from < values.length; from += count) {
            count = Math.min(values.length - from, BLOCK);
            if (Arrays.equals(values, from, from + count, ZEROS, 0, BLOCK)) {
                crc.update(ZERO_BYTES);
            } else {
                ByteBuffer block = reserve(position + (long) Double.BYTES * from, Double.BYTES * count);
                block.asDoubleBuffer().put(values, from, count);
                crc.update(block);
            }
        }
        return (int) crc.getValue();
    }

    void put(long position, int[] values) throws IOException {
        for (int from = 0, count; from < values.length; from += count) {
            count = Math.min(values.length - from, BLOCK);
            reserve(position + (long) Integer.BYTES * from, Integer.BYTES * count)
                    .asIntBuffer()
                    .put(values, from, count);
        }
    }

    private ByteBuffer reserve(long position, int bytes) throws IOException {
        if (position > nextPage(end)) {
            flush();
            start = position - position % PAGE_BYTES;
            end = start;
        }
        fillTo(position);
        if (end + bytes - start > BUFFER_BYTES) {
            writeWholePages();
        }
        end += bytes;
        return buffer.slice((int) (position - start), bytes).order(ByteOrder.nativeOrder());
    }

    private void fillTo(long position) {
        buffer.put((int) (end - start), ZERO_BYTES, 0, (int) (position - end));
        end = position;
    }

    private void writeWholePages() throws IOException {
        int rest = (int) (end % PAGE_BYTES);
        int whole = (int) (end - start) - rest;
        write(channel, start, buffer.slice(0, whole));
        buffer.put(0, buffer, whole, rest);
        start += whole;
    }

    /** Ends the last page, and writes what is left. */
    void flush() throws IOException {
        fillTo(nextPage(end));
        writeWholePages();
    }

    static void write(FileChannel channel, long position, ByteBuffer bytes) throws IOException {
        for (long at = position; bytes.hasRemaining(); ) {
            at += channel.write(bytes, at);
        }
    }

    @Override
    public void close() {
        SPARE.add(buffer);
    }
}
