package org.miscible.store.checkpoint;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.miscible.store.folder.AtomicFile;

/** An HDF5 file of named arrays, for other programs to read. */
public final class PlainHdf {
    private final Map<String, Object> attributes = new LinkedHashMap<>();
    private final List<Consumer<WritableHdfFile>> datasets = new ArrayList<>();
    private final ByteBuffer buffer;

    public PlainHdf() {
        this(FlatDataset.newBuffer());
    }

    PlainHdf(ByteBuffer buffer) {
        this.buffer = buffer;
    }

    public PlainHdf attribute(String name, Object value) {
        attributes.put(name, value);
        return this;
    }

    /** A table with this many columns, or a flat array if that is 1. */
    public PlainHdf add(String name, double[] values, int columns) {
        long[] shape = columns == 1 ? new long[] {values.length} : new long[] {values.length / columns, columns};
        datasets.add(hdf -> hdf.putDataset(name, new FlatDataset(hdf, name, values, shape, buffer)));
        return this;
    }

    PlainHdf add(String name, int[] values) {
        datasets.add(hdf -> hdf.putDataset(name, new FlatDataset(hdf, name, values, buffer)));
        return this;
    }

    public void write(Path file) throws IOException {
        AtomicFile.write(file, temporary -> {
            try (WritableHdfFile hdf = HdfFile.write(temporary)) {
                attributes.forEach(hdf::putAttribute);
                datasets.forEach(dataset -> dataset.accept(hdf));
            } catch (HdfException | UncheckedIOException e) {
                throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getMessage(), e);
            }
        });
    }
}
