package org.miscible.store.checkpoint;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.hdf5.HdfFault;
import org.miscible.formats.hdf5.HdfObject;
import org.miscible.formats.hdf5.HdfSource;
import org.miscible.model.InputException;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.store.folder.AtomicFile;

/**
 * A checkpoint as one HDF5 file. HDF5 has checksums for its structure alone, so each dataset has a CRC-32C in a root
 * attribute, and one more covers the attributes.
 */
public final class CheckpointFile {
    public static final int FORMAT_VERSION = 1;

    private static final String VERSION = "format_version";
    private static final String CHECKSUM = "crc32c";
    private static final String CHECKSUM_OF = "crc32c_";
    private static final String WRITER = "_jHDF";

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
        try (HdfSource hdf = HdfSource.open(file)) {
            return hdf.root().attributes().keySet().containsAll(List.of(CHECKSUM, VERSION));
        } catch (IOException | UncheckedIOException | HdfFault e) {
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

    /**
     * Reads and checks the arrays whose names are wanted.
     *
     * @throws DamagedCheckpointException only if the file fails a checksum, or is too short to be checked
     */
    public Checkpoint read(Path file, Predicate<String> wanted) throws IOException {
        try (HdfSource hdf = HdfSource.open(file)) {
            return read(file, hdf.root(), wanted);
        } catch (HdfFault e) {
            if (e.kind() == HdfFault.Kind.DAMAGED) {
                throw new DamagedCheckpointException(file, String.valueOf(e.getMessage()));
            }
            throw unreadable(file, e.getMessage(), e);
        } catch (DamagedCheckpointException e) {
            throw e;
        } catch (UncheckedIOException e) {
            throw unreadable(file, AtomicFile.reason(Objects.requireNonNull(e.getCause())), e);
        } catch (IOException e) {
            throw unreadable(file, AtomicFile.reason(e), e);
        }
    }

    private static IOException unreadable(Path file, @Nullable String reason, Exception cause) {
        return new IOException("cannot read " + file + ": " + reason, cause);
    }

    private Checkpoint read(Path file, HdfObject root, Predicate<String> wanted) throws IOException {
        Map<String, Object> attributes = attributes(file, root);
        Map<String, HdfObject> datasets = root.members();
        Map<String, double[]> arrays = new LinkedHashMap<>();
        int nodes = 0;
        for (Map.Entry<String, Object> attribute : attributes.entrySet()) {
            if (!attribute.getKey().startsWith(CHECKSUM_OF)) {
                continue;
            }
            String name = attribute.getKey().substring(CHECKSUM_OF.length());
            HdfObject array = datasets.get(name);
            double[] values =
                    array != null && wanted.test(name) ? array.dataset().read().values() : null;
            if (array == null || (values != null && !attribute.getValue().equals(checksum(values)))) {
                throw new DamagedCheckpointException(file, "/" + name + " does not match its checksum");
            }
            if (values != null) {
                arrays.put(name, values);
            }
            if (name.equals(State.CONCENTRATION)) {
                long[] shape = array.dataset().shape();
                nodes = shape.length == 2 ? (int) shape[1] : 0;
            }
        }
        if (nodes == 0) {
            throw new IOException("/" + State.CONCENTRATION + " is not a table of cells and nodes");
        }
        StepRecord record = StepRecord.of(name -> (Number) attributes.get(name), Map.of());
        return new Checkpoint(
                new State(record, nodes, arrays),
                String.valueOf(attributes.get("mesh")),
                Integer.valueOf(1).equals(attributes.get("kept")));
    }

    private static Map<String, Object> attributes(Path file, HdfObject root) throws IOException {
        Map<String, Object> attributes = new TreeMap<>();
        root.attributes().forEach((name, attribute) -> attributes.put(name, attribute.scalar()));
        if (!attributes.containsKey(CHECKSUM)) {
            throw new IOException("it is a sound HDF5 file, but no checkpoint");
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
        for (int from = 0; from < values.length; from += buffer.limit() / Double.BYTES) {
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
