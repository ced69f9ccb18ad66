package org.miscible.store.checkpoint;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.miscible.parallel.Slab;
import org.miscible.store.folder.AtomicFile;

/**
 * An HDF5 file of named arrays, of which several processes may each write a slab. The values come first, at places that depend on
 * their shapes alone, and jHDF's headers last. jHDF's own writer copies each array, and stops at 2 GiB.
 */
public final class PlainHdf {
    /** {@code values} are doubles or ints, and start at index {@code first} of the dataset. */
    record Dataset(String name, long[] shape, int width, long address, int first, Object values) {}

    private final List<Dataset> datasets = new ArrayList<>();
    private final Map<String, Object> attributes = new LinkedHashMap<>();
    private long end = HdfHeaders.SUPERBLOCK_BYTES;

    public PlainHdf attribute(String name, Object value) {
        attributes.put(name, value);
        return this;
    }

    /** A table with this many columns, or a flat array if that is 1. */
    public PlainHdf add(String name, double[] values, int columns) {
        long[] shape = columns == 1 ? new long[] {values.length} : new long[] {values.length / columns, columns};
        return add(name, new Slab(shape, 0, values));
    }

    PlainHdf add(String name, int[] values) {
        return add(name, new long[] {values.length}, Integer.BYTES, 0, values);
    }

    PlainHdf add(String name, Slab slab) {
        return add(name, slab.shape(), Double.BYTES, slab.first(), slab.values());
    }

    /** An array of more than one page has its pages to itself. A shorter one lies in the root's slab. */
    private PlainHdf add(String name, long[] shape, int width, int first, Object values) {
        long bytes = (long) width * Slab.length(shape);
        boolean paged = bytes > PageWriter.PAGE_BYTES;
        long address = paged ? PageWriter.nextPage(end) : end;
        datasets.add(new Dataset(name, shape, width, address, first, values));
        end = paged ? PageWriter.nextPage(address + bytes) : address + bytes;
        return this;
    }

    public void write(Path file) throws IOException {
        AtomicFile.write(file, temporary -> {
            try (FileChannel channel = FileChannel.open(Files.createFile(temporary), StandardOpenOption.WRITE)) {
                writeValues(channel);
                headers().write(channel);
            }
        });
    }

    /** Returns the CRC-32C of what it has written of each array of doubles. */
    int[] writeValues(FileChannel channel) throws IOException {
        int[] checksums = new int[datasets.size()];
        try (PageWriter pages = new PageWriter(channel)) {
            for (int k = 0; k < checksums.length; k++) {
                Dataset dataset = datasets.get(k);
                long position = dataset.address + (long) dataset.width * dataset.first;
                if (dataset.values instanceof int[] integers) {
                    pages.put(position, integers);
                } else {
                    checksums[k] = pages.put(position, (double[]) dataset.values);
                }
            }
            pages.flush();
        }
        return checksums;
    }

    /** One process writes them, after all values. A page of their own need not be read back first, but a tiny file has none. */
    HdfHeaders headers() {
        return new HdfHeaders(end < PageWriter.PAGE_BYTES ? end : PageWriter.nextPage(end), datasets, attributes);
    }
}
