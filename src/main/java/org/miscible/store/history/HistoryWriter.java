package org.miscible.store.history;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Consumer;
import org.miscible.model.InputException;
import org.miscible.state.StepRecord;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.Csv;
import org.miscible.store.folder.RunFolder;

/** Appends rows to a history, which someone may save over while the run goes on. */
public final class HistoryWriter {
    /** The newest rows stay in memory, up to this many values: a spreadsheet saves only those that it has loaded. */
    private static final int VALUES_REMEMBERED = 1 << 19;

    private static final int END_BYTES = 512;

    /** A file's length and its last bytes. Any other dialect changes them, and so does another order of rows or columns. */
    private record End(long size, String bytes) {}

    private record Row(List<String> header, double[] values) {}

    private final RunFolder folder;
    private final Path file;
    private final Deque<Row> remembered = new ArrayDeque<>();
    private List<String> header;
    private End end;

    /** The history is absent, or as a restart has just left it. */
    public HistoryWriter(RunFolder folder) throws IOException {
        this.folder = folder;
        file = folder.history();
        header = SavedTable.read(file).header();
        end = end();
    }

    /** Adds a row under the columns of the header, which is written if the file is new, and syncs it. */
    public void append(StepRecord record) throws IOException {
        Map<String, Number> row = History.row(record);
        if (header.isEmpty()) {
            header = List.copyOf(row.keySet());
        }
        List<Number> values = new ArrayList<>();
        double[] numbers = new double[header.size()];
        for (int column = 0; column < numbers.length; column++) {
            values.add(row.getOrDefault(header.get(column), Double.NaN));
            numbers[column] = values.get(column).doubleValue();
        }
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
            String text = (channel.size() == 0 ? Csv.row(header) : "") + Csv.numbers(values);
            ByteBuffer bytes = ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8));
            // Worked out, not read back: a file that was replaced a moment ago must not pass for this one.
            String tail = end.bytes + new String(bytes.array(), StandardCharsets.ISO_8859_1);
            end = new End(end.size + bytes.limit(), tail.substring(Math.max(0, tail.length() - END_BYTES)));
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
            channel.force(false);
        } catch (IOException e) {
            throw AtomicFile.failure(file, e);
        }
        remembered.add(new Row(header, numbers));
        if (remembered.size() > Math.max(1, VALUES_REMEMBERED / header.size())) {
            remembered.remove();
        }
    }

    private End end() throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            long size = channel.size();
            ByteBuffer bytes = ByteBuffer.allocate((int) Math.min(size, END_BYTES));
            channel.read(bytes, size - bytes.limit());
            return new End(size, new String(bytes.array(), StandardCharsets.ISO_8859_1));
        } catch (NoSuchFileException e) {
            return new End(0, "");
        }
    }

    /** If the file is not as it was left, keeps it and writes it anew. The last row's checkpoint must be on disk. */
    public void reclaim(Consumer<String> warnings) throws IOException {
        if (header.isEmpty() || end().equals(end)) {
            return;
        }
        warnings.accept(file + " was changed while the run went on.");
        List<Long> steps = folder.steps();
        NavigableMap<Long, Map<String, Number>> known = KnownRows.read(folder, steps);
        for (Row written : remembered) {
            double[] values = written.values;
            Map<String, Number> row = new LinkedHashMap<>();
            for (int column = 0; column < values.length; column++) {
                if (!Double.isNaN(values[column])) {
                    row.put(written.header.get(column), values[column]);
                }
            }
            known.put((long) values[written.header.indexOf(History.STEP)], row);
        }
        if (known.isEmpty()) {
            throw new IOException(folder.root() + " has lost its history and its checkpoints");
        }
        MendedHistory history;
        try {
            history = new MendedHistory(folder, SavedTable.read(file), steps, known, header);
        } catch (InputException e) {
            // That is no reason to end a long run.
            history = new MendedHistory(folder, SavedTable.EMPTY, steps, known, header);
        }
        history.cutBack(file, StepRecord.of(known.lastEntry().getValue()::get, Map.of()), header, warnings);

        header = SavedTable.read(file).header();

        end = end();
    }
}
