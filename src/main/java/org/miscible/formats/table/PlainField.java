package org.miscible.formats.table;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.miscible.formats.field.FieldData;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.field.Listing;
import org.miscible.formats.field.Names;
import org.miscible.formats.table.TextTable.Row;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** Numbers in plain text or CSV, in any arrangement of rows; or one column of them, if a header calls for that. */
public final class PlainField {
    private static final Pattern ONE_COMMA = Pattern.compile("[-+]?\\d+,\\d+([eEdD][-+]?\\d+)?");

    /** Lines with which MODFLOW, VTK, Tecplot and others say how their numbers are to be read. */
    private static final Pattern FOREIGN_HEADER = Pattern.compile("(?:INTERNAL|DIMENSIONS|ZONE\\s[^\\d]*\\b[IJ]\\s*="
            + "|(?i:no_?data(?:.value)?|missing.value|scale.factor|multiplier|[xy]llcorner))[^\\d]{1,12}\\d");

    private final FieldRequest request;
    private final TextTable table;
    private int shortestRow = Integer.MAX_VALUE;
    private int longestRow;

    public PlainField(FieldRequest request, TextTable table) {
        this.request = request;
        this.table = table;
    }

    public Listing read() {
        Stream.concat(table.titles.stream(), table.comments.stream())
                .filter(title -> FOREIGN_HEADER.matcher(title.text().strip()).lookingAt())
                .findFirst()
                .ifPresent(title -> request.warn(table.place(title.line()) + ": "
                        + Numbers.quote(title.text().strip())
                        + " looks like a header, which is not applied: the numbers are read as they stand, with x fastest."
                        + " Check that, and remove the line."));
        Optional<Listing> column = TableColumn.read(request, table);
        if (column.isPresent()) {
            return column.get();
        }
        Listing listing = everyNumber();
        warnIfTransposed();
        // A title may give the unit, unless it is the header of several columns.
        String last = table.titles.isEmpty()
                ? ""
                : table.titles.get(table.titles.size() - 1).text().replaceAll("^[\\s\",;]+|[\\s\",;]+$", "");
        String title = longestRow > 1 && Names.stem(last).matches("(?s).*[(\\[,;\\t].*") ? "" : last;
        return listing.with(new FieldData.Label(title, Names.unit(title), "", false), new BitSet());
    }

    /** There must be one for each cell. */
    Listing everyNumber() {
        DoubleStream.Builder values = DoubleStream.builder();
        IntStream.Builder lines = IntStream.builder();
        long count = 0;
        for (Row row : table.rows) {
            List<String> cells = table.split(row, false);
            shortestRow = Math.min(shortestRow, cells.size());
            longestRow = Math.max(longestRow, cells.size());
            for (String cell : cells) {
                values.add(table.number(cell, row.line()));
                lines.add(row.line());
                count++;
            }
        }
        if (count != request.cells()) {
            throw wrongCount(count);
        }
        int[] line = lines.build().toArray();
        return Listing.plain(values.build().toArray(), n -> table.place(line[n]));
    }

    private void warnIfTransposed() {
        int[] grid = request.grid();
        boolean turned = shortestRow == longestRow && longestRow == grid[1] && grid[2] == 1;
        if (turned
                && grid[0] != grid[1]
                && grid[0] > 1
                && grid[1] > 1
                && !request.options().waivesExtent()) {
            request.warn(
                    request.file() + " has " + grid[0] + " rows of " + grid[1] + " values, and the mesh has " + grid[1]
                            + " rows of " + grid[0]
                            + " cells. The values are read with x fastest, whatever the line breaks. Transpose"
                            + " the file, or confirm that with coordinates = ignore in file(...).");
        }
    }

    private InputException wrongCount(long count) {
        List<Row> rows = table.rows;
        String file = request.file().toString();
        if (rows.size() == request.cells() && table.separator == ',') {
            Optional<Row> doubtful = rows.stream()
                    .filter(row -> ONE_COMMA.matcher(row.text().strip()).matches())
                    .findFirst();
            if (doubtful.isPresent()
                    && rows.stream().noneMatch(row -> row.text().indexOf('.') >= 0)) {
                return new InputException(table.place(doubtful.get().line()) + ": "
                        + Numbers.quote(doubtful.get().text())
                        + " may be two values or one with a decimal comma. For one, add decimal = comma to file(...);"
                        + " for two, give the file a header row and add name = COLUMN.");
            }
        }
        if (rows.size() == request.cells() && count % rows.size() == 0) {
            return new InputException(file + " has a row for each cell, but " + count / rows.size() + " columns. "
                    + (table.titles.isEmpty() ? "Give it a header row and choose" : "Choose")
                    + " one with name = COLUMN in file(...).");
        }
        String titles = table.titles.isEmpty()
                ? ""
                : " The text up to line "
                        + table.titles.get(table.titles.size() - 1).line() + " is taken as a title.";
        return new InputException(request.wrongCount(file, count).getMessage() + titles);
    }
}
