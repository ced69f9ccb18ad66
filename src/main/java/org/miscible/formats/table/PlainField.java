package org.miscible.formats.table;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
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

    private PlainField() {}

    public static Listing read(FieldRequest request, String text) {
        TextTable table = new TextTable(request, text, 0);
        Stream.concat(table.titles.stream(), table.comments.stream())
                .filter(title -> FOREIGN_HEADER.matcher(title.text().strip()).lookingAt())
                .findFirst()
                .ifPresent(title -> request.warn(
                        ":" + title.line() + ": " + Numbers.quote(title.text().strip())
                                + " looks like a header, which is not applied: the numbers are read as they stand, with x fastest."
                                + " Check that, and remove the line."));
        Optional<Listing> column = TableColumn.read(request, table);
        if (column.isPresent()) {
            return column.get();
        }
        IntSummaryStatistics widths = new IntSummaryStatistics();
        Listing listing = everyNumber(request, table, widths);
        warnIfTransposed(request, widths);
        // A title may give the unit, unless it is the header of several columns.
        String last = table.lastTitle().text().replaceAll("^[\\s\",;]+|[\\s\",;]+$", "");
        String title = widths.getMax() > 1 && Names.stem(last).matches("(?s).*[(\\[,;\\t].*") ? "" : last;
        return new Listing(listing.values(), listing.place(), FieldData.Label.of(title), List.of());
    }

    /** There must be one for each cell. {@code widths} is told how many each row has. */
    static Listing everyNumber(FieldRequest request, TextTable table, IntConsumer widths) {
        DoubleStream.Builder values = DoubleStream.builder();
        IntStream.Builder lines = IntStream.builder();
        for (Row row : table.rows) {
            List<String> cells = table.split(row, false);
            widths.accept(cells.size());
            for (String cell : cells) {
                values.add(table.number(cell, row.line()));
                lines.add(row.line());
            }
        }
        int[] line = lines.build().toArray();
        if (line.length != request.cells()) {
            throw wrongCount(request, table, line.length);
        }
        return new Listing(values.build().toArray(), n -> request.place(line[n]), FieldData.Label.of(""), List.of());
    }

    private static void warnIfTransposed(FieldRequest request, IntSummaryStatistics widths) {
        int[] grid = request.grid();
        boolean turned = widths.getMin() == grid[1] && widths.getMax() == grid[1] && grid[2] == 1;
        boolean oblong = grid[0] != grid[1] && grid[0] > 1 && grid[1] > 1;
        if (turned && oblong && !request.options().waivesExtent()) {
            request.warn(" has " + grid[0] + " rows of " + grid[1] + " values, and the mesh has " + grid[1]
                    + " rows of " + grid[0] + " cells. The values are read with x fastest, whatever the line breaks."
                    + " Transpose the file, or confirm that with coordinates = ignore in file(...).");
        }
    }

    private static InputException wrongCount(FieldRequest request, TextTable table, int count) {
        List<Row> rows = table.rows;
        if (rows.size() == request.cells() && table.separator == ',') {
            Row doubtful = rows.stream()
                    .filter(row -> ONE_COMMA.matcher(row.text().strip()).matches())
                    .findFirst()
                    .orElse(null);
            if (doubtful != null && rows.stream().noneMatch(row -> row.text().contains("."))) {
                return request.error(
                        doubtful.line(),
                        Numbers.quote(doubtful.text())
                                + " may be two values or one with a decimal comma. For one, add decimal = comma to file(...);"
                                + " for two, give the file a header row and add name = COLUMN.");
            }
        }
        if (rows.size() == request.cells() && count % rows.size() == 0) {
            return request.error(" has a row for each cell, but " + count / rows.size() + " columns. "
                    + (table.titles.isEmpty() ? "Give it a header row and choose" : "Choose")
                    + " one with name = COLUMN in file(...).");
        }
        int line = table.lastTitle().line();
        String titles = line == 0 ? "" : " The text up to line " + line + " is taken as a title.";
        return new InputException(
                request.wrongCount(request.file().toString(), count).getMessage() + titles);
    }
}
