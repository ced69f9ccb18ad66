package org.miscible.formats.gis;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;

/** An ESRI shapefile: shapes in .shp, their index in .shx, and their attributes in a dBASE table, .dbf. */
final class Shapefile {
    static final String MAGIC = "\0\0'\n";

    private static final int HEADER = 100;

    /** A row of the table. */
    private record Row(boolean deleted, Map<String, String> attributes) {}

    private Shapefile() {}

    static List<Feature> read(Path file, byte[] bytes) {
        try {
            int[] starts = beside(file, "shx").map(Shapefile::indexed).orElseGet(() -> inSequence(bytes));
            Optional<Path> table = beside(file, "dbf");
            List<Row> rows = table.map(Shapefile::rows).orElse(List.of());
            if (table.isPresent() && rows.size() != starts.length) {
                throw new InputException(file + " has " + starts.length + " shapes, but " + table.get() + " has "
                        + rows.size() + " rows. Export the layer again.");
            }
            List<Feature> features = new ArrayList<>();
            for (int k = 0; k < starts.length; k++) {
                Row row = table.isPresent() ? rows.get(k) : new Row(false, Map.of());
                if (!row.deleted) {
                    int length = Math.multiplyExact(2, ByteBuffer.wrap(bytes).getInt(starts[k] + 4));
                    ByteBuffer shape = ByteBuffer.wrap(bytes).slice(starts[k] + 8, length);
                    features.add(feature(file, shape.order(ByteOrder.LITTLE_ENDIAN), row.attributes));
                }
            }
            return features;
        } catch (IndexOutOfBoundsException | ArithmeticException e) {
            throw damaged(file);
        }
    }

    private static InputException damaged(Path file) {
        return new InputException(file + " is damaged or cut short. Export the layer again.");
    }

    /** The file of the same name with another extension. */
    static Optional<Path> beside(Path file, String extension) {
        String stem = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
        return Stream.of(extension, extension.toUpperCase(Locale.ROOT))
                .map(ending -> file.resolveSibling(stem + "." + ending))
                .filter(Files::isRegularFile)
                .findFirst();
    }

    /** An edited file may still hold old shapes, which its index passes over. Offsets count words of two bytes. */
    private static int[] indexed(Path file) {
        ByteBuffer index = ByteBuffer.wrap(TextFile.bytes(file));
        if (index.limit() < HEADER || 2L * index.getInt(24) > index.limit()) {
            throw damaged(file);
        }
        return IntStream.range(0, (2 * index.getInt(24) - HEADER) / 8)
                .map(k -> Math.multiplyExact(2, index.getInt(HEADER + 8 * k)))
                .toArray();
    }

    private static int[] inSequence(byte[] bytes) {
        ByteBuffer all = ByteBuffer.wrap(bytes);
        IntStream.Builder starts = IntStream.builder();
        for (long at = HEADER; at < 2L * all.getInt(24); ) {
            starts.add(Math.toIntExact(at));
            at += 8 + 2 * Integer.toUnsignedLong(all.getInt((int) at + 4));
        }
        return starts.build().toArray();
    }

    /** The types with heights (Z) and measures (M) are 10 and 20 higher, and begin as the plain ones do. */
    private static Feature feature(Path file, ByteBuffer shape, Map<String, String> attributes) {
        int type = shape.getInt(0);
        return switch (type) {
            case 0 -> new Feature(attributes, List.of(), List.of(), 0);
            case 1, 11, 21 -> new Feature(attributes, List.of(), List.of(), 1);
            case 8, 18, 28 -> new Feature(attributes, List.of(), List.of(), shape.getInt(36));
            case 3, 13, 23 -> new Feature(attributes, List.of(), parts(file, shape), 0);
            case 5, 15, 25 -> new Feature(attributes, Area.nest(parts(file, shape)), List.of(), 0);
            case 31 -> throw new InputException(file + " holds 3D patches. Export them as polygons.");
            default -> throw damaged(file);
        };
    }

    private static List<double[]> parts(Path file, ByteBuffer shape) {
        int parts = shape.getInt(36);
        int points = shape.getInt(40);
        if (parts < 0 || points < 0 || 44 + 4L * parts + 16L * points > shape.limit()) {
            throw damaged(file);
        }
        List<double[]> paths = new ArrayList<>();
        for (int part = 0; part < parts; part++) {
            int from = shape.getInt(44 + 4 * part);
            int to = part + 1 < parts ? shape.getInt(48 + 4 * part) : points;
            if (from < 0 || to < from || to > points) {
                throw damaged(file);
            }
            double[] xy = new double[2 * (to - from)];
            for (int k = 0; k < xy.length; k++) {
                xy[k] = shape.getDouble(44 + 4 * parts + 16 * from + 8 * k);
                if (!Extent.isCoordinate(xy[k])) {
                    throw damaged(file);
                }
            }
            if (to > from) {
                paths.add(xy);
            }
        }
        return paths;
    }

    /** After 32 bytes of header, each column has 32 with its name and width. All values are text. */
    private static List<Row> rows(Path file) {
        byte[] bytes = TextFile.bytes(file);
        ByteBuffer table = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        Charset charset = charset(file);
        try {
            int first = table.getChar(8);
            int length = table.getChar(10);
            List<Row> rows = new ArrayList<>();
            for (int row = 0; row < table.getInt(4); row++) {
                int start = first + row * length;
                Map<String, String> attributes = new LinkedHashMap<>();
                int at = start + 1;
                for (int column = 32; column + 32 <= first && bytes[column] != '\r'; column += 32) {
                    int width = Byte.toUnsignedInt(bytes[column + 16]);
                    attributes.put(text(bytes, column, 11, charset), text(bytes, at, width, charset));
                    at += width;
                }
                if (at > start + length) {
                    throw damaged(file);
                }
                rows.add(new Row(bytes[start] == '*', attributes));
            }
            return rows;
        } catch (IndexOutOfBoundsException e) {
            throw damaged(file);
        }
    }

    /** The one that a .cpg file names, if Java has it. */
    private static @Nullable Charset charset(Path file) {
        String name = beside(file, "cpg").map(TextFile::read).orElse("").strip();
        try {
            return Charset.forName(name.replaceFirst("^8859-?", "ISO-8859-").replaceFirst("^(ANSI )?(?=\\d)", "cp"));
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    private static String text(byte[] bytes, int from, int width, @Nullable Charset charset) {
        int to = from;
        while (to < from + width && bytes[to] != 0) {
            to++;
        }
        return (charset == null ? TextFile.line(bytes, from, to) : new String(bytes, from, to - from, charset)).strip();
    }
}
