package org.miscible.store.checkpoint;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.hdf5.HdfFault;
import org.miscible.formats.hdf5.HdfObject;
import org.miscible.formats.hdf5.HdfSource;
import org.miscible.model.InputException;
import org.miscible.parallel.Ranks;
import org.miscible.parallel.Slab;
import org.miscible.state.State;
import org.miscible.state.StepRecord;
import org.miscible.store.folder.AtomicFile;

/**
 * A checkpoint as one HDF5 file. HDF5 has checksums for its structure alone, so each dataset has a CRC-32C in a root
 * attribute, and one more covers the attributes.
 */
public final class CheckpointFile {
    public static final int FORMAT_VERSION = 2;

    /** Version 2 adds the species. A case that names none is still stored in this one. */
    static final int WITHOUT_SPECIES = 1;

    static final String VERSION = "format_version";
    static final String MESH = "mesh";
    static final String KEPT = "kept";
    static final String CHECKSUM = "crc32c";
    static final String CHECKSUM_OF = "crc32c_";

    private CheckpointFile() {}

    /** True if an HDF5 file says that it is a checkpoint, sound or not. */
    public static boolean isCheckpoint(Path file) {
        try (HdfSource hdf = HdfSource.open(file)) {
            return hdf.root().attributes().keySet().containsAll(List.of(CHECKSUM, VERSION));
        } catch (IOException | UncheckedIOException | HdfFault e) {
            return false;
        }
    }

    /** Reads and checks the attributes, and the whole of the arrays whose names are wanted. */
    public static Checkpoint read(Path file, Predicate<String> wanted) throws IOException {
        return read(file, wanted, Ranks.ALONE);
    }

    /**
     * Collective. The same, of which each rank reads its slabs.
     *
     * @throws DamagedCheckpointException on all ranks, and only if the file fails a checksum, or is too short to be checked
     */
    public static Checkpoint read(Path file, Predicate<String> wanted, Ranks ranks) throws IOException {
        Map<String, Object> attributes = new TreeMap<>();
        Checkpoint checkpoint = null;
        String damage = "a part that another rank has read is truncated or altered";
        try (HdfSource hdf = HdfSource.open(file)) {
            hdf.root().attributes().forEach((name, attribute) -> attributes.put(name, attribute.scalar()));
            check(file, attributes);
            checkpoint = readSlabs(hdf.root(), attributes, name -> wanted.test(inProgram(attributes, name)), ranks);
        } catch (HdfFault e) {
            if (e.kind() != HdfFault.Kind.DAMAGED) {
                throw unreadable(file, e.getMessage(), e);
            }
            damage = String.valueOf(e.getMessage());
        } catch (UncheckedIOException e) {
            throw unreadable(file, AtomicFile.reason(Objects.requireNonNull(e.getCause())), e);
        } catch (IOException e) {
            throw unreadable(file, AtomicFile.reason(e), e);
        }
        if (ranks.any(checkpoint == null) || checkpoint == null) {
            throw new DamagedCheckpointException(file, damage);
        }
        double[] terms = ranks.allGather(Checksums.terms(checkpoint.slabs().values()));
        for (var found : Checksums.totals(checkpoint.slabs().keySet(), terms).entrySet()) {
            if (!found.getValue().equals(attributes.get(CHECKSUM_OF + found.getKey()))) {
                throw new DamagedCheckpointException(file, "/" + found.getKey() + " does not match its checksum");
            }
        }
        return new Checkpoint(
                checkpoint.record(),
                StoredNames.renamed(checkpoint.slabs(), name -> inProgram(attributes, name)),
                checkpoint.mesh(),
                checkpoint.kept());
    }

    private static String inProgram(Map<String, Object> attributes, String dataset) {
        return attributes.containsKey(CHECKSUM_OF + StoredNames.PIECES) ? StoredNames.inProgram(dataset) : dataset;
    }

    private static IOException unreadable(Path file, @Nullable String reason, Exception cause) {
        return new IOException("cannot read " + file + ": " + reason, cause);
    }

    private static void check(Path file, Map<String, Object> attributes) throws IOException {
        attributes.remove(HdfHeaders.WRITER);
        Object stated = attributes.remove(CHECKSUM);
        if (stated == null) {
            throw new IOException("it is a sound HDF5 file, but no checkpoint");
        }
        if (attributes.get(VERSION) instanceof Number version && version.longValue() > FORMAT_VERSION) {
            throw new InputException(file + " has format version " + version + ", and this Miscible reads up to "
                    + FORMAT_VERSION + ". Use a newer Miscible.");
        }
        if (!stated.equals(Checksums.of(attributes))) {
            throw HdfFault.damaged("its attributes do not match their checksum");
        }
    }

    /** By path. Only groups that the attributes name are entered. */
    private static void addMembers(String path, HdfObject group, Set<String> named, Map<String, HdfObject> all)
            throws IOException {
        for (Map.Entry<String, HdfObject> member : group.members().entrySet()) {
            String name = path + member.getKey();
            all.put(name, member.getValue());
            if (named.stream().anyMatch(attribute -> attribute.startsWith(CHECKSUM_OF + name + "/"))) {
                addMembers(name + "/", member.getValue(), named, all);
            }
        }
    }

    private static Checkpoint readSlabs(
            HdfObject root, Map<String, Object> attributes, Predicate<String> wanted, Ranks ranks) throws IOException {
        Map<String, HdfObject> datasets = new HashMap<>();
        addMembers("", root, attributes.keySet(), datasets);
        Map<String, Slab> slabs = new LinkedHashMap<>();
        long[] table = {};
        for (String key : attributes.keySet()) {
            if (!key.startsWith(CHECKSUM_OF)) {
                continue;
            }
            String name = key.substring(CHECKSUM_OF.length());
            HdfObject array = datasets.get(name);
            if (array == null) {
                throw HdfFault.failsChecksum("/" + name);
            }
            if (wanted.test(name)) {
                slabs.put(name, array.dataset().readSlab(ranks));
            }
            table = name.equals(State.CONCENTRATION) ? array.dataset().shape() : table;
        }
        if (table.length != 2 || table[1] == 0) {
            throw new IOException("/" + State.CONCENTRATION + " is not a table of cells and nodes");
        }
        List<String> species =
                attributes.get(State.SPECIES) instanceof String names ? List.of(names.split(",", -1)) : List.of();
        StepRecord record = StepRecord.ofNumbers(name -> (Number) attributes.get(name), species);
        boolean kept = Integer.valueOf(1).equals(attributes.get(KEPT));
        return new Checkpoint(record, slabs, String.valueOf(attributes.get(MESH)), kept);
    }
}
