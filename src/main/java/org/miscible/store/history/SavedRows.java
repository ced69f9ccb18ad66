package org.miscible.store.history;

import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.store.folder.DecimalMark;
import org.miscible.store.history.SavedTable.Line;

/** Finds the columns, the steps and the numbers in the cells of a history. */
final class SavedRows {
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    /** {@code unsure} names the column in which a last line without a line break ends. It is empty in other rows. */
    record Row(long line, Map<String, String> cells, String unsure) {
        static Row empty() {
            return new Row(0, new HashMap<>(), "");
        }

        String cell(String column) {
            return cells.getOrDefault(column, "");
        }

        double number(String column) {
            return Numbers.parse(cell(column)).orElse(Double.NaN);
        }
    }

    private final Path file;

    /** Empty for a column that is left out: it has no name, or repeats one of the user's. */
    private final List<String> names = new ArrayList<>();

    private final int[] own;
    private final int stepColumn;
    private final List<Line> lines = new ArrayList<>();
    private @Nullable Line stray;
    private @Nullable Line open;

    /**
     * @param expected columns whose names may have been garbled, or put in capitals
     * @param stored the newest step that has been stored; its row was whole before that
     */
    SavedRows(Path file, SavedTable table, Collection<String> expected, long stored, Predicate<String> isOwn) {
        this.file = file;
        Set<String> seen = new HashSet<>();
        for (String cell : table.header()) {
            String name = nameOf(cell, table.header(), expected);
            boolean first = seen.add(name);
            if (!first && isOwn.test(name)) {
                throw SavedTable.refusal(file + " has two columns named " + Numbers.quote(name));
            }
            names.add(first ? name : "");
        }
        own = IntStream.range(0, names.size())
                .filter(k -> isOwn.test(names.get(k)))
                .toArray();
        stepColumn = names.indexOf(History.STEP);
        for (Line line : table.lines()) {
            String step = line.cell(stepColumn);
            if (!step.isEmpty() && Character.isDigit(step.charAt(0))) {
                lines.add(line);
            } else if (stray == null
                    && ownCells(line).filter(SavedRows::isNumber).count() > 1) {
                stray = line;
            }
        }
        if (!lines.isEmpty()) {
            Line last = table.lines().get(table.lines().size() - 1);
            judgeLastLine(table.open() && last.equals(lines.get(lines.size() - 1)), stored);
        }
    }

    private Stream<String> ownCells(Line line) {
        return Arrays.stream(own).mapToObj(line::cell);
    }

    private static String nameOf(String cell, List<String> header, Collection<String> expected) {
        String lower = cell.toLowerCase(Locale.ROOT);
        if (History.FIRST_COLUMNS.contains(lower) && !header.contains(lower)) {
            return lower;
        }
        if (expected.contains(cell)) {
            return cell;
        }
        List<String> meant = expected.stream()
                .filter(name -> isGarbled(name, cell) || (name.equalsIgnoreCase(cell) && !header.contains(name)))
                .toList();
        return meant.size() == 1 ? meant.get(0) : cell;
    }

    /** Excel takes UTF-8 without a mark for Windows-1252, and has formats of its own for the Mac and for DOS. */
    private static boolean isGarbled(String name, String cell) {
        return !StandardCharsets.US_ASCII.newEncoder().canEncode(name)
                && Stream.of(StandardCharsets.UTF_8.name(), WINDOWS.name(), "x-MacRoman", "IBM850", "IBM437")
                        .filter(Charset::isSupported)
                        .anyMatch(saved -> new String(name.getBytes(Charset.forName(saved)), WINDOWS).equals(cell));
    }

    private static boolean isNumber(String cell) {
        return Arrays.stream(DecimalMark.values()).anyMatch(mark -> mark.parse(cell) != null);
    }

    /** A kill tears only a row whose checkpoint is still to come. An editor may have given that a line break since. */
    private void judgeLastLine(boolean isOpen, long stored) {
        Line last = lines.remove(lines.size() - 1);
        int width = last.cells().size();
        List<String> before =
                lines.isEmpty() ? names : lines.get(lines.size() - 1).cells();
        boolean cutShort = width < before.size() && width <= own[own.length - 1];
        boolean isStored = width > 1
                && Arrays.stream(DecimalMark.values())
                        .map(mark -> mark.parse(last.cell(stepColumn)))
                        .anyMatch(step -> step != null && mayBeAtMost(step, stored));
        if (!isStored && (isOpen || cutShort)) {
            return;
        }
        if (isOpen && (cutShort || last.cell(width - 1).matches("-|[-\\d.]+e[+-]?"))) {
            lines.add(new Line(last.number(), last.cells().subList(0, width - 1)));
        } else {
            lines.add(last);
            open = isOpen && width <= names.size() ? last : null;
        }
    }

    /** 1.24E+03 may stand for 1235. */
    private static boolean mayBeAtMost(BigDecimal shown, long step) {
        return shown.doubleValue() - shown.ulp().doubleValue() / 2 <= step;
    }

    /** The columns that have a name, in the file's order. */
    List<String> columns() {
        return names.stream().filter(name -> !name.isEmpty()).toList();
    }

    /** The rows by step. There are two readings if every number makes sense with either decimal mark, as 86.400 does. */
    List<NavigableMap<Long, Row>> readings() {
        if (fits(DecimalMark.COMMA)) {
            Stream<DecimalMark> marks = Arrays.stream(DecimalMark.values());
            return marks.filter(this::fits).map(this::read).distinct().toList();
        }
        try {
            return List.of(read(DecimalMark.POINT));
        } catch (InputException e) {
            // The likelier mark gives the error.
            if (misfits(DecimalMark.POINT) <= misfits(DecimalMark.COMMA)) {
                throw e;
            }
            return List.of(read(DecimalMark.COMMA));
        }
    }

    private boolean fits(DecimalMark mark) {
        return lines.stream().flatMap(this::ownCells).allMatch(cell -> mark.plain(cell) != null);
    }

    private long misfits(DecimalMark mark) {
        Stream<String> cells = lines.stream().flatMap(this::ownCells);
        return cells.filter(cell -> mark.plain(cell) == null).count();
    }

    private NavigableMap<Long, Row> read(DecimalMark mark) {
        List<Row> rows = lines.stream().map(line -> row(line, mark)).toList();
        long[] steps = steps(mark);
        NavigableMap<Long, Row> byStep = new TreeMap<>();
        for (int k = 0; k < steps.length; k++) {
            Row row = rows.get(k);
            row.cells.put(History.STEP, Long.toString(steps[k]));
            Row twin = byStep.putIfAbsent(steps[k], row);
            if (twin != null && !twin.cells.equals(row.cells)) {
                throw refusal(row.line, "step " + steps[k] + " has another row at line " + twin.line);
            }
        }
        // Beside a row for every step, it is a row of sums or the like.
        if (stray != null && (byStep.isEmpty() || byStep.size() <= byStep.lastKey())) {
            throw refusal(stray.number(), "this row has no step");
        }
        return byStep;
    }

    private Row row(Line line, DecimalMark mark) {
        if (line.cells().stream().skip(names.size()).anyMatch(SavedRows::isNumber)) {
            throw refusal(line.number(), "this row has more numbers than the header has columns");
        }
        Map<String, String> cells = new HashMap<>();
        for (int column = 0; column < names.size(); column++) {
            cells.put(names.get(column), line.cell(column));
        }
        for (int column : own) {
            String name = names.get(column);
            String plain = mark.plain(line.cell(column));
            if (plain == null) {
                String fault =
                        ", which is not a number with a decimal " + mark.name().toLowerCase(Locale.ROOT);
                throw refusal(line.number(), name + " is " + Numbers.quote(line.cell(column)) + fault);
            }
            cells.put(name, plain);
        }
        return new Row(
                line.number(), cells, line.equals(open) ? names.get(line.cells().size() - 1) : "");
    }

    private long[] steps(DecimalMark mark) {
        List<BigDecimal> shown = new ArrayList<>();
        for (Line line : lines) {
            BigDecimal step = mark.parse(line.cell(stepColumn));
            if (step == null || step.stripTrailingZeros().scale() > 0 || step.doubleValue() > 1e15) {
                throw refusal(line.number(), Numbers.quote(line.cell(stepColumn)) + " is not a step");
            }
            shown.add(step);
        }
        long[] steps = shown.stream().mapToLong(BigDecimal::longValue).toArray();
        if (shown.stream().anyMatch(step -> step.scale() < 0)) {
            // 1.23E+03 stands for ten steps. Rows that are in order, up or down, can be counted instead.
            int last = steps.length - 1;
            for (boolean up : new boolean[] {true, false}) {
                long[] counted = new long[steps.length];
                Arrays.setAll(counted, k -> up ? steps[0] + k : steps[last] + last - k);
                IntPredicate fits = k ->
                        Math.abs(counted[k] - steps[k]) <= shown.get(k).ulp().doubleValue() / 2;
                if (IntStream.rangeClosed(0, last).allMatch(fits)) {
                    return counted;
                }
            }
        }
        return steps;
    }

    private InputException refusal(long line, String fault) {
        return SavedTable.refusal(file + ":" + line + ": " + fault);
    }
}
