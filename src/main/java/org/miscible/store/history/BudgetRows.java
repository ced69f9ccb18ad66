package org.miscible.store.history;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.miscible.model.InputException;
import org.miscible.state.Budget;
import org.miscible.state.StepRecord;
import org.miscible.store.checkpoint.Checkpoint;
import org.miscible.store.checkpoint.CheckpointFile;
import org.miscible.store.folder.Csv;
import org.miscible.store.folder.DecimalMark;
import org.miscible.store.folder.RunFolder;

/**
 * The rows of one step in budget.csv.
 *
 * @param budgets by the name of each species, which is empty for a solute that has none
 */
record BudgetRows(long step, double time, Map<String, Budget> budgets) {
    static final List<String> COLUMNS = List.of(RunFolder.BUDGET_HEADER.split(","));

    /** A spreadsheet may keep as few as two digits. */
    private static final double ROUNDING = 0.05;

    static BudgetRows of(StepRecord record) {
        return of(record, number -> record.bySpecies().get(number).budget());
    }

    private static BudgetRows of(StepRecord record, IntFunction<Budget> ofSpecies) {
        Map<String, Budget> budgets = new LinkedHashMap<>();
        for (String name :
                record.species().isEmpty() ? Set.of("") : record.species().keySet()) {
            budgets.put(name, ofSpecies.apply(budgets.size()));
        }
        return new BudgetRows(record.step(), record.time(), budgets);
    }

    int count() {
        return budgets.values().stream()
                .mapToInt(budget -> budget.terms().size())
                .sum();
    }

    /** Null if the step's checkpoint has no budget, or cannot be read. */
    static @Nullable BudgetRows stored(RunFolder folder, long step) {
        try {
            Checkpoint checkpoint = CheckpointFile.read(folder.checkpoint(step), Checkpoint.ofAllSpecies(Budget.TERMS));
            return checkpoint.budget().terms().isEmpty()
                    ? null
                    : of(
                            checkpoint.record(),
                            number -> checkpoint.ofSpecies(number).budget());
        } catch (IOException | InputException e) {
            // Whoever needs that checkpoint will say what is wrong with it.
            return null;
        }
    }

    /** Whether a step's checkpoint is sound, and from before there were budgets. */
    static boolean predates(RunFolder folder, long step) {
        try {
            return CheckpointFile.read(folder.checkpoint(step), Budget.TERMS::equals)
                    .slabs()
                    .isEmpty();
        } catch (IOException | InputException e) {
            return false;
        }
    }

    String text() {
        StringBuilder text = new StringBuilder();
        budgets.forEach((species, budget) -> append(species, budget, text));
        return text.toString();
    }

    private void append(String species, Budget budget, StringBuilder text) {
        String start = step + "," + Csv.exact(time) + ",";
        for (Budget.Term term : budget.terms()) {
            String name = term.name();
            boolean quoted = name.indexOf(',') >= 0 || name.indexOf('"') >= 0;
            text.append(start).append(quoted ? '"' + name.replace("\"", "\"\"") + '"' : name);
            text.append("," + species + ",")
                    .append(Csv.numbers(List.of(term.waterIn(), term.waterOut(), term.soluteIn(), term.soluteOut())));
        }
    }

    /**
     * What can be read of a file, in whatever way it was saved. That is nothing if it contradicts the steps that are known, as
     * after a change of units.
     */
    static NavigableMap<Long, BudgetRows> read(Path file, Map<Long, BudgetRows> known) throws IOException {
        NavigableMap<Long, BudgetRows> best = new TreeMap<>();
        SavedTable table;
        try {
            table = SavedTable.read(file);
        } catch (InputException e) {
            return best;
        }
        for (DecimalMark mark : DecimalMark.values()) {
            NavigableMap<Long, BudgetRows> reading = read(table, mark);
            boolean agrees = known.values().stream().allMatch(rows -> rows.agreesWith(reading.get(rows.step)));
            best = agrees && reading.size() > best.size() ? reading : best;
        }
        return best;
    }

    /** A step with a row that makes no sense is left out whole, since the others would not add up. */
    private static NavigableMap<Long, BudgetRows> read(SavedTable table, DecimalMark mark) {
        List<String> header = table.header().stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
        NavigableMap<Long, BudgetRows> steps = new TreeMap<>();
        if (!header.containsAll(COLUMNS)) {
            return steps;
        }
        int[] columns = COLUMNS.stream().mapToInt(header::indexOf).toArray();
        List<Long> spoilt = new ArrayList<>();
        for (SavedTable.Line line : table.lines()) {
            double[] v = Arrays.stream(columns)
                    .mapToDouble(k -> number(line.cell(k), mark))
                    .toArray();
            if (!(v[0] >= 0 && v[0] == Math.rint(v[0]))) {
                continue;
            }
            Budget.Term term = new Budget.Term(line.cell(columns[2]), v[4], v[5], v[6], v[7]);
            List<Budget.Term> terms = steps.computeIfAbsent(
                            (long) v[0], step -> new BudgetRows(step, v[1], new LinkedHashMap<>()))
                    .budgets
                    .computeIfAbsent(line.cell(columns[3]), species -> new Budget(new ArrayList<>()))
                    .terms();
            double water = term.name().equals(Budget.EARLIER) ? 0 : v[4] + v[5];
            if (Double.isNaN(v[1] + water + v[6] + v[7])
                    || terms.stream().anyMatch(other -> other.name().equals(term.name()))) {
                spoilt.add((long) v[0]);
            }
            terms.add(term);
        }
        spoilt.forEach(steps::remove);
        steps.values()
                .removeIf(rows -> rows.budgets.values().stream()
                        .anyMatch(budget -> budget.terms().stream()
                                .noneMatch(term -> term.name().equals(Budget.DEFECT))));
        return steps;
    }

    private static double number(String cell, DecimalMark mark) {
        String plain = mark.plain(cell);
        return plain == null || plain.isEmpty() ? Double.NaN : Double.parseDouble(plain);
    }

    private boolean agreesWith(@Nullable BudgetRows saved) {
        if (saved == null) {
            return true;
        }
        return isNear(time, saved.time)
                && budgets.entrySet().stream()
                        .allMatch(own -> agree(own.getValue(), saved.budgets.getOrDefault(own.getKey(), Budget.NONE)));
    }

    private static boolean agree(Budget budget, Budget saved) {
        boolean agrees = true;
        for (Budget.Term own : budget.terms()) {
            for (Budget.Term other : saved.terms()) {
                agrees &= !own.name().equals(other.name())
                        || (isNear(own.waterIn(), other.waterIn())
                                && isNear(own.waterOut(), other.waterOut())
                                && isNear(own.soluteIn(), other.soluteIn())
                                && isNear(own.soluteOut(), other.soluteOut()));
            }
        }
        return agrees;
    }

    private static boolean isNear(double exact, double saved) {
        return Double.isNaN(exact) || Math.abs(exact - saved) <= ROUNDING * Math.abs(exact);
    }
}
