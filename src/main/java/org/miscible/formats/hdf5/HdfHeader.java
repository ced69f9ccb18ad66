package org.miscible.formats.hdf5;

import io.jhdf.Utils;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.Message;
import io.jhdf.object.message.ObjectHeaderContinuationMessage;
import io.jhdf.object.message.SharedMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * The messages of an object's header. Its checksums are checked first, and jHDF parses a message only when it is needed, so that
 * damage is told from what jHDF does not know, and one such message does not spoil the others.
 */
final class HdfHeader {
    private static final int SHARED = 2;

    private record Raw(int type, int flags, ByteBuffer data) {}

    private final HdfSource source;
    private final List<Raw> messages = new ArrayList<>();

    /** Version 1 has no checksums, and a longer prefix for each message. */
    private final boolean old;

    private final int prefixBytes;

    HdfHeader(HdfSource source, long address) {
        this.source = source;
        ByteBuffer start = source.bytes(address, 6);
        old = start.get(0) == 1;
        int flags = start.get(5);
        boolean ordered = (flags & 4) != 0;
        prefixBytes = old ? 8 : ordered ? 6 : 4;
        if (old) {
            int length = source.bytes(address + 8, 4).getInt();
            split(source.bytes(address + 16, Integer.toUnsignedLong(length)));
        } else {
            // Times and limits for attributes are optional. The length of the messages follows them.
            int before = 6 + ((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0);
            int width = 1 << (flags & 3);
            ByteBuffer stated = source.bytes(address + before, width);
            long length = width == Long.BYTES ? stated.getLong() : Utils.readBytesAsUnsignedLong(stated, width);
            source.requireWithin(address, length);
            split(source.checked(address, before + width + length, "OHDR").position(before + width));
        }
        // The list grows as continuations are read.
        for (int k = 0; k < messages.size(); k++) {
            if (messages.get(k).type == ObjectHeaderContinuationMessage.MESSAGE_TYPE) {
                ObjectHeaderContinuationMessage more = (ObjectHeaderContinuationMessage) parse(messages.get(k));
                long at = more.getOffset();
                long length = more.getLength();
                split(old ? source.bytes(at, length) : source.checked(at, length - Integer.BYTES, "OCHK"));
            }
        }
    }

    private void split(ByteBuffer block) {
        while (block.remaining() >= prefixBytes) {
            int start = block.position();
            int type = Utils.readBytesAsUnsignedInt(block, old ? 2 : 1);
            int length = Short.toUnsignedInt(block.getShort());
            Raw message = new Raw(type, block.get(), block.slice(start + prefixBytes, length));
            if (type != 0) {
                messages.add(message);
            }
            block.position(start + prefixBytes + length);
        }
    }

    boolean has(int type) {
        return messages.stream().anyMatch(message -> message.type == type);
    }

    /** The bytes of each message of a type. */
    List<ByteBuffer> bytes(int type) {
        return messages.stream()
                .filter(message -> message.type == type)
                .map(message -> own(message).slice().order(ByteOrder.LITTLE_ENDIAN))
                .toList();
    }

    <T extends Message> List<T> all(int type, Class<T> kind) {
        return messages.stream()
                .filter(message -> message.type == type)
                .map(message -> kind.cast(parse(message)))
                .toList();
    }

    <T extends Message> T one(int type, Class<T> kind) {
        List<T> all = all(type, kind);
        if (all.size() != 1) {
            throw HdfFault.malformed("a dataset has " + all.size() + " messages of type " + type);
        }
        return all.get(0);
    }

    /** A named type stands in a header of its own. */
    private ByteBuffer own(Raw message) {
        if ((message.flags & SHARED) == 0) {
            return message.data;
        }
        long address = new SharedMessage(message.data.slice().order(ByteOrder.LITTLE_ENDIAN), source.getSuperblock())
                .getObjectHeaderAddress();
        return new HdfHeader(source, address).bytes(message.type).get(0);
    }

    private Message parse(Raw message) {
        ByteBuffer data = own(message).slice();
        ByteBuffer framed = ByteBuffer.allocate(4 + data.remaining()).order(ByteOrder.LITTLE_ENDIAN);
        framed.put((byte) message.type).putShort((short) data.remaining());
        framed.put((byte) 0).put(data);
        if (message.type == DataTypeMessage.MESSAGE_TYPE) {
            lowerTypeVersion(framed, 4);
        }
        // Version 5 only widens the sizes of chunks in their index, whose entries state their own width.
        if (message.type == DataLayoutMessage.MESSAGE_TYPE && framed.get(4) == 5) {
            framed.put(4, (byte) 4);
        }
        return Message.readObjectHeaderV2Message(framed.flip(), source, false);
    }

    /** jHDF knows types up to version 3. An enumeration, such as a boolean, is stored alike in versions 4 and 5. */
    static void lowerTypeVersion(ByteBuffer bytes, int at) {
        if (bytes.get(at) == 0x48 || bytes.get(at) == 0x58) {
            bytes.put(at, (byte) 0x38);
        }
    }
}
