package org.miscible.store.checkpoint;

import io.jhdf.BufferBuilder;
import io.jhdf.Constants;
import io.jhdf.JhdfInfo;
import io.jhdf.ObjectHeader.ObjectHeaderV2;
import io.jhdf.api.WritableAttributeImpl;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.GroupInfoMessage;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.Message;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.miscible.parallel.Slab;
import org.miscible.store.folder.AtomicFile;

/**
 * An HDF5 file of named arrays, of which several processes may each write a slab. The values come first, at places that depend on
 * their shapes alone, and jHDF's headers last. jHDF's own writer copies each array, and stops at 2 GiB.
 */
public final class PlainHdf {
    /** The attribute in which jHDF names itself. */
    static final String WRITER = "_jHDF";

    /** What arrays pass through. */
    static final ThreadLocal<ByteBuffer> BUFFER = ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(1 << 18));

    /** Of a superblock: the signature, version 2, addresses and lengths of 8 bytes, and no flags. */
    private static final String SUPERBLOCK_START = "894844460d0a1a0a02080800";

    private static final int SUPERBLOCK_BYTES = 48;
    private static final int PAGE_BYTES = Slab.PAGE * Double.BYTES;

    /** {@code values} are doubles or ints, and start at index {@code first} of the dataset. */
    private record Dataset(String name, long[] shape, int width, long address, int first, Object values) {}

    private final List<Dataset> datasets = new ArrayList<>();
    private final List<Message> root = new ArrayList<>(
            List.of(GroupInfoMessage.createBasic(), LinkInfoMessage.createBasic(), AttributeInfoMessage.create()));
    private long end = SUPERBLOCK_BYTES;

    public PlainHdf() {
        String system = JhdfInfo.OS + " - " + JhdfInfo.ARCH + " - " + JhdfInfo.BYTE_ORDER;
        attribute(WRITER, "jHDF - " + JhdfInfo.VERSION + " - " + system);
    }

    public PlainHdf attribute(String name, Object value) {
        root.add(AttributeMessage.create(name, new WritableAttributeImpl(name, null, value)));
        return this;
    }

    /** A table with this many columns, or a flat array if that is 1. */
    public PlainHdf add(String name, double[] values, int columns) {
        long[] shape = columns == 1 ? new long[] {values.length} : new long[] {values.length / columns, columns};
        return add(name, new Slab(shape, 0, values));
    }

    PlainHdf add(String name, int[] values) {
        return add(name, new long[] {values.length}, Integer.BYTES, 0, values);
    }

    PlainHdf add(String name, Slab slab) {
        return add(name, slab.shape(), Double.BYTES, slab.first(), slab.values());
    }

    /** An array of more than one page has its pages to itself. A shorter one lies in the root's slab. */
    private PlainHdf add(String name, long[] shape, int width, int first, Object values) {
        long bytes = (long) width * Slab.length(shape);
        int unit = bytes > PAGE_BYTES ? PAGE_BYTES : 1;
        long address = (end + unit - 1) / unit * unit;
        datasets.add(new Dataset(name, shape, width, address, first, values));
        end = address + (bytes + unit - 1) / unit * unit;
        return this;
    }

    public void write(Path file) throws IOException {
        AtomicFile.write(file, temporary -> {
            try (FileChannel channel = FileChannel.open(Files.createFile(temporary), StandardOpenOption.WRITE)) {
                writeValues(channel);
                writeHeaders(channel);
            }
        });
    }

    void writeValues(FileChannel channel) throws IOException {
        ByteBuffer buffer = BUFFER.get().order(ByteOrder.nativeOrder());
        for (Dataset dataset : datasets) {
            int length = Array.getLength(dataset.values);
            for (int from = 0, count; from < length; from += count) {
                count = Math.min(length - from, buffer.capacity() / dataset.width);
                if (dataset.values instanceof int[] integers) {
                    buffer.clear().asIntBuffer().put(integers, from, count);
                } else {
                    buffer.clear().asDoubleBuffer().put((double[]) dataset.values, from, count);
                }
                long at = dataset.address + (long) dataset.width * (dataset.first + from);
                put(channel, at, buffer.limit(count * dataset.width));
            }
        }
    }

    /** One process does this, once. */
    void writeHeaders(FileChannel channel) throws IOException {
        for (Dataset dataset : datasets) {
            int[] ones = Arrays.stream(dataset.shape).mapToInt(n -> 1).toArray();
            DataSpace ofItsRank = DataSpace.fromObject(Array.newInstance(int.class, ones));
            long bytes = (long) dataset.width * Slab.length(dataset.shape);
            List<Message> header = List.of(
                    DataTypeMessage.create(DataType.fromObject(dataset.values)),
                    DataSpaceMessage.create(DataSpace.modifyDimensions(ofItsRank, dataset.shape)),
                    FillValueMessage.NO_FILL,
                    ContiguousDataLayoutMessage.create(dataset.address, bytes));
            root.add(LinkMessage.create(dataset.name, end));
            end = put(channel, end, new ObjectHeaderV2(end, header).toBuffer());
        }
        long size = put(channel, end, new ObjectHeaderV2(end, root).toBuffer());
        // The base address, no extension, the end of the file, and the root group.
        BufferBuilder superblock = new BufferBuilder().writeBytes(HexFormat.of().parseHex(SUPERBLOCK_START));
        List.of(0L, Constants.UNDEFINED_ADDRESS, size, end).forEach(superblock::writeLong);
        put(channel, 0, superblock.appendChecksum().build());
    }

    /** Returns where the bytes end. */
    private static long put(FileChannel channel, long position, ByteBuffer bytes) throws IOException {
        long at = position;
        while (bytes.hasRemaining()) {
            at += channel.write(bytes, at);
        }
        return at;
    }
}
