package org.miscible.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.field.ColumnRole;
import org.miscible.formats.field.FieldData;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.field.Listing;
import org.miscible.formats.field.Names;
import org.miscible.formats.table.TextTable.Row;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** One column of a table that has a header, with the columns that say where each row belongs. */
final class TableColumn {
    private final FieldRequest request;
    private final TextTable table;
    private final Row header;
    private final List<String> names = new ArrayList<>();
    private final int column;

    /** Of the columns that may place a row, with NaN where a cell holds no number; null for the others. */
    private final double[][] positions;

    private TableColumn(FieldRequest request, TextTable table, Row header) {
        this.request = request;
        this.table = table;
        this.header = header;
        names.addAll(table.names(header));
        if (hasRowNames()) {
            names.add(0, "");
        }
        column = Names.choose(request, names, "column", k -> ColumnRole.mayBeField(names, k));
        positions = new double[names.size()][];
        for (int k = 0; k < positions.length; k++) {
            // Only a first column can be an index with no name.
            if (k != column
                    && ColumnRole.of(names.get(k)).isPresent()
                    && (k == 0 || !names.get(k).isEmpty())) {
                positions[k] = new double[table.rows.size()];
            }
        }
    }

    /** Empty if the user named no column, and no header names coordinates or indices. */
    static Optional<Listing> read(FieldRequest request, TextTable table) {
        // A row of units may stand between the names and the numbers. NumPy writes its header as a comment.
        List<Row> candidates = new ArrayList<>();
        for (List<Row> lines : List.of(table.titles, table.comments)) {
            for (int k = lines.size() - 1; k >= Math.max(0, lines.size() - 2); k--) {
                candidates.add(lines.get(k));
            }
        }
        String name = request.name();
        Optional<Row> header = candidates.stream()
                .filter(line -> !table.comments.contains(line) || spansTheRows(table, line))
                .filter(line -> name != null
                        ? Names.matching(table.names(line), name).length > 0
                        : spansTheRows(table, line) && namesPositions(table, line))
                .findFirst();
        if (name != null && header.isEmpty()) {
            throw request.error(" has no column " + Numbers.quote(name) + ". "
                    + (table.titles.isEmpty()
                            ? "It has no header row: leave out name."
                            : "Its columns are " + table.names(candidates.get(0)) + "."));
        }
        return header.map(line -> new TableColumn(request, table, line).read());
    }

    private static boolean spansTheRows(TextTable table, Row line) {
        try {
            return !table.rows.isEmpty() && table.names(line).size() == table.width();
        } catch (InputException e) {
            // A title may have a stray quotation mark.
            return false;
        }
    }

    private static boolean namesPositions(TextTable table, Row line) {
        List<String> names = table.names(line);
        // Between spaces, a title such as "x fastest then y" could pass for a header.
        IntStream fields = IntStream.range(0, names.size()).filter(k -> ColumnRole.mayBeField(names, k));
        if (table.separator == ' ' && fields.count() > 1) {
            return false;
        }
        List<ColumnRole> roles = names.stream()
                .filter(name -> !name.isEmpty())
                .flatMap(name -> ColumnRole.of(name).stream())
                .toList();
        return names.size() > 1
                && (roles.contains(ColumnRole.CELL)
                        || roles.stream().map(ColumnRole::direction).distinct().count() > 1);
    }

    /** R writes each row's name before it, in quotes, and gives that column no name. */
    private boolean hasRowNames() {
        return header.text().startsWith("\"")
                && table.rows.stream().allMatch(row -> row.text().startsWith("\""))
                && table.width() == names.size() + 1;
    }

    private Listing read() {
        double[] values = new double[table.rows.size()];
        int[] widths = new int[values.length];
        for (int n = 0; n < values.length; n++) {
            Row row = table.rows.get(n);
            List<String> cells = table.split(row, true);
            if (column >= cells.size()) {
                throw request.error(row.line(), "the row ends before column " + (column + 1) + ".");
            }
            values[n] = table.number(cells.get(column), row.line());
            for (int k = 0; k < positions.length; k++) {
                if (positions[k] != null) {
                    positions[k][n] =
                            k < cells.size() ? table.parse(cells.get(k)).orElse(Double.NaN) : Double.NaN;
                }
            }
            widths[n] = cells.size();
            while (widths[n] > column + 1
                    && table.parse(cells.get(widths[n] - 1)).isEmpty()) {
                widths[n]--;
            }
        }
        checkWidths(widths);
        FieldData.Label label = new FieldData.Label(names.get(column), unit(), "", false);
        return new Listing(values, n -> request.place(line(n)), label, ColumnRole.positions(names, this::position));
    }

    private int line(int row) {
        return table.rows.get(row).line();
    }

    /** A row with a number too many or too few has its later values under the wrong names. A width ends at the last number. */
    private void checkWidths(int[] widths) {
        int usual = widths.length == 0 ? 0 : Arrays.stream(widths).sorted().toArray()[widths.length / 2];
        boolean spaced = table.separator == ' ';
        for (int n = 0; n < widths.length; n++) {
            if (widths[n] != usual && (spaced || widths[n] > Math.max(usual, names.size()))) {
                throw request.error(
                        line(n),
                        "the row has " + widths[n] + " values where the others have " + usual
                                + ", so its columns cannot be told. Correct it.");
            }
        }
        if (usual > names.size() || (spaced && column > 0 && usual > 0 && table.width() < names.size())) {
            request.warn(":" + header.line() + ": the header has " + names.size() + " names, but the rows have "
                    + usual + " values. " + Numbers.quote(names.get(column)) + " is taken as column " + (column + 1)
                    + ". Give each column one name.");
        }
    }

    /** A column of text places nothing. One of numbers must have them in every row. */
    private double @Nullable [] position(int k) {
        double[] numbers = positions[k];
        if (numbers == null || request.options().ignoresCoordinates()) {
            return null;
        }
        int[] gaps = IntStream.range(0, numbers.length)
                .filter(n -> !Double.isFinite(numbers[n]))
                .toArray();
        ColumnRole role = ColumnRole.of(names.get(k)).orElseThrow();
        if (gaps.length > 0 && gaps.length < numbers.length && role.isCoordinate() && role.direction() < 2) {
            throw request.error(
                    line(gaps[0]),
                    Numbers.quote(names.get(k))
                            + " is not a number here. Correct it, or add coordinates = ignore to file(...).");
        }
        return gaps.length == 0 ? numbers : null;
    }

    /** From the name, or from a row of units below it. */
    private String unit() {
        int below = table.titles.indexOf(header) + 1;
        List<String> units =
                below > 0 && below < table.titles.size() ? table.names(table.titles.get(below)) : List.of();
        return units.size() == names.size() && Names.unit(names.get(column)).isEmpty()
                ? units.get(column).replaceAll("^[(\\[]|[)\\]]$", "")
                : Names.unit(names.get(column));
    }
}
