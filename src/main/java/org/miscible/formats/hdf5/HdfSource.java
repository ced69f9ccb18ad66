package org.miscible.formats.hdf5;

import io.jhdf.Constants;
import io.jhdf.Superblock;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.storage.HdfBackingStorage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * An open HDF5 file. Every length is checked against the file before it is allocated, and the bytes read of its structure
 * are limited, so that neither a damaged length nor a loop can exhaust time or memory. Not for two threads at once.
 */
public final class HdfSource implements HdfBackingStorage, AutoCloseable {
    private static final long SIGNATURE = 0x0a1a0a0d46444889L;
    private static final int SMALLEST_USER_BLOCK = 512;

    /** Of a superblock from version 2 on: the byte whose lowest bit says that a writer has the file open. */
    private static final int FLAGS_AT = 11;

    /** Parts of the structure are read more than once, but not this often. */
    private static final int MOST_PASSES = 8;

    private static final int SPARE_BYTES = 1 << 18;

    private final FileChannel channel;
    private final long size;
    private final long base;
    private final Superblock superblock;
    private long allowance;

    private HdfSource(FileChannel channel) throws IOException {
        this.channel = channel;
        size = channel.size();
        allowance = MOST_PASSES * size + SPARE_BYTES;
        base = superblockAt(channel);
        if (base < 0) {
            throw HdfFault.damaged("it is truncated, or does not start as an HDF5 file does");
        }
        superblock = readSuperblock(channel, base);
        long stated = superblock.getEndOfFileAddress() - superblock.getBaseAddressByte() + base;
        if (stated > size) {
            throw HdfFault.damaged("it is truncated: it has " + size + " of its " + stated + " bytes");
        }
        if (superblock.getVersionOfSuperblock() == 3 && (bytes(FLAGS_AT, 1).get() & 1) != 0) {
            throw new HdfFault(HdfFault.Kind.MALFORMED, "the program that writes it has not closed it");
        }
    }

    /** This and all later reading fail with {@link HdfFault}, or if the disk does, with {@link UncheckedIOException}. */
    public static HdfSource open(Path file) throws IOException {
        FileChannel channel = FileChannel.open(file);
        try {
            return new HdfSource(channel);
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    /** False also if the file cannot be read. */
    public static boolean recognises(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (FileChannel channel = FileChannel.open(file)) {
            return superblockAt(channel) >= 0;
        } catch (IOException e) {
            return false;
        }
    }

    /** At 0, or after a user block of 512 bytes or a higher power of two; -1 if there is none. */
    private static long superblockAt(FileChannel channel) throws IOException {
        for (long at = 0; at == 0 || at < channel.size(); at = Math.max(SMALLEST_USER_BLOCK, 2 * at)) {
            ByteBuffer start = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            channel.read(start, at);
            if (start.getLong(0) == SIGNATURE) {
                return at;
            }
        }
        return -1;
    }

    private static Superblock readSuperblock(FileChannel channel, long at) throws IOException {
        ByteBuffer start = ByteBuffer.allocate(48).order(ByteOrder.LITTLE_ENDIAN);
        channel.read(start, at);
        if (start.hasRemaining()) {
            throw HdfFault.damaged("it is truncated");
        }
        // Versions 0 and 1 have a zero where later ones have the size of an address, and have no checksum.
        int version = start.get(8);
        int addressBytes = start.get(9);
        if ((version != 0 && version != 1) || addressBytes != 0) {
            requireChecksum(start.flip().limit(addressBytes == 4 ? 32 : 48), "its superblock");
        }
        return HdfFault.guard(() -> Superblock.readSuperblock(channel, at));
    }

    public HdfObject root() {
        if (superblock instanceof Superblock.SuperblockV2V3 newer) {
            return new HdfObject(this, newer.getRootGroupObjectHeaderAddress());
        }
        long entry = ((Superblock.SuperblockV0V1) superblock).getRootGroupSymbolTableAddress() - base;
        return HdfFault.guard(() -> new HdfObject(this, new SymbolTableEntry(this, entry).getObjectHeaderAddress()));
    }

    void requireWithin(long address, long length) {
        if (address < 0 || length < 0 || length > size - base - address) {
            throw HdfFault.damaged("it is truncated or altered: a part lies beyond its end");
        }
    }

    /** Fills the rest of a buffer. */
    void read(long address, ByteBuffer buffer) {
        requireWithin(address, buffer.remaining());
        try {
            for (long at = base + address; buffer.hasRemaining(); ) {
                int read = channel.read(buffer, at);
                if (read < 0) {
                    throw new IOException("the file shrank while it was read");
                }
                at += read;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    ByteBuffer bytes(long address, long length) {
        requireWithin(address, length);
        allowance -= length + 1;
        if (allowance < 0) {
            throw HdfFault.malformed("it refers to itself");
        }
        ByteBuffer buffer = ByteBuffer.allocate(Math.toIntExact(length)).order(ByteOrder.LITTLE_ENDIAN);
        read(address, buffer);
        return buffer.flip();
    }

    /** A part of the structure that starts with a signature, or with none if that is empty, and is followed by its checksum. */
    ByteBuffer checked(long address, long length, String signature) {
        ByteBuffer block = bytes(address, length + Integer.BYTES);
        requireChecksum(block, "a part of its structure");
        if (!block.slice(0, signature.length()).equals(StandardCharsets.US_ASCII.encode(signature))) {
            throw HdfFault.malformed(signature + " is missing");
        }
        return block.position(signature.length()).limit((int) length);
    }

    private static void requireChecksum(ByteBuffer block, String part) {
        int length = block.limit() - Integer.BYTES;
        if (ChecksumUtils.checksum(block.slice(0, length)) != block.getInt(length)) {
            throw HdfFault.failsChecksum(part);
        }
    }

    /** The next address in a buffer. All ones means that there is none. */
    long address(ByteBuffer buffer) {
        long address = Utils.readBytesAsUnsignedLong(buffer, getSizeOfOffsets());
        return isDefined(address) ? address : Constants.UNDEFINED_ADDRESS;
    }

    boolean isDefined(long address) {
        return address != Constants.UNDEFINED_ADDRESS
                && address != -1L >>> (Long.SIZE - Byte.SIZE * getSizeOfOffsets());
    }

    @Override
    public ByteBuffer readBufferFromAddress(long address, int length) {
        return bytes(address, length);
    }

    @Override
    public ByteBuffer map(long address, long length) {
        return bytes(address, length);
    }

    @Override
    public ByteBuffer mapNoOffset(long address, long length) {
        return bytes(address - base, length);
    }

    @Override
    public long getUserBlockSize() {
        return base;
    }

    @Override
    public Superblock getSuperblock() {
        return superblock;
    }

    @Override
    public FileChannel getFileChannel() {
        return channel;
    }

    @Override
    public int getSizeOfOffsets() {
        return superblock.getSizeOfOffsets();
    }

    @Override
    public int getSizeOfLengths() {
        return superblock.getSizeOfLengths();
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public boolean inMemory() {
        return false;
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
