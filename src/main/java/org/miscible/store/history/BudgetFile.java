package org.miscible.store.history;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.miscible.state.StepRecord;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.KeptCopy;
import org.miscible.store.folder.RunFolder;

/** budget.csv: a row for each step and term. The checkpoints hold the totals, so no fault of this file ends a run. */
public final class BudgetFile {
    private static final String HEADER = RunFolder.BUDGET_HEADER + "\n";

    /** The newest rows stay in memory: a spreadsheet saves only those that it has loaded. */
    private static final int ROWS_REMEMBERED = 1 << 16;

    /** A sync at every step would slow small cases down. */
    private static final long NANOS_BETWEEN_SYNCS = 1_000_000_000;

    private final RunFolder folder;
    private final Path file;
    private final Deque<BudgetRows> remembered = new ArrayDeque<>();
    private final Queue<String> remarks = new ConcurrentLinkedQueue<>();

    /** In bytes, as it was left. */
    private long size;

    private boolean failing;
    private long synced = System.nanoTime();

    /** The file is absent, or as a restart has just left it. */
    public BudgetFile(RunFolder folder) {
        this.folder = folder;
        file = folder.budget();
        size = file.toFile().length();
    }

    /** Adds the rows of a step. A file that is not as it was left is kept, and written anew. */
    public void append(StepRecord record) {
        BudgetRows rows = BudgetRows.of(record);
        remembered.add(rows);
        if (remembered.size() > 1 + ROWS_REMEMBERED / (1 + rows.count())) {
            remembered.remove();
        }
        try {
            if (!tryAppend(rows)) {
                rewrite(file, folder, record.step(), remembered, remarks::add);
                size = Files.size(file);
            }
            failing = false;
        } catch (IOException e) {
            if (!failing) {
                remarks.add(cannotWrite(file, e));
            }
            failing = true;
        }
    }

    private boolean tryAppend(BudgetRows rows) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
            boolean first = rows.step() == 0;
            if (failing || channel.size() != (first ? 0 : size) || (!first && size == 0)) {
                return false;
            }
            ByteBuffer bytes = ByteBuffer.wrap(((first ? HEADER : "") + rows.text()).getBytes(StandardCharsets.UTF_8));
            size = (first ? 0 : size) + bytes.limit();
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
            if (System.nanoTime() - synced > NANOS_BETWEEN_SYNCS) {
                channel.force(false);
                synced = System.nanoTime();
            }
            return true;
        }
    }

    /** Passes on what {@link #append}, which may run on another thread, has had to say. */
    public void tell(Consumer<String> warnings) {
        while (!remarks.isEmpty()) {
            warnings.accept(remarks.remove());
        }
    }

    private static String cannotWrite(Path file, IOException cause) {
        IOException first = cause.getCause() instanceof IOException inner ? inner : cause;
        return "cannot write " + file + ": " + AtomicFile.reason(first) + ". The run goes on, and its checkpoints"
                + " hold the budget. A restart writes the file again.";
    }

    /**
     * Gives a restart's folder, which has its checkpoints, the file up to a step.
     *
     * @param killed whether the rows after that step are only those of the next, whose checkpoint was never written
     */
    public static void cutBack(
            RunFolder source, RunFolder target, StepRecord last, boolean killed, Consumer<String> warnings) {
        BudgetRows rows = Objects.requireNonNullElse(BudgetRows.stored(target, last.step()), BudgetRows.of(last));
        Path from = source.budget();
        Path file = target.budget();
        try {
            long length = soundLength(from, rows, target);
            boolean inPlace = Files.exists(file) && Files.exists(from) && Files.isSameFile(from, file);
            if (length < 0) {
                rewrite(from, target, last.step(), List.of(rows), warnings);
            } else if (!inPlace || length < Files.size(file)) {
                if (Files.exists(file) && !(inPlace && killed)) {
                    warnings.accept(file + " is cut back to step " + last.step() + ". " + KeptCopy.tell(file));
                }
                if (!inPlace) {
                    AtomicFile.copy(from, file);
                }
                try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                    channel.truncate(length).force(true);
                }
            }
        } catch (IOException e) {
            warnings.accept(cannotWrite(file, e));
        }
    }

    /** The bytes up to the end of a step's rows, if they are as Miscible wrote them and have every stored step. Otherwise -1. */
    private static long soundLength(Path file, BudgetRows last, RunFolder folder) throws IOException {
        if (!Files.isRegularFile(file)) {
            return -1;
        }
        // In this encoding a character is a byte.
        String ending = new String(last.text().getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
        Set<Long> unseen = new HashSet<>(folder.steps());
        try (BufferedReader lines = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1)) {
            long length = HEADER.length();
            String line = RunFolder.BUDGET_HEADER.equals(lines.readLine()) ? lines.readLine() : null;
            for (long step = -1; line != null; line = lines.readLine()) {
                long next = stepOf(line);
                if (next < step || next < 0 || next > last.step()) {
                    return -1;
                }
                unseen.remove(next);
                if (next == last.step()) {
                    unseen.removeIf(absent -> absent > next || BudgetRows.stored(folder, absent) == null);
                    return unseen.isEmpty() && hasAt(file, length, ending) ? length + ending.length() : -1;
                }
                step = next;
                length += line.length() + 1;
            }
        }
        return -1;
    }

    /** Negative unless the line has the form of a row. */
    private static long stepOf(String line) {
        int end = line.indexOf(',');
        boolean row = end > 0
                && end < 18
                && line.chars().limit(end).allMatch(c -> c >= '0' && c <= '9')
                && line.chars().filter(c -> c == ',').count() >= BudgetRows.COLUMNS.size() - 1
                && line.indexOf(0) < 0;
        return row ? Long.parseLong(line.substring(0, end)) : -1;
    }

    private static boolean hasAt(Path file, long position, String text) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(text.length());
        try (FileChannel channel = FileChannel.open(file)) {
            return channel.read(bytes, position) == text.length()
                    && text.equals(new String(bytes.array(), StandardCharsets.ISO_8859_1));
        }
    }

    /** Writes a folder's file up to a step, from the rows in hand, from its checkpoints, and from what can be read of a file. */
    private static void rewrite(
            Path from, RunFolder folder, long last, Collection<BudgetRows> inHand, Consumer<String> warnings)
            throws IOException {
        NavigableMap<Long, BudgetRows> known = new TreeMap<>();
        inHand.forEach(rows -> known.put(rows.step(), rows));
        for (long step : folder.steps()) {
            if (step < last) {
                known.computeIfAbsent(step, absent -> BudgetRows.stored(folder, absent));
            }
        }
        NavigableMap<Long, BudgetRows> steps = BudgetRows.read(from, known);
        steps.tailMap(last, false).clear();
        steps.putAll(known);
        Path file = folder.budget();
        String kept = file.toFile().length() > 0 ? " " + KeptCopy.tell(file) : "";
        AtomicFile.write(file, temporary -> {
            try (Writer out = Files.newBufferedWriter(temporary)) {
                out.write(HEADER);
                for (BudgetRows rows : steps.values()) {
                    out.write(rows.text());
                }
            }
        });

        // A folder from before there were budgets has lost nothing.
        boolean begins = steps.size() == 1 && BudgetRows.predates(folder, last);
        if (!kept.isEmpty() || (!begins && steps.size() <= last)) {
            String lacking = steps.size() > last
                    ? ""
                    : " It has " + steps.size() + " of the " + (last + 1) + " steps, and their totals lack nothing.";
            warnings.accept(file + " is written anew, up to step " + last + "." + lacking + kept);
        }
    }
}
