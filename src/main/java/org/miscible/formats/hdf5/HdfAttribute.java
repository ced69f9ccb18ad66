package org.miscible.formats.hdf5;

import io.jhdf.GlobalHeap;
import io.jhdf.Utils;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import io.jhdf.object.message.AttributeMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The value of an attribute. */
public final class HdfAttribute {
    private final HdfSource source;
    private final ByteBuffer bytes;
    final String name;
    private @Nullable AttributeMessage message;

    /** A message has a version, flags, three sizes, from version 3 an encoding, and then the name and the type. */
    HdfAttribute(HdfSource source, ByteBuffer bytes) {
        this.source = source;
        this.bytes = bytes;
        int nameAt = bytes.get(0) == 3 ? 9 : 8;
        int length = Short.toUnsignedInt(bytes.getShort(2));
        name = Utils.readUntilNull(bytes.slice(nameAt, length));
        if (bytes.get(0) > 1 && (bytes.get(1) & 1) == 0) {
            HdfHeader.lowerTypeVersion(bytes, nameAt + length);
        }
    }

    private AttributeMessage message() {
        if (message == null) {
            message = HdfFault.guard(
                    () -> new AttributeMessage(bytes.slice().order(ByteOrder.LITTLE_ENDIAN), source, new BitSet()));
        }
        return message;
    }

    private ByteBuffer data() {
        return Objects.requireNonNullElse(message().getDataBuffer(), ByteBuffer.allocate(0))
                .order(ByteOrder.LITTLE_ENDIAN);
    }

    private boolean isText() {
        DataType type = message().getDataType();
        return type instanceof StringData || (type instanceof VariableLength list && list.isVariableLengthString());
    }

    /** A single value, in the Java type that matches the file's; for any other, a mark that equals nothing. */
    public Object scalar() {
        if (message().getDataSpace().getDimensionsAsLong().length > 0 || !data().hasRemaining()) {
            return this;
        }
        return HdfFault.guard(() -> DatasetReader.readDataset(message().getDataType(), data(), new int[0], source));
    }

    /** Numbers that were stored as text count too. */
    double[] numbers() {
        return HdfFault.guard(() -> {
            if (isText()) {
                return texts().stream()
                        .filter(text -> text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?"))
                        .mapToDouble(Double::parseDouble)
                        .toArray();
            }
            NumberType type = NumberType.of(message().getDataType());
            double[] numbers = new double[data().remaining() / type.bytes()];
            type.decode(data(), numbers, 0, numbers.length);
            return numbers;
        });
    }

    /** None if it holds no text. */
    public List<String> texts() {
        if (!isText()) {
            return List.of();
        }
        return HdfFault.guard(() -> elements().stream()
                .map(bytes -> StandardCharsets.UTF_8.decode(bytes).toString())
                .map(text -> text.split("\0", 2)[0].strip())
                .toList());
    }

    /** For each list of references, the address of its first object, or -1 if the list is empty. */
    public long[] firstReferences() {
        return HdfFault.guard(() -> elements().stream()
                .mapToLong(list -> list.hasRemaining() ? source.address(list.order(ByteOrder.LITTLE_ENDIAN)) : -1)
                .toArray());
    }

    /** An element of variable length is a count, the address of a heap, and an index into that. */
    private List<ByteBuffer> elements() {
        List<ByteBuffer> elements = new ArrayList<>();
        ByteBuffer data = data();
        int size = message().getDataType().getSize();
        for (int at = 0; at < data.limit(); at += size) {
            ByteBuffer element = data.slice(at, size).order(ByteOrder.LITTLE_ENDIAN);
            if (message().getDataType() instanceof VariableLength) {
                element = element.getInt() == 0
                        ? ByteBuffer.allocate(0)
                        : new GlobalHeap(source, source.address(element)).getObjectData(element.getInt());
            }
            elements.add(element);
        }
        return elements;
    }
}
