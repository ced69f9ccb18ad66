package org.miscible.formats.modflow;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.miscible.model.InputException;

/** A file of heads or concentrations: for each saved time step and layer, a header and a value for each cell. */
final class HeadFile {
    /** The value of an inactive cell. A dry one has its negative. */
    static final double NO_VALUE = 1e30;

    static final int LABEL = 16;

    private record Header(int step, int period, double end, int columns, int rows, int layer) {
        static Header read(BinaryFile in) {
            int step = in.integer();
            int period = in.integer();
            in.real();
            double end = in.real();
            in.text(LABEL);
            return new Header(step, period, end, in.integer(), in.integer(), in.integer());
        }
    }

    private record Saved(long position, double end, int checksum) {}

    final Path file;
    private final GridFile grid;

    /** By stress period and time step. */
    private final Map<List<Integer>, Saved> steps = new LinkedHashMap<>();

    HeadFile(Path file, GridFile grid) {
        this.file = file;
        this.grid = grid;
        try (BinaryFile in = new BinaryFile(file, 0)) {
            while (in.hasMore()) {
                long position = in.position();
                Header last = readLayers(in, null);
                steps.put(List.of(last.period, last.step), new Saved(position, last.end, in.checksum()));
            }
        }
    }

    /** Returns the header of the last. */
    private Header readLayers(BinaryFile in, double @Nullable [] values) {
        for (int layer = 1; ; layer++) {
            Header header = Header.read(in);
            if (header.columns != grid.columns || header.rows != Math.max(1, grid.rows) || header.layer != layer) {
                throw new InputException(file + " does not hold heads of the " + grid.shape() + " of " + grid.file
                        + ". It is damaged, or of another model. " + BinaryFile.PUT_BACK);
            }
            if (values == null) {
                in.skip((long) Double.BYTES * grid.ofLayer());
            } else {
                in.reals(values, (layer - 1) * grid.ofLayer(), layer * grid.ofLayer());
            }
            if (layer == grid.layers) {
                return header;
            }
        }
    }

    int checksum() {
        return steps.values().stream().mapToInt(Saved::checksum).reduce(0, BinaryFile::joined);
    }

    /** Whether it has the step of a budget's record. */
    boolean has(BudgetRecord record) {
        Saved saved = steps.get(List.of(record.period(), record.step()));
        if (saved != null && !(Math.abs(saved.end - record.end()) <= 1e-6 * record.end())) {
            throw new InputException(
                    file + " has other times than the budget file, so one of the two is of another run. "
                            + BinaryFile.PUT_BACK);
        }
        return saved != null;
    }

    /** One that it has. */
    void read(BudgetRecord record, double[] heads) {
        Saved saved = Objects.requireNonNull(steps.get(List.of(record.period(), record.step())));
        try (BinaryFile in = new BinaryFile(file, saved.position)) {
            readLayers(in, heads);
            in.requireSame(in.checksum(), saved.checksum);
            if (Arrays.stream(heads).anyMatch(Double::isNaN)) {
                throw in.damaged("a head is not a number");
            }
        }
    }

    /** An array of the input that is marked (BINARY) has this format too. */
    static void readArray(Path file, double[] values, int from, int to) {
        try (BinaryFile in = new BinaryFile(file, 0)) {
            for (int at = from; at < to; ) {
                Header header = Header.read(in);
                long count = (long) header.columns * header.rows;
                if (count < 1 || count > to - at) {
                    throw in.damaged("an array has " + count + " values, where " + (to - at) + " are needed");
                }
                in.reals(values, at, at + (int) count);
                at += (int) count;
            }
        }
    }
}
