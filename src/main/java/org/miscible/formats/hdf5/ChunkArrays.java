package org.miscible.formats.hdf5;

import io.jhdf.Utils;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.indexing.ChunkImpl;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.LongFunction;

/** The fixed and extensible arrays that index chunks: HDF5 File Format Specification 3.0, sections VII.C and VII.D. */
final class ChunkArrays {

    private static final int CHECKSUM_BYTES = 4;

    private final HdfSource source;
    private final int chunkBytes;
    private final LongFunction<long[]> cornerOf;
    private final Consumer<Chunk> visitor;
    private final int addressBytes;

    /** Each block starts with its signature, a version, a client and the header's address. */
    private final int prefixBytes;

    private boolean filtered;
    private int entryBytes;
    private long pageEntries;

    ChunkArrays(HdfSource source, int chunkBytes, LongFunction<long[]> cornerOf, Consumer<Chunk> visitor) {
        this.cornerOf = cornerOf;
        this.source = source;
        this.chunkBytes = chunkBytes;
        this.visitor = visitor;
        addressBytes = source.getSizeOfOffsets();
        prefixBytes = 6 + addressBytes;
    }

    private ByteBuffer header(long address, int length, String signature) {
        ByteBuffer header = source.checked(address, length, signature);
        if (header.get() != 0) {
            throw HdfFault.unsupported("a newer index of chunks");
        }
        filtered = header.get() == 1;
        entryBytes = header.get();
        if (filtered ? entryBytes <= addressBytes + Integer.BYTES : entryBytes != addressBytes) {
            throw HdfFault.malformed("the index of chunks has entries of " + entryBytes + " bytes");
        }
        return header;
    }

    private ByteBuffer body(long address, int prefix, long length, String signature) {
        return source.checked(address, prefix + length, signature).position(prefix);
    }

    void visitFixed(long address) {
        ByteBuffer header = header(address, 8 + source.getSizeOfLengths() + addressBytes, "FAHD");
        pageEntries = 1L << header.get();
        long count = Utils.readBytesAsUnsignedLong(header, source.getSizeOfLengths());
        long block = source.address(header);
        if (!source.isDefined(block)) {
            return;
        }
        if (count <= pageEntries) {
            visitEntries(body(block, prefixBytes, count * entryBytes, "FADB"), 0, count);
        } else {
            ByteBuffer bitmap =
                    body(block, prefixBytes, bitmapBytes(count), "FADB").slice();
            visitPages(block + prefixBytes + bitmapBytes(count) + CHECKSUM_BYTES, bitmap, 0, 0, count);
        }
    }

    /**
     * The index block holds a few entries. The rest lie in data blocks, in groups that double by turns their count of blocks
     * and their length. The index block points to the first groups' blocks, and to a secondary block for each later group.
     */
    void visitExtensible(long address) {
        ByteBuffer header = header(address, 12 + 6 * source.getSizeOfLengths() + addressBytes, "EAHD");
        int numberBits = header.get();
        int ownEntries = header.get();
        int shortestBlock = header.get();
        int fewestPointers = header.get();
        pageEntries = 1L << header.get();
        long indexBlock = source.address(header.position(header.position() + 6 * source.getSizeOfLengths()));
        if (!source.isDefined(indexBlock)) {
            return;
        }
        int groups = 1 + numberBits - Integer.numberOfTrailingZeros(shortestBlock);
        int directGroups = 2 * Integer.numberOfTrailingZeros(fewestPointers);
        long pointers = 2L * (fewestPointers - 1) + groups - directGroups;
        ByteBuffer index =
                body(indexBlock, prefixBytes, (long) ownEntries * entryBytes + pointers * addressBytes, "EAIB");
        visitEntries(index, 0, ownEntries);
        int blockPrefix = prefixBytes + (numberBits + 7) / 8;
        long first = ownEntries;
        for (int group = 0; group < groups; group++) {
            long blocks = 1L << (group / 2);
            long entries = (long) shortestBlock << ((group + 1) / 2);
            if (group < directGroups) {
                visitBlocks(index, ByteBuffer.allocate(0), blockPrefix, first, blocks, entries);
            } else {
                long secondary = source.address(index);
                if (source.isDefined(secondary)) {
                    long bitmap = entries > pageEntries ? blocks * bitmapBytes(entries) : 0;
                    ByteBuffer block = source.checked(secondary, blockPrefix + bitmap + blocks * addressBytes, "EASB");
                    ByteBuffer written = block.slice(blockPrefix, (int) bitmap);
                    block.position(blockPrefix + (int) bitmap);
                    visitBlocks(block, written, blockPrefix, first, blocks, entries);
                }
            }
            first += blocks * entries;
        }
    }

    private void visitBlocks(
            ByteBuffer pointers, ByteBuffer bitmap, int prefix, long first, long blocks, long entries) {
        for (long k = 0; k < blocks; k++) {
            long block = source.address(pointers);
            long number = first + k * entries;
            if (source.isDefined(block) && entries > pageEntries) {
                visitPages(block + prefix + CHECKSUM_BYTES, bitmap, k * (entries / pageEntries), number, entries);
            } else if (source.isDefined(block)) {
                visitEntries(body(block, prefix, entries * entryBytes, "EADB"), number, entries);
            }
        }
    }

    private long bitmapBytes(long entries) {
        return ((entries + pageEntries - 1) / pageEntries + 7) / 8;
    }

    /** The bitmap marks the pages that were written, from the highest bit of each byte. */
    private void visitPages(long address, ByteBuffer bitmap, long firstBit, long first, long count) {
        for (long page = 0; page * pageEntries < count; page++) {
            long bit = firstBit + page;
            if ((bitmap.get((int) (bit / 8)) & (0x80 >> (bit % 8))) != 0) {
                long entries = Math.min(pageEntries, count - page * pageEntries);
                long start = address + page * (pageEntries * entryBytes + CHECKSUM_BYTES);
                visitEntries(source.checked(start, entries * entryBytes, ""), first + page * pageEntries, entries);
            }
        }
    }

    private void visitEntries(ByteBuffer entries, long first, long count) {
        for (long k = 0; k < count; k++) {
            long address = source.address(entries);
            long size = filtered
                    ? Utils.readBytesAsUnsignedLong(entries, entryBytes - addressBytes - Integer.BYTES)
                    : chunkBytes;
            // The filters that were not applied to this chunk.
            BitSet skipped = BitSet.valueOf(new long[] {filtered ? Integer.toUnsignedLong(entries.getInt()) : 0});
            if (source.isDefined(address)) {
                visitor.accept(new ChunkImpl(address, Math.toIntExact(size), cornerOf.apply(first + k), skipped));
            }
        }
    }
}
