package org.miscible.store.checkpoint;

import com.sun.nio.file.ExtendedOpenOption;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.miscible.parallel.Slab;
import org.miscible.state.State;

/** Writes one run's checkpoints, which {@link CheckpointFile} reads, into files that are there and empty. */
public final class CheckpointWriter {
    /**
     * Passing values through the page cache takes several times the processor time, and they are flushed at once anyway. Only
     * local file systems are trusted to be fast without it.
     */
    private static final Set<String> DIRECT_FILE_SYSTEMS = Set.of("ext4", "xfs");

    /** Fewer values are not worth a further wait for the disk. */
    private static final long FEWEST_DIRECT = 1 << 17;

    /** Null until a checkpoint is large enough to ask. */
    private @Nullable Boolean direct;

    /** The last headers, and the mesh, names and shapes that they are for. */
    private @Nullable HdfHeaders headers;

    private List<Object> layout = List.of();

    /** Every rank does this, with a channel to the file. Returns its terms of the checksums. */
    public double[] writeSlabs(Path file, FileChannel channel, Checkpoint checkpoint) throws IOException {
        PlainHdf hdf = layOut(checkpoint);
        if (bypassesCache(file, checkpoint)) {
            try (FileChannel uncached = FileChannel.open(file, StandardOpenOption.WRITE, ExtendedOpenOption.DIRECT)) {
                return Checksums.terms(checkpoint.slabs().values(), hdf.writeValues(uncached));
            } catch (IOException | UnsupportedOperationException e) {
                // The ordinary way either works, or fails with the true reason.
                direct = false;
            }
        }
        return Checksums.terms(checkpoint.slabs().values(), hdf.writeValues(channel));
    }

    private boolean bypassesCache(Path file, Checkpoint checkpoint) {
        long values = 0;
        for (Slab slab : checkpoint.slabs().values()) {
            values += slab.values().length;
        }
        if (values < FEWEST_DIRECT) {
            return false;
        }
        if (direct == null) {
            try {
                direct = DIRECT_FILE_SYSTEMS.contains(Files.getFileStore(file).type());
            } catch (IOException e) {
                direct = false;
            }
        }
        return direct;
    }

    /** Then one rank does this, with the terms of all. */
    public void writeHeaders(Path file, Checkpoint checkpoint, double[] terms) throws IOException {
        Map<String, Object> attributes = new TreeMap<>(checkpoint.record().numbers());
        Set<String> species = checkpoint.record().species().keySet();
        attributes.put(
                CheckpointFile.VERSION,
                species.isEmpty() ? CheckpointFile.WITHOUT_SPECIES : CheckpointFile.FORMAT_VERSION);
        if (!species.isEmpty()) {
            attributes.put(State.SPECIES, String.join(",", species));
        }
        attributes.put(CheckpointFile.MESH, checkpoint.mesh());
        attributes.put(CheckpointFile.KEPT, checkpoint.kept() ? 1 : 0);
        Checksums.totals(checkpoint.slabs().keySet(), terms)
                .forEach((name, sum) -> attributes.put(CheckpointFile.CHECKSUM_OF + name, sum));
        attributes.put(CheckpointFile.CHECKSUM, Checksums.of(attributes));
        List<Object> needed = layoutOf(checkpoint);
        if (headers == null || !needed.equals(layout)) {
            PlainHdf hdf = layOut(checkpoint);
            attributes.forEach(hdf::attribute);
            headers = hdf.headers();
            layout = needed;
        }
        attributes.forEach(headers::set);
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            headers.write(channel);
        }
    }

    private static List<Object> layoutOf(Checkpoint checkpoint) {
        List<Object> layout = new ArrayList<>(List.of(checkpoint.mesh()));
        checkpoint.slabs().forEach((name, slab) -> {
            layout.add(name);
            for (long length : slab.shape()) {
                layout.add(length);
            }
        });
        return layout;
    }

    private static PlainHdf layOut(Checkpoint checkpoint) {
        PlainHdf hdf = new PlainHdf();
        checkpoint.slabs().forEach(hdf::add);
        return hdf;
    }
}
