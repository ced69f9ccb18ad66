package org.miscible.store.checkpoint;

import io.jhdf.BufferBuilder;
import io.jhdf.Constants;
import io.jhdf.JhdfInfo;
import io.jhdf.ObjectHeader.ObjectHeaderV2;
import io.jhdf.api.WritableAttributeImpl;
import io.jhdf.checksum.ChecksumUtils;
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
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.miscible.parallel.Slab;

/** All of an HDF5 file but its arrays' values. jHDF encodes it once, and the numbers in its attributes can then be changed. */
final class HdfHeaders {
    /** The attribute in which jHDF names itself. */
    static final String WRITER = "_jHDF";

    static final int SUPERBLOCK_BYTES = 48;

    /** Of a superblock: the signature, version 2, addresses and lengths of 8 bytes, and no flags. */
    private static final String SUPERBLOCK_START = "894844460d0a1a0a02080800";

    /** In an object header of version 2, each message follows its type, size and flags. */
    private static final int MESSAGE_PREFIX_BYTES = 4;

    private final long address;
    private final byte[] superblock;

    /** The datasets' headers, then from {@code root} that of the root group, which ends in its checksum. */
    private final ByteBuffer headers;

    private final int root;

    /** Where each attribute ends among the headers. Its value comes last. */
    private final Map<String, Integer> ends = new HashMap<>();

    HdfHeaders(long address, List<PlainHdf.Dataset> datasets, Map<String, Object> attributes) {
        this.address = address;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        List<Message> messages = writeMembers("", datasets, bytes);
        Map<String, Object> all = new LinkedHashMap<>();
        String system = JhdfInfo.OS + " - " + JhdfInfo.ARCH + " - " + JhdfInfo.BYTE_ORDER;
        all.put(WRITER, "jHDF - " + JhdfInfo.VERSION + " - " + system);
        all.putAll(attributes);
        int length = 0;
        for (Map.Entry<String, Object> attribute : all.entrySet()) {
            String name = attribute.getKey();
            Message message =
                    AttributeMessage.create(name, new WritableAttributeImpl(name, null, attribute.getValue()));
            messages.add(message);
            length += MESSAGE_PREFIX_BYTES + message.toBuffer().remaining();
            ends.put(name, length);
        }
        root = bytes.size();
        bytes.writeBytes(bytesOf(new ObjectHeaderV2(address + root, messages).toBuffer()));
        int first = bytes.size() - Integer.BYTES - length;
        ends.replaceAll((name, end) -> first + end);
        headers = ByteBuffer.wrap(bytes.toByteArray()).order(ByteOrder.nativeOrder());
        // The base address, no extension, the end of the file, and the root group.
        BufferBuilder start = new BufferBuilder().writeBytes(HexFormat.of().parseHex(SUPERBLOCK_START));
        List.of(0L, Constants.UNDEFINED_ADDRESS, address + bytes.size(), address + root)
                .forEach(start::writeLong);
        superblock = bytesOf(start.appendChecksum().build());
    }

    /** Writes the headers of all within a group, whose datasets' names start with its path. Returns the messages of its own. */
    private List<Message> writeMembers(String path, List<PlainHdf.Dataset> datasets, ByteArrayOutputStream bytes) {
        List<Message> messages = new ArrayList<>(
                List.of(GroupInfoMessage.createBasic(), LinkInfoMessage.createBasic(), AttributeInfoMessage.create()));
        Map<String, List<PlainHdf.Dataset>> members = new LinkedHashMap<>();
        for (PlainHdf.Dataset dataset : datasets) {
            members.computeIfAbsent(dataset.name().substring(path.length()).split("/", 2)[0], name -> new ArrayList<>())
                    .add(dataset);
        }
        members.forEach((name, within) -> {
            boolean isDataset = within.get(0).name().equals(path + name);
            List<Message> own = isDataset ? describe(within.get(0)) : writeMembers(path + name + "/", within, bytes);
            messages.add(LinkMessage.create(name, address + bytes.size()));
            bytes.writeBytes(bytesOf(new ObjectHeaderV2(address + bytes.size(), own).toBuffer()));
        });
        return messages;
    }

    private static List<Message> describe(PlainHdf.Dataset dataset) {
        int[] ones = new int[dataset.shape().length];
        Arrays.fill(ones, 1);
        DataSpace ofItsRank = DataSpace.fromObject(Array.newInstance(int.class, ones));
        long bytes = (long) dataset.width() * Slab.length(dataset.shape());
        return List.of(
                DataTypeMessage.create(DataType.fromObject(dataset.values())),
                DataSpaceMessage.create(DataSpace.modifyDimensions(ofItsRank, dataset.shape())),
                FillValueMessage.NO_FILL,
                ContiguousDataLayoutMessage.create(dataset.address(), bytes));
    }

    private static byte[] bytesOf(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        return bytes;
    }

    /** Gives an attribute another value of the same type. Text stays as it is. */
    void set(String name, Object value) {
        int end = Objects.requireNonNull(ends.get(name), name);
        if (value instanceof Double number) {
            headers.putDouble(end - Double.BYTES, number);
        } else if (value instanceof Long number) {
            headers.putLong(end - Long.BYTES, number);
        } else if (value instanceof Integer number) {
            headers.putInt(end - Integer.BYTES, number);
        }
    }

    void write(FileChannel channel) throws IOException {
        int end = headers.capacity() - Integer.BYTES;
        int checksum = ChecksumUtils.checksum(Arrays.copyOfRange(headers.array(), root, end));
        PageWriter.write(
                channel,
                address,
                ByteBuffer.wrap(headers.array()).order(ByteOrder.LITTLE_ENDIAN).putInt(end, checksum));
        PageWriter.write(channel, 0, ByteBuffer.wrap(superblock));
        // The zeros that fill up the values' last page may reach further.
        channel.truncate(address + headers.capacity());
    }
}
