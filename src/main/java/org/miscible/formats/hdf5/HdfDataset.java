package org.miscible.formats.hdf5;

import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.CompactDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.FillValueOldMessage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.miscible.parallel.Ranks;
import org.miscible.parallel.Sizes;
import org.miscible.parallel.Slab;

/** An array of numbers, of any size that a Java array can have. */
public final class HdfDataset {
    private static final int EXTERNAL_FILES = 7;
    private static final int BUFFER_BYTES = 1 << 18;

    /** {@code unwritten} counts the values that the file leaves to its fill value. */
    public record Content(double[] values, long unwritten) {}

    private final HdfSource source;
    private final HdfHeader header;
    private final DataSpace space;

    HdfDataset(HdfSource source, HdfHeader header) {
        this.source = source;
        this.header = header;
        space = header.one(DataSpaceMessage.MESSAGE_TYPE, DataSpaceMessage.class)
                .getDataSpace();
        if (Arrays.stream(space.getDimensionsAsLong()).anyMatch(length -> length < 0)) {
            throw HdfFault.malformed("a dataset has a negative length");
        }
    }

    public long[] shape() {
        boolean nothing = space.getType() == 2;
        return nothing ? new long[1] : space.getDimensionsAsLong();
    }

    /** As a double, since the product of a damaged shape may be of any size. */
    public double count() {
        return Arrays.stream(shape()).asDoubleStream().reduce(1, (a, b) -> a * b);
    }

    public NumberType type() {
        return HdfFault.guard(() -> NumberType.of(
                header.one(DataTypeMessage.MESSAGE_TYPE, DataTypeMessage.class).getDataType()));
    }

    /** The value that its writer chose for what was never written. */
    public OptionalDouble fillValue() {
        return HdfFault.guard(() -> Stream.concat(
                        header.all(FillValueMessage.MESSAGE_TYPE, FillValueMessage.class).stream()
                                .filter(FillValueMessage::isFillValueDefined)
                                .map(FillValueMessage::getFillValue),
                        header.all(FillValueOldMessage.MESSAGE_TYPE, FillValueOldMessage.class).stream()
                                .map(FillValueOldMessage::getFillValue))
                .filter(ByteBuffer::hasRemaining)
                .mapToDouble(bytes -> {
                    double[] value = new double[1];
                    type().decode(bytes, value, 0, 1);
                    return value[0];
                })
                .findFirst());
    }

    /** With the last axis fastest. Chunks can stand for any count of values, so check {@link #count} first. */
    public Content read() {
        return read(0, length());
    }

    /** This rank's part of the same. */
    public Slab readSlab(Ranks ranks) {
        int[] starts = Slab.starts(ranks, new long[] {length()});
        int first = starts[ranks.rank()];
        return new Slab(shape(), first, read(first, starts[ranks.rank() + 1] - first).values);
    }

    private int length() {
        if (count() > Sizes.LONGEST) {
            throw HdfFault.unsupported("an array of more than " + Sizes.LONGEST + " values");
        }
        return (int) count();
    }

    private Content read(int first, int count) {
        return HdfFault.guard(() -> {
            if (header.has(EXTERNAL_FILES)) {
                throw HdfFault.unsupported("values in another file");
            }
            NumberType type = type();

            DataLayoutMessage layout = header.one(DataLayoutMessage.MESSAGE_TYPE, DataLayoutMessage.class);
            if (layout instanceof CompactDataLayoutMessage compact) {
                ByteBuffer bytes = compact.getDataBuffer().slice();
                requireSize(bytes.remaining());
                double[] values = new double[count];
                type.decode(bytes.position(first * type.bytes()), values, 0, count);
                return new Content(values, 0);
            }
            if (layout instanceof ContiguousDataLayoutMessage block && source.isDefined(block.getAddress())) {
                return new Content(readBlock(block, type, first, count), 0);
            }
            double[] values = new double[count];
            Arrays.fill(values, fillValue().orElse(0));
            boolean chunked = count > 0 && !(layout instanceof ContiguousDataLayoutMessage);
            return new Content(
                    values, count - (chunked ? new Chunks(source, header, space, type).readInto(values, first) : 0));
        });
    }

    private void requireSize(long stored) {
        if (stored != (long) length() * type().bytes()) {
            throw HdfFault.malformed("the shape of a dataset does not match its " + stored + " bytes");
        }
    }

    private double[] readBlock(ContiguousDataLayoutMessage block, NumberType type, int first, int count) {
        long length = (long) length() * type.bytes();
        // The oldest layouts state no size.
        requireSize(block.getSize() < 0 ? length : block.getSize());
        source.requireWithin(block.getAddress(), length);
        double[] values = new double[count];
        ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(length, BUFFER_BYTES));
        for (int from = 0, part; from < count; from += part) {
            part = Math.min(count - from, buffer.capacity() / type.bytes());
            long at = block.getAddress() + (long) (first + from) * type.bytes();
            source.read(at, buffer.clear().limit(part * type.bytes()));
            type.decode(buffer.flip(), values, from, part);
        }
        return values;
    }
}
