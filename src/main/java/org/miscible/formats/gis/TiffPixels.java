package org.miscible.formats.gis;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.zip.InflaterInputStream;
import mil.nga.tiff.FieldTagType;
import mil.nga.tiff.compression.LZWCompression;
import mil.nga.tiff.compression.PackbitsCompression;
import org.jspecify.annotations.Nullable;
import org.miscible.model.InputException;

/**
 * One band of a TIFF image, which is stored in blocks: strips or tiles. The library's own reader of pixels is not used, since it
 * undoes predictors wrongly in big-endian files, and hangs on a Deflate stream that is cut short.
 */
final class TiffPixels implements Raster.Pixels {
    private static final int PLAIN = 1;
    private static final int LZW = 5;
    private static final int PACKBITS = 32773;
    private static final List<Integer> DEFLATE = List.of(8, 32946);
    private static final int UNSIGNED = 1;
    private static final int FLOAT = 3;

    /** The library would print its own complaints of a damaged block. */
    private static final Logger LZW_LOG = Logger.getLogger(LZWCompression.class.getName());

    static {
        LZW_LOG.setLevel(Level.OFF);
    }

    private final GeoTiff tiff;
    private final int format;
    /** Of a number, in bytes. */
    private final int size;

    /** The numbers in a block for each pixel, and which of them is the band's. */
    private final int stride;

    private final int within;

    private final int width;
    private final int height;
    private final int across;
    private final int firstBlock;
    private final double[] offsets;
    private final double[] lengths;
    private final double unwritten;
    private final @Nullable ByteBuffer[] blocks;

    /** {@code unwritten} is the value in a block that a sparse file leaves out. */
    TiffPixels(GeoTiff tiff, int band, double unwritten) {
        this.tiff = tiff;
        this.unwritten = unwritten;
        int bits = tiff.integer(FieldTagType.BitsPerSample, 1);
        format = tiff.integer(FieldTagType.SampleFormat, UNSIGNED);
        if (format < UNSIGNED
                || format > FLOAT
                || !List.of(8, 16, 32, 64).contains(bits)
                || (format == FLOAT && bits < 32)
                || Arrays.stream(tiff.numbers(FieldTagType.BitsPerSample)).anyMatch(other -> other != bits)) {
            throw tiff.refusal("has " + (format > FLOAT ? "complex " : "") + bits + "-bit numbers", "-ot Float64");
        }
        size = bits / 8;
        boolean planes = tiff.integer(FieldTagType.PlanarConfiguration, 1) == 2;
        stride = planes ? 1 : tiff.integer(FieldTagType.SamplesPerPixel, 1);
        within = planes ? 0 : band;
        int columns = tiff.integer(FieldTagType.ImageWidth, 0);
        int rows = tiff.integer(FieldTagType.ImageLength, 0);
        boolean tiled = tiff.numbers(FieldTagType.TileOffsets).length > 0;
        width = tiled ? tiff.integer(FieldTagType.TileWidth, 0) : columns;
        height = tiled
                ? tiff.integer(FieldTagType.TileLength, 0)
                : Math.min(rows, tiff.integer(FieldTagType.RowsPerStrip, rows));
        offsets = tiff.numbers(tiled ? FieldTagType.TileOffsets : FieldTagType.StripOffsets);
        lengths = tiff.numbers(tiled ? FieldTagType.TileByteCounts : FieldTagType.StripByteCounts);
        across = (columns - 1) / width + 1;
        int count = Math.multiplyExact(across, (rows - 1) / height + 1);
        firstBlock = planes ? band * count : 0;
        if (Math.min(stride, Math.min(width, height)) < 1 || firstBlock + (long) count > offsets.length) {
            throw GeoTiff.damaged(tiff.file);
        }
        blocks = new ByteBuffer[count];
    }

    boolean isSinglePrecision() {
        return format == FLOAT && size == 4;
    }

    /** Unpacks the blocks that hold a window of columns and rows. */
    void unpack(int[] columns, int[] rows) {
        if (columns[0] == columns[1] || rows[0] == rows[1]) {
            return;
        }
        int rowBytes = Math.multiplyExact(width, stride * size);
        double needed = (double) (columns[1] - columns[0] + width) * (rows[1] - rows[0]) * stride * size;
        if (Math.max(needed, (double) rowBytes * height) > Runtime.getRuntime().maxMemory() / 3.0) {
            throw new InputException(tiff.file + " has more pixels over the mesh than fit in memory. Make it coarser,"
                    + " as with gdalwarp -tr.");
        }
        for (int down = rows[0] / height; down <= (rows[1] - 1) / height; down++) {
            // The last strip may be short.
            int filled = Math.min(height, tiff.integer(FieldTagType.ImageLength, 0) - down * height);
            for (int along = columns[0] / width; along <= (columns[1] - 1) / width; along++) {
                int block = down * across + along;
                if (lengths[firstBlock + block] > 0) {
                    blocks[block] = withoutPredictor(expand(firstBlock + block, filled * rowBytes), filled, rowBytes);
                }
            }
        }
    }

    private byte[] expand(int block, int expected) {
        if (offsets[block] + lengths[block] > tiff.bytes.limit()) {
            throw GeoTiff.damaged(tiff.file);
        }
        byte[] packed =
                Arrays.copyOfRange(tiff.bytes.array(), (int) offsets[block], (int) (offsets[block] + lengths[block]));
        int compression = tiff.integer(FieldTagType.Compression, PLAIN);
        byte[] plain = switch (compression) {
            case PLAIN -> packed;
            case LZW -> new LZWCompression().decode(packed, tiff.bytes.order());
            case PACKBITS -> new PackbitsCompression().decode(packed, tiff.bytes.order());
            default -> {
                if (!DEFLATE.contains(compression)) {
                    throw tiff.refusal("is compressed with " + nameOf(compression), "-co COMPRESS=DEFLATE");
                }
                yield inflate(packed, expected);
            }
        };
        if (plain.length < expected) {
            throw GeoTiff.damaged(tiff.file);
        }
        return plain;
    }

    private static String nameOf(int compression) {
        return switch (compression) {
            case 6, 7 -> "JPEG";
            case 34887 -> "LERC";
            case 34925 -> "LZMA";
            case 50000 -> "ZSTD";
            case 50001 -> "WebP";
            default -> "method " + compression;
        };
    }

    private byte[] inflate(byte[] packed, int expected) {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
            byte[] plain = in.readNBytes(expected);
            // The checksum comes last.
            in.skip(Integer.MAX_VALUE);
            return plain;
        } catch (IOException e) {
            throw GeoTiff.damaged(tiff.file);
        }
    }

    /** Predictor 2 stores differences of whole numbers along a row; 3, of bytes, which it first sorts by significance. */
    private ByteBuffer withoutPredictor(byte[] plain, int rows, int rowBytes) {
        ByteBuffer block = ByteBuffer.wrap(plain).order(tiff.bytes.order());
        int compression = tiff.integer(FieldTagType.Compression, PLAIN);
        int predictor = compression == PLAIN || compression == PACKBITS ? 1 : tiff.integer(FieldTagType.Predictor, 1);
        // Some versions of GDAL swap the bytes of big-endian floats twice, and cannot read such a file themselves.
        boolean doubtful = predictor == 3 && block.order() == ByteOrder.BIG_ENDIAN;
        if (predictor < 1 || predictor > 3 || doubtful) {
            throw tiff.refusal(
                    (doubtful ? "is big-endian with" : "has") + " predictor " + predictor, "-co COMPRESS=DEFLATE");
        }
        for (int start = 0; start < rows * rowBytes; start += rowBytes) {
            if (predictor == 2) {
                for (int at = start + stride * size; at < start + rowBytes; at += size) {
                    put(block, at, signed(block, at) + signed(block, at - stride * size));
                }
            } else if (predictor == 3) {
                byte[] row = Arrays.copyOfRange(plain, start, start + rowBytes);
                for (int k = stride; k < rowBytes; k++) {
                    row[k] += row[k - stride];
                }
                for (int k = 0; k < rowBytes; k++) {
                    plain[start + k] = row[k % size * (rowBytes / size) + k / size];
                }
            }
        }
        return predictor == 3 ? block.order(ByteOrder.BIG_ENDIAN) : block;
    }

    private long signed(ByteBuffer block, int at) {
        return switch (size) {
            case 1 -> block.get(at);
            case 2 -> block.getShort(at);
            case 4 -> block.getInt(at);
            default -> block.getLong(at);
        };
    }

    private void put(ByteBuffer block, int at, long value) {
        switch (size) {
            case 1 -> block.put(at, (byte) value);
            case 2 -> block.putShort(at, (short) value);
            case 4 -> block.putInt(at, (int) value);
            default -> block.putLong(at, value);
        }
    }

    @Override
    public double at(int column, int row) {
        ByteBuffer block = blocks[row / height * across + column / width];
        if (block == null) {
            return unwritten;
        }
        long bits = signed(block, ((row % height * width + column % width) * stride + within) * size);
        if (format == FLOAT) {
            return size == 4 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
        }
        return (double) bits + (format == UNSIGNED && bits < 0 ? Math.scalb(1.0, 8 * size) : 0);
    }
}
