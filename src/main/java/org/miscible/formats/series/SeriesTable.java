package org.miscible.formats.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.miscible.formats.field.Names;
import org.miscible.formats.series.Records.Row;
import org.miscible.formats.text.Numbers;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;

/** The rows of a file that have a time, in the file's order. */
public final class SeriesTable {
    /**
     * What a file says of a column.
     *
     * @param unit from brackets after the name, or from a row of units; empty if there is none
     */
    public record Label(String name, String unit) {}

    final Header header;
    final List<Row> rows = new ArrayList<>();
    private final String file;

    /** The names of the columns of times and of values may be empty. */
    public SeriesTable(Path path, byte[] bytes, String time, String value, Consumer<String> warnings) {
        file = path.toString();
        if (bytes.length > 3 && ((bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3) || isOldWorkbook(bytes))) {
            throw new InputException(file + " is a workbook or an archive. Save the sheet as CSV.");
        }
        String text = TextFile.decode(path, bytes);
        header = Header.find(file, text, time, value);
        if (!time.isEmpty()) {
            header.column(file, time);
        }
        Records records = Records.split(text, header.separator(), Integer.MAX_VALUE);
        if (records.broken() > 0) {
            throw new InputException(
                    file + ":" + records.broken() + ": a quotation mark is never closed. Remove or close it.");
        }
        List<Row> all = records.rows();
        int end = all.size();
        while (!mayBeTime(all.get(end - 1).cell(header.time()))) {
            end--;
        }
        for (int k = 0; k < all.size(); k++) {
            Row row = all.get(k);
            if (row.line() <= header.names().line() || isComment(row.cell(0))) {
                continue;
            }
            if (k >= header.firstRow() && k < end) {
                add(row);
            } else if (header.names().line() > 0 && row.cells().stream().anyMatch(NumberColumn::isNumber)) {
                warnings.accept(file + ":" + row.line()
                        + ": this row has no time, and is left out. Correct it, or start" + " it with #.");
            }
        }
    }

    /** A spreadsheet's #N/A or #REF! is none. */
    private static boolean isComment(String cell) {
        return cell.startsWith("#") && !cell.matches("#(N/A|[A-Z/0]+[!?])");
    }

    private static boolean isOldWorkbook(byte[] bytes) {
        return bytes[0] == (byte) 0xD0 && bytes[1] == (byte) 0xCF;
    }

    /** Below the last of these come totals, or a logger's closing words. */
    private static boolean mayBeTime(String cell) {
        return TimeColumn.isTime(cell) || (!cell.isEmpty() && Character.isDigit(cell.charAt(0)));
    }

    private void add(Row row) {
        // Files that were joined repeat their headers.
        if (row.cells().equals(header.names().cells())
                || row.cells().equals(header.units().cells())) {
            return;
        }
        rows.add(row);
        for (int k = width(); k < row.cells().size(); k++) {
            if (!row.cell(k).isEmpty()) {
                throw error(
                        rows.size() - 1,
                        "this row has more cells than the " + width() + " columns. Name every column, and put quotes"
                                + " around a number or a text with a comma.");
            }
        }
    }

    private int width() {
        return (header.names().line() > 0 ? header.names() : rows.get(0))
                .cells()
                .size();
    }

    public int size() {
        return rows.size();
    }

    /** The file and line of a row. */
    public String place(int row) {
        return file + ":" + line(row);
    }

    public int line(int row) {
        return rows.get(row).line();
    }

    public String cell(int row, int column) {
        return rows.get(row).cell(column);
    }

    public InputException error(int row, String message) {
        return new InputException(message).at(place(row));
    }

    public boolean has(String name) {
        return header.has(name);
    }

    public int column(String name) {
        return header.column(file, name);
    }

    /** The one column that holds anything besides times. */
    public int onlyColumn(TimeColumn times) {
        int[] others = IntStream.range(0, width())
                .filter(column -> !times.uses(column))
                .filter(column ->
                        rows.stream().anyMatch(row -> !row.cell(column).isEmpty()))
                .toArray();
        if (others.length != 1) {
            throw new InputException(file + " has " + others.length + " columns besides its times. Choose one with"
                    + " value = COLUMN in series(...). " + header.choices());
        }
        return others[0];
    }

    public Label label(int column) {
        String name = header.names().cell(column);
        String below = header.units().cell(column).replaceFirst("^[(\\[](.*)[)\\]]$", "$1");
        boolean unit = Names.unit(name).isEmpty() && Numbers.parse(below).isEmpty();
        return new Label(name, unit ? below.strip() : Names.unit(name));
    }
}
