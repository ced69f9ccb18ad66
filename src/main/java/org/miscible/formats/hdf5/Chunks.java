package org.miscible.formats.hdf5;

import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.ChunkImpl;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.DataSpace;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Finds the chunks of a dataset, and copies each to its place. */
final class Chunks {
    private static final long UNLIMITED = -1;

    private final HdfSource source;
    private final DataLayoutMessage layout;
    private final NumberType type;
    private final ChunkFilters filters;
    private final long[] shape;
    private final long[] largestShape;
    private final int[] chunkShape;
    private final int chunkBytes;

    /** Whether chunks that reach beyond the dataset are stored without its filters. */
    private final boolean plainEdges;

    private final BitSet placed = new BitSet();
    private long written;

    /** The index in the dataset of the first value that is wanted. */
    private int first;

    Chunks(HdfSource source, HdfHeader header, DataSpace space, NumberType type) {
        this.source = source;
        this.type = type;
        layout = header.one(DataLayoutMessage.MESSAGE_TYPE, DataLayoutMessage.class);
        shape = space.getDimensionsAsLong();
        largestShape = space.getMaxSizes();
        // The newer message has the size of an element as one more length.
        int[] lengths = layout instanceof ChunkedDataLayoutMessage old
                ? IntStream.concat(Arrays.stream(old.getChunkDimensions()), IntStream.of(old.getSize()))
                        .toArray()
                : ((ChunkedDataLayoutMessageV4) layout).getChunkDimensions();
        if (lengths.length != shape.length + 1
                || lengths[shape.length] != type.bytes()
                || Arrays.stream(lengths).anyMatch(length -> length < 1)) {
            throw HdfFault.malformed("the chunks do not match their dataset");
        }
        chunkShape = Arrays.copyOf(lengths, shape.length);
        chunkBytes = Arrays.stream(lengths).reduce(1, Math::multiplyExact);
        filters = new ChunkFilters(header, chunkBytes);
        plainEdges = layout instanceof ChunkedDataLayoutMessageV4
                && (header.bytes(DataLayoutMessage.MESSAGE_TYPE).get(0).get(2) & 1) != 0;
    }

    /** Reads the values from an index on, and returns the count of them that chunks held. */
    long readInto(double[] values, int from) {
        first = from;
        Consumer<Chunk> copy = chunk -> copy(chunk, values);
        if (layout instanceof ChunkedDataLayoutMessage old && source.isDefined(old.getBTreeAddress())) {
            BTreeV1.createDataBTree(source, old.getBTreeAddress(), shape.length)
                    .getChunks()
                    .forEach(copy);
        } else if (layout instanceof ChunkedDataLayoutMessageV4 index && source.isDefined(index.getAddress())) {
            visit(index, copy);
        }
        return written;
    }

    private void visit(ChunkedDataLayoutMessageV4 index, Consumer<Chunk> visitor) {
        DatasetInfo info = new DatasetInfo(chunkBytes, shape, chunkShape);
        ChunkArrays arrays = new ChunkArrays(source, chunkBytes, this::corner, visitor);
        switch (index.getIndexingType()) {
            case ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX ->
                new SingleChunkIndex(index, info).getAllChunks().forEach(visitor);
            case ChunkedDataLayoutMessageV4.IMPLICIT_INDEX -> {
                long count = IntStream.range(0, shape.length)
                        .mapToLong(axis -> along(axis, largestShape))
                        .reduce(1, Math::multiplyExact);
                source.requireWithin(index.getAddress(), Math.multiplyExact(count, chunkBytes));
                for (long number = 0; number < count; number++) {
                    visitor.accept(new ChunkImpl(index.getAddress() + number * chunkBytes, chunkBytes, corner(number)));
                }
            }
            case ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX -> arrays.visitFixed(index.getAddress());
            case ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX -> arrays.visitExtensible(index.getAddress());
            default ->
                new BTreeIndex(source, index.getAddress(), info).getAllChunks().forEach(visitor);
        }
    }

    private long along(int axis, long[] lengths) {
        return (lengths[axis] - 1) / chunkShape[axis] + 1;
    }

    /** Arrays number the chunks of the largest shape that the dataset may grow to, and an unlimited axis is the slowest. */
    private long[] corner(long number) {
        long[] corner = new long[shape.length];
        long rest = number;
        int slowest = 0;
        for (int axis = 0; axis < shape.length; axis++) {
            slowest = largestShape[axis] == UNLIMITED ? axis : slowest;
        }
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            if (axis != slowest) {
                corner[axis] = rest % along(axis, largestShape) * chunkShape[axis];
                rest /= along(axis, largestShape);
            }
        }
        corner[slowest] = rest * chunkShape[slowest];
        return corner;
    }

    private void copy(Chunk chunk, double[] values) {
        long[] corner = chunk.getChunkOffset();
        int number = 0;
        for (int axis = 0; axis < shape.length; axis++) {
            if (corner[axis] < 0 || corner[axis] % chunkShape[axis] != 0) {
                throw HdfFault.malformed("a chunk is out of line");
            }
            if (corner[axis] >= shape[axis]) {
                // Room to grow may be allocated ahead, but only by the newer indexes.
                if (layout instanceof ChunkedDataLayoutMessage) {
                    throw HdfFault.malformed("a chunk lies outside its dataset");
                }
                return;
            }
            number = (int) (number * along(axis, shape) + corner[axis] / chunkShape[axis]);
        }
        if (placed.get(number)) {
            throw HdfFault.malformed("two chunks have one place");
        }
        placed.set(number);
        long row = Arrays.stream(shape, 1, shape.length).reduce(1, (a, b) -> a * b);
        if (corner[0] * row >= first + values.length || (corner[0] + chunkShape[0]) * row <= first) {
            return;
        }
        byte[] stored = source.bytes(chunk.getAddress(), chunk.getSize()).array();
        boolean plain = plainEdges
                && IntStream.range(0, shape.length).anyMatch(axis -> corner[axis] + chunkShape[axis] > shape[axis]);
        BitSet skipped = plain ? BitSet.valueOf(new long[] {-1}) : chunk.getFilterMask();
        copyRows(ByteBuffer.wrap(filters.decode(stored, skipped)), corner, 0, 0, 0, values);
    }

    /** {@code from} and {@code to} number the row, in the chunk and in the dataset, over the axes before this one. */
    private void copyRows(ByteBuffer chunk, long[] corner, int axis, int from, long to, double[] values) {
        int count = (int) Math.min(chunkShape[axis], shape[axis] - corner[axis]);
        int start = from * chunkShape[axis];
        long target = to * shape[axis] + corner[axis];
        if (axis == shape.length - 1) {
            int skipped = (int) Math.max(0, first - target);
            int wanted = (int) Math.min(count, first + values.length - target) - skipped;
            if (wanted > 0) {
                chunk.position((start + skipped) * type.bytes());
                type.decode(chunk, values, (int) target + skipped - first, wanted);
                written += wanted;
            }
            return;
        }
        for (int k = 0; k < count; k++) {
            copyRows(chunk, corner, axis + 1, start + k, target + k, values);
        }
    }
}
