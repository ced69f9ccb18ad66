package org.miscible.store.checkpoint;

import io.jhdf.ObjectHeader;
import io.jhdf.WritableDatasetImpl;
import io.jhdf.api.Group;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.storage.HdfFileChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A float64 or int32 dataset of any shape and size, written from a flat array through one reused buffer. jHDF's own writer makes a
 * system call for each row of a table, makes a copy of the whole of a flat array, and stops at 2 GiB.
 */
final class FlatDataset extends WritableDatasetImpl {
    private final long[] shape;

    /** Gives as many of the values from one on as the buffer holds. */
    private final IntFunction<ByteBuffer> part;

    FlatDataset(Group parent, String name, double[] values, long[] shape, ByteBuffer buffer) {
        super(shape.length == 1 ? new double[1] : new double[1][1], name, parent);
        this.shape = shape;
        part = from -> fill(buffer, values, from);
    }

    FlatDataset(Group parent, String name, int[] values, ByteBuffer buffer) {
        super(new int[1], name, parent);
        shape = new long[] {values.length};
        part = from -> {
            int count = Math.min(values.length - from, buffer.capacity() / Integer.BYTES);
            buffer.clear().asIntBuffer().put(values, from, count);
            return buffer.limit(count * Integer.BYTES);
        };
    }

    private long bytes() {
        return Arrays.stream(shape).reduce(getDataType().getSize(), (a, b) -> a * b);
    }

    @Override
    public long write(HdfFileChannel channel, long position) {
        long start = position + header(position, 0).remaining();
        try {
            writeFully(channel.getFileChannel().position(position), header(position, start));
            for (long done = 0; done < bytes(); ) {
                ByteBuffer next = part.apply((int) (done / getDataType().getSize()));
                done += next.remaining();
                writeFully(channel.getFileChannel(), next);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return start + bytes();
    }

    static ByteBuffer newBuffer() {
        return ByteBuffer.allocateDirect(1 << 18).order(ByteOrder.nativeOrder());
    }

    /** Fills the buffer with as many of the values from one on as it holds, and readies it to be read. */
    static ByteBuffer fill(ByteBuffer buffer, double[] values, int from) {
        int count = Math.min(values.length - from, buffer.capacity() / Double.BYTES);
        buffer.clear().asDoubleBuffer().put(values, from, count);
        return buffer.limit(count * Double.BYTES);
    }

    private ByteBuffer header(long position, long start) {
        DataSpace space = DataSpace.modifyDimensions(DataSpace.fromObject(getData()), shape);
        return new ObjectHeader.ObjectHeaderV2(
                        position,
                        List.of(
                                DataTypeMessage.create(getDataType()),
                                DataSpaceMessage.create(space),
                                FillValueMessage.NO_FILL,
                                ContiguousDataLayoutMessage.create(start, bytes())))
                .toBuffer();
    }

    private static void writeFully(FileChannel channel, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }
}
