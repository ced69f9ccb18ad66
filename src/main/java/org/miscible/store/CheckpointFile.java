package org.miscible.store;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.zip.CRC32C;
import org.miscible.model.InputException;
import org.miscible.simulation.State;
import org.miscible.simulation.StepRecord;

/**
 * A checkpoint as one HDF5 file. jHDF reads a truncated file as garbage with no error, so each dataset has a CRC-32C
 * in a root attribute, and one more covers the attributes.
 */
public final class CheckpointFile {
    public static final int FORMAT_VERSION = 1;

    private static final String VERSION = "format_version";
    private static final String CHECKSUM = "crc32c";
    private static final String CHECKSUM_OF = "crc32c_";
    private static final String WRITER = "_jHDF";

    /** Where a version 2 or 3 superblock holds the length of the file. */
    private static final int END_OF_FILE_AT = 28;

    private final ByteBuffer buffer = FlatDataset.newBuffer();

    /** Not for two threads at once. */
    public void write(Path file, Checkpoint checkpoint) throws IOException {
        State state = checkpoint.state();
        Map<String, Object> attributes = new TreeMap<>(state.record().columns());
        attributes.putAll(state.record().checks().byName());
        attributes.put(VERSION, FORMAT_VERSION);
        attributes.put("mesh", checkpoint.mesh());
        attributes.put("kept", checkpoint.kept() ? 1 : 0);
        state.arrays().forEach((name, values) -> attributes.put(CHECKSUM_OF + name, checksum(values)));
        attributes.put(CHECKSUM, checksum(attributes));
        PlainHdf hdf = new PlainHdf(buffer);
        attributes.forEach(hdf::attribute);
        state.arrays()
                .forEach((name, values) -> hdf.add(name, values, name.equals(State.CONCENTRATION) ? state.nodes() : 1));
        hdf.write(file);
    }

    /** True if an HDF5 file says that it is a checkpoint, sound or not. */
    public static boolean isCheckpoint(Path file) {
        try (HdfFile hdf = new HdfFile(file)) {
            return hdf.getAttributes().containsKey(CHECKSUM)
                    && hdf.getAttributes().containsKey(VERSION);
        } catch (RuntimeException e) {
            return false;
        }
    }

    public Checkpoint read(Path file) throws IOException {
        return read(file, name -> true);
    }

    /** Reads and checks only the attributes; the state has no arrays. */
    public Checkpoint readHeader(Path file) throws IOException {
        return read(file, name -> false);
    }

    /** Reads and checks the arrays whose names are wanted. */
    public Checkpoint read(Path file, Predicate<String> wanted) throws IOException {
        checkLength(file);
        try (HdfFile hdf = new HdfFile(file)) {
            Map<String, Object> attributes = attributes(file, hdf);
            Map<String, double[]> arrays = new LinkedHashMap<>();
            for (Map.Entry<String, Object> attribute : attributes.entrySet()) {
                if (attribute.getKey().startsWith(CHECKSUM_OF)
                        && wanted.test(attribute.getKey().substring(CHECKSUM_OF.length()))) {
                    String name = attribute.getKey().substring(CHECKSUM_OF.length());
                    double[] values = (double[]) hdf.getDatasetByPath(name).getDataFlat();
                    if (!attribute.getValue().equals(checksum(values))) {
                        throw new DamagedCheckpointException(file, "/" + name + " does not match its checksum");
                    }
                    arrays.put(name, values);
                }
            }
            Dataset concentration = hdf.getDatasetByPath(State.CONCENTRATION);
            StepRecord record = StepRecord.of(name -> (Number) attributes.get(name), Map.of());
            return new Checkpoint(
                    new State(record, concentration.getDimensions()[1], arrays),
                    String.valueOf(attributes.get("mesh")),
                    Integer.valueOf(1).equals(attributes.get("kept")));
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            // A parser that meets altered bytes can fail in any way.
            throw new DamagedCheckpointException(file, "its HDF5 structure cannot be read");
        }
    }

    private static void checkLength(Path file) throws IOException {
        ByteBuffer start = ByteBuffer.allocate(END_OF_FILE_AT + Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        try (FileChannel channel = FileChannel.open(file)) {
            channel.read(start);
            if (start.hasRemaining() || start.getLong(END_OF_FILE_AT) > channel.size()) {
                throw new DamagedCheckpointException(file, "it is truncated, or is no checkpoint");
            }
        }
    }

    private static Map<String, Object> attributes(Path file, HdfFile hdf) throws DamagedCheckpointException {
        Map<String, Object> attributes = new TreeMap<>();
        for (Map.Entry<String, Attribute> attribute : hdf.getAttributes().entrySet()) {
            attributes.put(attribute.getKey(), attribute.getValue().getData());
        }
        if (attributes.get(VERSION) instanceof Number version && version.longValue() > FORMAT_VERSION) {
            throw new InputException(file + " has format version " + version + ", and this Miscible reads up to "
                    + FORMAT_VERSION + ". Use a newer Miscible.");
        }
        attributes.remove(WRITER);
        Object stated = attributes.remove(CHECKSUM);
        if (!Long.valueOf(checksum(attributes)).equals(stated)) {
            throw new DamagedCheckpointException(file, "its attributes do not match their checksum");
        }
        return attributes;
    }

    /** Of the values as little-endian bytes. */
    private long checksum(double[] values) {
        CRC32C crc = new CRC32C();
        buffer.order(ByteOrder.LITTLE_ENDIAN);
        for (int from = 0; from < values.length; from += buffer.capacity() / Double.BYTES) {
            crc.update(FlatDataset.fill(buffer, values, from));
        }
        buffer.order(ByteOrder.nativeOrder());
        return crc.getValue();
    }

    /** Of lines of name=value in the order of the names, with a float64 written as the integer of its bits. */
    private static long checksum(Map<String, Object> attributes) {
        CRC32C crc = new CRC32C();
        attributes.forEach((name, value) -> {
            Object exact = value instanceof Double number ? (Object) Double.doubleToLongBits(number) : value;
            crc.update((name + "=" + exact + "\n").getBytes(StandardCharsets.UTF_8));
        });
        return crc.getValue();
    }
}
