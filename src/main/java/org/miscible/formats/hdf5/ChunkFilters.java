package org.miscible.formats.hdf5;

import io.jhdf.filter.BitShuffleFilter;
import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.filter.Lz4Filter;
import io.jhdf.filter.LzfFilter;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.zip.InflaterInputStream;

/** Undoes the compression and the other filters of a dataset's chunks. */
final class ChunkFilters {
    private static final int GZIP = 1;
    private static final int SHUFFLE = 2;
    private static final int FLETCHER32 = 3;
    private static final int LZF = 32000;
    private static final int LZ4 = 32004;
    private static final int BITSHUFFLE = 32008;
    private static final Map<Integer, String> OTHERS =
            Map.of(4, "szip", 5, "n-bit", 6, "scale-offset", 307, "bzip2", 32001, "Blosc", 32015, "Zstandard");

    /** Neither LZF nor LZ4 can compress further. */
    private static final int BEST_RATIO = 256;

    private final List<FilterInfo> filters;
    private final int chunkBytes;

    ChunkFilters(HdfHeader header, int chunkBytes) {
        this.chunkBytes = chunkBytes;
        filters = header.all(FilterPipelineMessage.MESSAGE_TYPE, FilterPipelineMessage.class).stream()
                .flatMap(pipeline -> pipeline.getFilters().stream())
                .toList();
    }

    byte[] decode(byte[] stored, BitSet skipped) {
        byte[] bytes = stored;
        for (int k = filters.size() - 1; k >= 0; k--) {
            bytes = skipped.get(k) ? bytes : undo(filters.get(k), bytes, skipped, k);
        }
        if (bytes.length != chunkBytes) {
            throw wrongLength();
        }
        return bytes;
    }

    private static HdfFault wrongLength() {
        return HdfFault.malformed("a chunk has the wrong length");
    }

    private byte[] undo(FilterInfo filter, byte[] bytes, BitSet skipped, int position) {
        // netCDF adds the checksum before it compresses.
        int unpacked = chunkBytes;
        for (int k = 0; k < position; k++) {
            unpacked += filters.get(k).getId() == FLETCHER32 && !skipped.get(k) ? Integer.BYTES : 0;
        }
        int[] settings = filter.getData();
        return switch (filter.getId()) {
            case GZIP -> inflate(bytes, unpacked);
            case SHUFFLE -> {
                if (settings[0] < 1 || settings[0] > Long.BYTES) {
                    throw HdfFault.malformed("the shuffle filter has the wrong size");
                }
                yield new ByteShuffleFilter().decode(bytes, settings);
            }
            case FLETCHER32 -> withoutChecksum(bytes);
            case LZF -> new LzfFilter().decode(bytes, new int[] {0, 0, requireLikely(unpacked, unpacked, bytes)});
            case LZ4 -> {
                checkBlocks(bytes, unpacked, unpacked);
                yield new Lz4Filter().decode(bytes, settings);
            }
            case BITSHUFFLE -> unshuffleBits(bytes, settings, unpacked);
            default ->
                throw HdfFault.unsupported(
                        "the " + OTHERS.getOrDefault(filter.getId(), "unknown") + " filter, number " + filter.getId());
        };
    }

    private static int requireLikely(long stated, int expected, byte[] packed) {
        if (stated != expected || expected > (long) BEST_RATIO * packed.length) {
            throw wrongLength();
        }
        return expected;
    }

    /** LZ4 data give their whole length and that of a block, then each packed block after its length. Returns a block's. */
    private static int checkBlocks(byte[] bytes, int unpacked, int inBlocks) {
        ByteBuffer stream = ByteBuffer.wrap(bytes);
        requireLikely(stream.getLong(), unpacked, bytes);
        int block = stream.getInt();
        if (block < 1) {
            throw wrongLength();
        }
        for (long done = 0; done < inBlocks; done += block) {
            int packed = stream.getInt();
            if (packed < 0 || packed > stream.remaining()) {
                throw wrongLength();
            }
            stream.position(stream.position() + packed);
        }
        return block;
    }

    /** The settings are two of version, the size of an element, the elements in a block, and the compression. */
    private static byte[] unshuffleBits(byte[] bytes, int[] given, int unpacked) {
        int[] settings = Arrays.copyOf(given, 5);
        int longestBlock = Math.max(unpacked, 1 << 16);
        if (settings[2] < 1 || settings[3] < 0 || (long) settings[2] * settings[3] > longestBlock) {
            throw HdfFault.malformed("the bitshuffle filter has the wrong size");
        }
        if (settings[4] == BitShuffleFilter.LZ4_COMPRESSION) {
            // Elements after the last group of eight are stored as they are.
            int inBlocks = unpacked - unpacked / settings[2] % 8 * settings[2];
            int block = checkBlocks(bytes, unpacked, inBlocks);
            if (block > longestBlock || inBlocks == 0 || (inBlocks > block && inBlocks % block != 0)) {
                throw HdfFault.unsupported("bitshuffle with a last block that is not full");
            }
        }
        return new BitShuffleFilter().decode(bytes, settings);
    }

    /** The stream grows its result as it goes, so a damaged length allocates nothing. */
    private static byte[] inflate(byte[] bytes, int unpacked) {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(bytes))) {
            byte[] result = in.readNBytes(unpacked);
            if (in.read() >= 0) {
                throw wrongLength();
            }
            return result;
        } catch (IOException e) {
            throw HdfFault.failsChecksum("a compressed chunk");
        }
    }

    /** Fletcher's two sums over big-endian words of 16 bits, modulo 65535. */
    private static byte[] withoutChecksum(byte[] bytes) {
        int length = bytes.length - Integer.BYTES;
        int sum = 0;
        int sumOfSums = 0;
        for (int at = 0; at < length; at += 2) {
            int low = at + 1 < length ? Byte.toUnsignedInt(bytes[at + 1]) : 0;
            sum = (sum + (Byte.toUnsignedInt(bytes[at]) << 8) + low) % 0xffff;
            sumOfSums = (sumOfSums + sum) % 0xffff;
        }
        int stored = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
        if ((stored & 0xffff) % 0xffff != sum || (stored >>> 16) % 0xffff != sumOfSums) {
            throw HdfFault.failsChecksum("a chunk");
        }
        return Arrays.copyOf(bytes, length);
    }
}
