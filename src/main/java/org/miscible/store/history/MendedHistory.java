package org.miscible.store.history;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.state.StepRecord;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.Csv;
import org.miscible.store.folder.KeptCopy;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.history.SavedRows.Row;

/** A history as it was saved, checked against the run's other files, and with what it has lost taken from those. */
public final class MendedHistory {
    /** Some tools hold numbers in single precision. */
    private static final double SLACK = 1e-6;

    private final Path file;
    private final Predicate<String> isOwn;
    private final List<String> savedColumns;
    private final Set<String> columns = new LinkedHashSet<>();
    private final NavigableMap<Long, Row> rows;
    private final Set<Long> rebuilt = new HashSet<>();
    private final Set<Long> checked = new HashSet<>();
    private final Set<String> restoredColumns = new HashSet<>();
    private boolean rounded;
    private boolean changed;

    MendedHistory(
            RunFolder folder,
            SavedTable table,
            List<Long> steps,
            NavigableMap<Long, Map<String, Number>> known,
            Collection<String> expected)
            throws IOException {
        file = folder.history();
        isOwn = History.ownColumns(folder);
        long newest = steps.isEmpty() ? -1 : Collections.max(steps);
        boolean old = newest >= 0 && BudgetRows.predates(folder, newest);
        SavedTable named = old ? table.renamed(History.YOUNG.asMatchPredicate().and(isOwn)) : table;
        SavedRows saved = new SavedRows(file, named, expected, newest, isOwn);
        savedColumns = saved.columns();
        columns.addAll(History.FIRST_COLUMNS);
        columns.addAll(savedColumns);
        rows = choose(saved.readings(), known);
        known.descendingMap().forEach(this::restore);
        if (!isInOrder()) {
            List<String> present = List.copyOf(columns);
            columns.retainAll(History.FIRST_COLUMNS);
            expected.stream().filter(present::contains).forEach(columns::add);
            columns.addAll(present);
        }
    }

    /** For those who only read. It opens the older checkpoints only if the newest shows that something is amiss. */
    public static MendedHistory read(RunFolder folder) throws IOException {
        // The list comes first, because a run that is under way writes each row before its checkpoint.
        List<Long> steps = folder.steps();
        SavedTable table = SavedTable.read(folder.history());
        NavigableMap<Long, Map<String, Number>> newest =
                KnownRows.read(folder, steps.subList(Math.max(0, steps.size() - 1), steps.size()));
        Collection<String> expected =
                newest.isEmpty() ? List.of() : newest.lastEntry().getValue().keySet();
        MendedHistory history = new MendedHistory(folder, table, steps, newest, expected);
        return newest.isEmpty() || history.changed || history.missing(newest.lastKey()) > 0
                ? new MendedHistory(folder, table, steps, KnownRows.read(folder, steps), expected)
                : history;
    }

    /** For a restart, which has read the checkpoints, and knows the columns that its case has. */
    public static MendedHistory read(RunFolder folder, Collection<StepRecord> checkpoints, Collection<String> expected)
            throws IOException {
        List<Long> steps = folder.steps();
        SavedTable table = SavedTable.read(folder.history());
        return new MendedHistory(folder, table, steps, KnownRows.of(folder, checkpoints), expected);
    }

    private boolean isInOrder() {
        return Collections.indexOfSubList(savedColumns, History.FIRST_COLUMNS) == 0;
    }

    private NavigableMap<Long, Row> choose(
            List<NavigableMap<Long, Row>> readings, Map<Long, Map<String, Number>> known) {
        List<NavigableMap<Long, Row>> agreeing = new ArrayList<>();
        List<InputException> faults = new ArrayList<>();
        for (NavigableMap<Long, Row> reading : readings) {
            try {
                known.forEach(
                        (step, values) -> requireAgreement(reading.getOrDefault(step, Row.empty()), step, values));
                agreeing.add(reading);
            } catch (InputException e) {
                faults.add(e);
            }
        }
        if (agreeing.isEmpty()) {
            throw faults.get(0);
        }
        if (agreeing.size() > 1) {
            throw SavedTable.refusal(file + " makes sense both with a decimal point and with a decimal comma, and"
                    + " needs to be saved without separators of thousands");
        }
        return agreeing.get(0);
    }

    /** Other units, shifted cells or another run's history would spoil the rows that no checkpoint can mend. */
    private void requireAgreement(Row row, long step, Map<String, Number> values) {
        values.forEach((name, value) -> {
            String cell = row.cell(name);
            if (!name.equals(row.unsure()) && !cell.isEmpty() && !isRounded(cell, value.doubleValue())) {
                throw SavedTable.refusal(file + ":" + row.line() + ": " + name + " is " + cell + ", but the run stored "
                        + Numbers.brief(value.doubleValue(), 9) + " at step " + step);
            }
        });
    }

    /** Whether a cell is a value, to within one unit of its last digit that is not zero. */
    private static boolean isRounded(String cell, double value) {
        double shown = Double.parseDouble(cell);
        if (!Double.isFinite(shown) || !Double.isFinite(value)) {
            return shown == value;
        }
        double unit = new BigDecimal(cell).stripTrailingZeros().ulp().doubleValue();
        return Math.abs(shown - value) <= unit + SLACK * Math.abs(value);
    }

    private void restore(long step, Map<String, ? extends Number> values) {
        if (!rows.containsKey(step)) {
            rebuilt.add(step);
        }
        checked.add(step);
        Row row = rows.computeIfAbsent(step, absent -> Row.empty());
        values.forEach((name, value) -> {
            String cell = row.cell(name);
            boolean differs = cell.isEmpty()
                    ? !Double.isNaN(value.doubleValue())
                    : Double.parseDouble(cell) != value.doubleValue();
            if (differs) {
                rounded |= !cell.isEmpty() && !name.equals(row.unsure());
                changed = true;
                columns.add(name);
                row.cells().put(name, Csv.exact(value.doubleValue()));
            }
        });
    }

    /** Whether values that can be worked out from a step's checkpoint would improve its row. */
    public boolean lacksDigits(long step) {
        return rounded || rebuilt.contains(step);
    }

    /** Takes such values into a rebuilt row, and into another where it has them rounded: a probe may have been moved since. */
    public void offer(long step, Map<String, Double> values) {
        Row row = Objects.requireNonNull(rows.get(step));
        Map<String, Double> taken = new LinkedHashMap<>(values);
        taken.entrySet().removeIf(value -> {
            String cell = row.cell(value.getKey());
            return cell.isEmpty() ? !rebuilt.contains(step) : !isRounded(cell, value.getValue());
        });
        restore(step, taken);
        restoredColumns.addAll(taken.keySet());
    }

    private long missing(long last) {
        return last + 1 - rows.headMap(last, true).size();
    }

    /** Miscible's own columns, in the order of the steps, with NaN for an empty cell. */
    public Map<String, double[]> columns() {
        Map<String, double[]> numbers = new LinkedHashMap<>();
        for (String name : columns) {
            if (isOwn.test(name) && !rows.isEmpty()) {
                DoubleStream values = rows.values().stream().mapToDouble(row -> row.number(name));
                numbers.put(name, values.toArray());
            }
        }
        return numbers;
    }

    /** The water that had entered by a step, from the rate at the end of each. NaN if a row is lost. */
    public double waterUntil(long last) {
        double sum = missing(last) > 0 ? Double.NaN : 0;
        for (Row row : rows.subMap(0L, false, last, true).values()) {
            // A steady problem's amounts are those of one second.
            sum += row.number("inflow") * (row.number("dt") == 0 ? 1 : row.number("dt"));
        }
        return sum;
    }

    /** Says what the history lacks, and what has been restored. */
    public MendedHistory tell(Consumer<String> warnings) {
        if (!rows.isEmpty()) {
            tell(rows.lastKey(), warnings);
        }
        return this;
    }

    private void tell(long last, Consumer<String> warnings) {
        if (rounded) {
            warnings.accept(file + " has rounded numbers. The totals" + (restoredColumns.isEmpty() ? "" : " and probes")
                    + " have their full precision again in the " + checked.size() + " of "
                    + rows.headMap(last, true).size()
                    + " rows whose steps are stored. Other rows stay rounded, and so do "
                    + (restoredColumns.isEmpty() ? "probes, " : "")
                    + "wells and boundaries, unless summary.json has them.");
        }
        long missing = missing(last);
        if (missing + rebuilt.size() > 0) {
            warnings.accept(file + " lacks earlier rows, " + (missing + rebuilt.size()) + " of " + (last + 1) + ". "
                    + (rebuilt.isEmpty() ? "None" : rebuilt.size()) + " could be rebuilt from what is stored"
                    + (rebuilt.isEmpty() ? "." : ", with empty cells for what is not."));
        }
        List<String> lost = History.FIRST_COLUMNS.stream()
                .filter(name -> !savedColumns.isEmpty() && !savedColumns.contains(name))
                .toList();
        if (!lost.isEmpty()) {
            warnings.accept(file + " lacks " + String.join(", ", lost) + ". Only the stored steps have them again.");
        }
    }

    /** Whether the file is as Miscible wrote it, and ends with the whole row of the step after this one. */
    public boolean isOneRowAhead(long step) throws IOException {
        return !changed
                && rows.lastKey() == step + 1
                && Arrays.equals(Files.readAllBytes(file), bytes(savedColumns, rows));
    }

    /**
     * Writes the history up to a record, as Miscible writes it. Columns that a restart adds are empty in earlier rows. A
     * file that this changes in any other way is kept first.
     *
     * @return the record, with the observations that the history has of it
     */
    public StepRecord cutBack(Path target, StepRecord last, Collection<String> observed, Consumer<String> warnings)
            throws IOException {
        tell(last.step(), warnings);
        NavigableMap<Long, Row> staying = new TreeMap<>(rows.headMap(last.step(), true));
        byte[] old = Files.exists(target) ? Files.readAllBytes(target) : new byte[0];
        boolean lossless = old.length == 0 || (!changed && Arrays.equals(old, bytes(savedColumns, staying)));

        Set<String> header = new LinkedHashSet<>(isInOrder() ? columns : observed);
        header.addAll(columns);
        header.addAll(observed);
        Row row = Objects.requireNonNull(staying.get(last.step()));
        Map<String, Number> totals = History.row(last);
        totals.forEach((name, value) -> row.cells().putIfAbsent(name, Csv.exact(value.doubleValue())));
        byte[] mended = bytes(header, staying);
        if (!Arrays.equals(old, mended)) {
            if (!lossless) {
                String change =
                        rows.lastKey() > last.step() ? " is cut back to step " : " is written anew, up to step ";
                warnings.accept(target + change + last.step() + ". " + KeptCopy.tell(target));
            }
            AtomicFile.write(target, temporary -> Files.write(temporary, mended));
        }
        Map<String, Double> observations = new LinkedHashMap<>();
        header.removeIf(name -> !isOwn.test(name) || totals.containsKey(name));
        header.retainAll(row.cells().keySet());
        header.forEach(name -> observations.put(name, row.number(name)));
        return last.with(observations);
    }

    private static byte[] bytes(Collection<String> header, Map<Long, Row> rows) {
        StringBuilder text = new StringBuilder(Csv.row(header));
        for (Row row : rows.values()) {
            text.append(Csv.row(header.stream().map(row::cell).toList()));
        }
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }
}
