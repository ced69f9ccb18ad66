package org.miscible.formats.array;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.miscible.formats.field.Axis;
import org.miscible.formats.field.FieldData.Label;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.field.Listing;
import org.miscible.formats.hdf5.NumberType;
import org.miscible.formats.text.Numbers;

/** NumPy's .npy files, versions 1 to 3, of floats, integers or booleans. They are streamed, so they may be of any size. */
public final class NpyFile {
    private static final String MAGIC = "\u0093NUMPY";
    private static final int BUFFER_BYTES = 1 << 16;
    private static final Pattern TYPE =
            Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=])(f[248]|[iu][1248]|b1)['\"]");
    private static final Pattern SHAPE =
            Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(((?:\\s*\\d{1,18}L?\\s*(?:,|(?=\\)))){0,8})\\s*\\)");
    private static final Pattern FORTRAN = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");

    private NpyFile() {}

    public static Optional<Listing> read(FieldRequest request, String start) throws IOException {
        if (!start.startsWith(MAGIC)) {
            return Optional.empty();
        }
        try (DataInputStream in = new DataInputStream(Files.newInputStream(request.file()))) {
            return Optional.of(read(request, in, Files.size(request.file())));
        } catch (EOFException e) {
            throw request.error(" is truncated. Write or copy it again.");
        }
    }

    private static Listing read(FieldRequest request, DataInputStream in, long size) throws IOException {
        String file = request.file().toString();
        boolean first = (in.readLong() >> Byte.SIZE & 0xff) == 1;
        long length = first
                ? Short.toUnsignedInt(Short.reverseBytes(in.readShort()))
                : Integer.toUnsignedLong(Integer.reverseBytes(in.readInt()));
        long left = size - (first ? 10 : 12) - length;
        if (left < 0 || length > Integer.MAX_VALUE) {
            throw new EOFException();
        }
        String header = new String(in.readNBytes((int) length), StandardCharsets.ISO_8859_1);
        Matcher code = TYPE.matcher(header);
        Matcher dimensions = SHAPE.matcher(header);
        Matcher fortran = FORTRAN.matcher(header);
        if (!code.find() || !dimensions.find() || !fortran.find()) {
            throw request.error(" does not hold a plain array of numbers: its header is "
                    + Numbers.quote(header.strip()) + ". Save it with astype(float).");
        }
        if (request.name() != null) {
            throw request.error(" holds one array, which has no name. Leave out name.");
        }
        long[] shape = Pattern.compile("\\d+")
                .matcher(dimensions.group(1))
                .results()
                .mapToLong(found -> Long.parseLong(found.group()))
                .toArray();
        ArrayShape layout = new ArrayShape(request, file, shape);
        NumberType type = type(code.group(1), code.group(2));
        left -= (long) layout.count * type.bytes();
        if (left < 0) {
            throw request.error(" is truncated: it has too few bytes for its " + layout.count + " values.");
        }
        if (left > 0) {
            request.warn(" has " + left + " bytes after its array, which are not read. Save one array in a file.");
        }
        double[] stored = values(in, type, layout.count);
        double[] values = fortran.group(1).equals("True") ? lastAxisFastest(stored, shape) : stored;
        List<List<Axis>> positions = List.of(layout.statedAxes());
        return new Listing(values, n -> file, new BitSet(), Label.of(""), layout.sequence(), positions);
    }

    private static double[] lastAxisFastest(double[] values, long[] shape) {
        IntUnaryOperator source = ArrayShape.transposition(ArrayShape.reversed(shape));
        return IntStream.range(0, values.length)
                .mapToDouble(k -> values[source.applyAsInt(k)])
                .toArray();
    }

    private static NumberType type(String order, String code) {
        NumberType.Kind kind = switch (code.charAt(0)) {
            case 'f' -> NumberType.Kind.FLOAT;
            case 'i' -> NumberType.Kind.SIGNED;
            default -> NumberType.Kind.UNSIGNED;
        };
        return new NumberType(
                kind, code.charAt(1) - '0', order.equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    private static double[] values(DataInputStream in, NumberType type, int count) throws IOException {
        double[] values = new double[count];
        byte[] buffer = new byte[(int) Math.min(BUFFER_BYTES, (long) count * type.bytes())];
        for (int from = 0, part; from < count; from += part) {
            part = Math.min(count - from, buffer.length / type.bytes());
            in.readFully(buffer, 0, part * type.bytes());
            type.decode(ByteBuffer.wrap(buffer), values, from, part);
        }
        return values;
    }

    /** Writes a file of float64 with {@code columns} values in each row, or flat if that is 1. */
    public static void write(double[] values, int columns, OutputStream out) throws IOException {
        String shape = values.length / columns + "," + (columns > 1 ? " " + columns : "");
        String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }";
        // Version 1.0, and the 118 bytes that follow.
        String text = MAGIC + "\1\0\166\0" + header + " ".repeat(117 - header.length()) + "\n";
        out.write(text.getBytes(StandardCharsets.ISO_8859_1));
        ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int from = 0, part; from < values.length; from += part) {
            part = Math.min(values.length - from, BUFFER_BYTES / Double.BYTES);
            buffer.asDoubleBuffer().put(values, from, part);
            out.write(buffer.array(), 0, part * Double.BYTES);
        }
    }
}
