package org.miscible.formats.modflow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.miscible.model.InputException;
import org.miscible.model.exchange.SavedFlows;

/** A cell-by-cell budget file. It is gone through once for its steps and packages, and then read one step at a time. */
final class BudgetFile {
    /** One saved time step, in the model's unit of time, and its bytes. */
    static final class SavedStep {
        final BudgetRecord first;
        final long position;

        /** The label and the package of each record. */
        final Set<String> records = new LinkedHashSet<>();

        long end;
        int checksum;
        boolean stores;

        SavedStep(BudgetRecord first, long position) {
            this.first = first;
            this.position = position;
        }

        boolean has(String label) {
            return records.stream().anyMatch(record -> record.startsWith(label));
        }

        String name() {
            return "time step " + first.step() + " of stress period " + first.period();
        }
    }

    final Path file;
    final List<SavedStep> steps = new ArrayList<>();

    /** The first record of each stress, by its name. */
    final Map<String, BudgetRecord> stresses = new LinkedHashMap<>();

    private final GridFile grid;

    BudgetFile(Path file, GridFile grid) {
        this.file = file;
        this.grid = grid;
        try (BinaryFile in = new BinaryFile(file, 0)) {
            SavedStep step = null;
            while (in.hasMore()) {
                long position = in.position();
                BudgetRecord record = BudgetRecord.read(in, grid);
                if (step == null || record.step() != step.first.step() || record.period() != step.first.period()) {
                    step = new SavedStep(record, position);
                    steps.add(step);
                }
                step.records.add((record.label() + " " + record.owner()).strip().intern());
                if (record.isStress()) {
                    stresses.putIfAbsent(record.stress(), record);
                }
                int seen = 0;
                for (; record.isStorage() && !step.stores && seen < record.count(); seen++) {
                    step.stores = in.real() != 0;
                }
                in.skip(record.bytes() - (long) Double.BYTES * seen);
                step.checksum = BinaryFile.joined(step.checksum, in.checksum());
                step.end = in.position();
            }
        }
    }

    int checksum() {
        return steps.stream().mapToInt(step -> step.checksum).reduce(0, BinaryFile::joined);
    }

    /**
     * Sets the flows of a step, and the saturation if it was saved.
     *
     * @param unit of a rate, in m³/s
     */
    void read(int index, double unit, SavedFlows.Flows into) {
        SavedStep step = steps.get(index);
        Arrays.fill(into.elastic(), 0);
        Arrays.fill(into.drained(), 0);
        into.stresses().clear();
        try (BinaryFile in = new BinaryFile(file, step.position)) {
            int checksum = 0;
            while (in.position() < step.end) {
                BudgetRecord record = BudgetRecord.read(in, grid);
                if (record.isStress()) {
                    into.stresses().add(readStress(in, record, unit));
                } else if (record.isStorage()) {
                    double[] released = record.label().equals("STO-SY") ? into.drained() : into.elastic();
                    Arrays.setAll(released, cell -> released[cell] + unit * finite(in));
                } else if (record.label().equals(BudgetRecord.FACES)) {
                    Arrays.setAll(into.inflow(), k -> unit * finite(in));
                } else if (record.label().equals(BudgetRecord.SATURATION)
                        && record.auxiliary().size() == 1) {
                    readSaturation(in, record, into.saturation());
                } else {
                    in.skip(record.bytes());
                }
                checksum = BinaryFile.joined(checksum, in.checksum());
            }
            in.requireSame(checksum, step.checksum);
        }
    }

    private static double finite(BinaryFile in) {
        double value = in.real();
        if (!Double.isFinite(value)) {
            throw in.damaged("a flow is not a number");
        }
        return value;
    }

    /** Entries that pass nothing are left out. */
    private SavedFlows.Stress readStress(BinaryFile in, BudgetRecord record, double unit) {
        int[] cells = new int[record.count()];
        double[] rates = new double[cells.length];
        double[][] auxiliary = new double[record.auxiliary().size()][cells.length];
        int kept = 0;
        for (int k = 0; k < cells.length; k++) {
            cells[kept] = record.isList() ? cellOfEntry(in) : k;
            rates[kept] = unit * finite(in);
            for (double[] values : auxiliary) {
                values[kept] = in.real();
            }
            if (rates[kept] != 0 && !grid.isActive(cells[kept++])) {
                throw new InputException(
                        file + " has a flow of " + record.stress() + " in a cell that is not active in " + grid.file
                                + ", so one of the two is of another model. " + BinaryFile.PUT_BACK);
            }
        }
        Map<String, double[]> named = new HashMap<>();
        for (int a = 0; a < auxiliary.length; a++) {
            named.put(record.auxiliary().get(a), auxiliary[a]);
        }
        return new SavedFlows.Stress(record.stress(), Arrays.copyOf(cells, kept), Arrays.copyOf(rates, kept), named);
    }

    /** The second number is the entry's own. */
    private static int cellOfEntry(BinaryFile in) {
        int cell = in.integer() - 1;
        in.integer();
        return cell;
    }

    private void readSaturation(BinaryFile in, BudgetRecord record, double[] saturation) {
        for (int k = 0; k < record.count(); k++) {
            int cell = cellOfEntry(in);
            in.real();
            double value = finite(in);
            if (grid.isActive(cell)) {
                saturation[cell] = Math.max(0, Math.min(1, value));
            }
        }
    }
}
