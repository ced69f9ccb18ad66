package org.miscible.formats.gis;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mil.nga.tiff.FieldTagType;
import mil.nga.tiff.FileDirectory;
import mil.nga.tiff.FileDirectoryEntry;
import mil.nga.tiff.TiffReader;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** The tags of a GeoTIFF file: where its first image lies, and what GDAL says of its values. */
public final class GeoTiff {
    private static final int RASTER_TYPE_KEY = 1025;
    private static final int PIXEL_IS_POINT = 2;
    private static final int MASK_IMAGE = 4;
    private static final Pattern ITEM = Pattern.compile("<Item ([^<>]*)>([^<>]*)</Item>");

    final Path file;
    final ByteBuffer bytes;
    private final List<FileDirectory> images;

    private GeoTiff(Path file, byte[] content) {
        this.file = file;
        bytes = ByteBuffer.wrap(content).order(content[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        if (bytes.getShort(2) != 42) {
            throw refusal("is a BigTIFF", "-co BIGTIFF=NO");
        }
        // The library would follow a loop of images for ever.
        Set<Integer> seen = new HashSet<>();
        for (int at = bytes.getInt(4); at != 0; at = bytes.getInt(at + 2 + 12 * bytes.getChar(at))) {
            if (!seen.add(at)) {
                throw damaged(file);
            }
        }
        images = TiffReader.readTiff(content).getFileDirectories();
    }

    /** Reads the pixels near the mesh. Bands count from 1, and 0 stands for the only one. */
    public static Raster read(Path file, byte[] content, int band, Extent mesh) {
        try {
            return new GeoTiff(file, content).raster(band, mesh);
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            // The library meets damage with exceptions of many kinds.
            throw damaged(file);
        }
    }

    static InputException damaged(Path file) {
        return new InputException(file + " is a TIFF file that is damaged or cut short. Export it again.");
    }

    InputException refusal(String fault, String options) {
        return new InputException(
                file + " " + fault + ", which cannot be read. Convert it with gdal_translate " + options + ".");
    }

    private Raster raster(int band, Extent mesh) {
        int bands = integer(FieldTagType.SamplesPerPixel, 1);
        if (band > bands || (band == 0 && bands > 1)) {
            throw new InputException(
                    file + " has " + bands + (bands == 1 ? " band." : " bands.")
                            + " Choose one with band = NUMBER in raster(...), counted from 1. A picture in colour holds no data.");
        }
        if (images.stream().anyMatch(GeoTiff::isMask)) {
            throw new InputException(file + " marks its missing data with a mask, which cannot be read. Convert it with"
                    + " gdalwarp -dstnodata VALUE.");
        }
        int sample = Math.max(0, band - 1);
        Raster.Axis[] axes = axes();
        if (!axes[0].isSound() || !axes[1].isSound()) {
            throw damaged(file);
        }
        String word = text(FieldTagType.GDAL_NODATA);
        double mark = Numbers.parse(word).orElse(Double.NaN);
        TiffPixels pixels = new TiffPixels(this, sample, word.isEmpty() ? 0 : mark);
        pixels.unpack(axes[0].window(mesh.west(), mesh.east(), 1), axes[1].window(mesh.south(), mesh.north(), 1));
        // Tools round the mark of a raster of floats, and not always as they round its values.
        double slack = Math.abs(mark) >= 1e20 && Double.isFinite(mark) ? 1e-5 * Math.abs(mark) : 0;
        double exact = pixels.isSinglePrecision() ? (float) mark : mark;
        DoublePredicate isMark = value -> value == exact || Math.abs(value - mark) <= slack;
        return new Raster(
                axes[0],
                axes[1],
                pixels,
                isMark,
                Numbers.parse(item("scale", sample, "1")).orElseThrow(),
                Numbers.parse(item("offset", sample, "0")).orElseThrow(),
                item("unittype", sample, ""));
    }

    private static boolean isMask(FileDirectory image) {
        double[] kind = numbers(image, FieldTagType.NewSubfileType);
        return kind.length > 0 && ((int) kind[0] & MASK_IMAGE) != 0;
    }

    /** Either one tie point and the pixels' size, or a matrix, takes pixels to the map. */
    private Raster.Axis[] axes() {
        double[] size = numbers(FieldTagType.ModelPixelScale);
        double[] tie = numbers(FieldTagType.ModelTiepoint);
        double[] matrix = numbers(FieldTagType.ModelTransformation);
        double[] edge;
        double[] step;
        if (size.length >= 2 && tie.length >= 6) {
            if (size[1] < 0) {
                throw new InputException(file + " gives its pixels a negative height, which programs read in different"
                        + " ways. Write it again with gdal_translate, and check which way up it is.");
            }
            step = new double[] {size[0], -size[1]};
            edge = new double[] {tie[3] - tie[0] * step[0], tie[4] - tie[1] * step[1]};
        } else if (matrix.length == 16 && isUpright(matrix)) {
            step = new double[] {matrix[0], matrix[5]};
            edge = new double[] {matrix[3], matrix[7]};
        } else if (matrix.length > 0 || tie.length > 0) {
            throw new InputException(file + " is rotated, or placed by control points, which cannot be read. Turn it"
                    + " north up with gdalwarp.");
        } else {
            throw new InputException(
                    file + " is a TIFF image that does not say where it lies. If a world file (.tfw) says"
                            + " so, gdal_translate makes one GeoTIFF of the two.");
        }
        double shift = isPixelPoint() ? 0.5 : 0;
        return new Raster.Axis[] {
            new Raster.Axis(integer(FieldTagType.ImageWidth, 0), edge[0] - shift * step[0], step[0]),
            new Raster.Axis(integer(FieldTagType.ImageLength, 0), edge[1] - shift * step[1], step[1])
        };
    }

    private static boolean isUpright(double[] matrix) {
        return Math.abs(matrix[1]) <= 1e-12 * Math.abs(matrix[0]) && Math.abs(matrix[4]) <= 1e-12 * Math.abs(matrix[5]);
    }

    /** Whether coordinates are those of the pixels' centres. After a header, each key has four numbers, its value last. */
    private boolean isPixelPoint() {
        double[] keys = numbers(FieldTagType.GeoKeyDirectory);
        for (int k = 4; k + 3 < keys.length; k += 4) {
            if (keys[k] == RASTER_TYPE_KEY) {
                return keys[k + 3] == PIXEL_IS_POINT;
            }
        }
        return false;
    }

    /** GDAL keeps these as XML: {@code <Item name="SCALE" sample="0" role="scale">0.01</Item>}. */
    private String item(String role, int sample, String fallback) {
        for (Matcher item = ITEM.matcher(text(FieldTagType.GDAL_METADATA)); item.find(); ) {
            if (item.group(1).contains("role=\"" + role + "\"")
                    && item.group(1).contains("sample=\"" + sample + "\"")) {
                return item.group(2).strip();
            }
        }
        return fallback;
    }

    private static List<?> values(FileDirectory image, FieldTagType tag) {
        FileDirectoryEntry entry = image.get(tag);
        return entry == null
                ? List.of()
                : entry.getValues() instanceof List<?> list ? list : List.of(entry.getValues());
    }

    private static double[] numbers(FileDirectory image, FieldTagType tag) {
        return values(image, tag).stream()
                .mapToDouble(value -> ((Number) value).doubleValue())
                .toArray();
    }

    /** Empty if the tag is absent. */
    double[] numbers(FieldTagType tag) {
        return numbers(images.get(0), tag);
    }

    int integer(FieldTagType tag, int fallback) {
        return (int) Arrays.stream(numbers(tag)).findFirst().orElse(fallback);
    }

    private String text(FieldTagType tag) {
        return values(images.get(0), tag).stream()
                .map(value -> String.valueOf(value).strip())
                .findFirst()
                .orElse("");
    }
}
