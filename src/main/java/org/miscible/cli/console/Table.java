package org.miscible.cli.console;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.text.Numbers;

/** Text in aligned columns. */
public final class Table {
    private final List<List<String>> rows = new ArrayList<>();

    /** Starts a row. Numbers are cut to four digits. */
    public Table add(@Nullable Object... cells) {
        rows.add(new ArrayList<>());
        return extend(Arrays.stream(cells));
    }

    /** Adds to the last row. */
    public Table extend(Stream<?> cells) {
        cells.map(cell -> cell instanceof Double number ? Numbers.brief(number, 4) : String.valueOf(cell))
                .forEach(rows.get(rows.size() - 1)::add);
        return this;
    }

    public void print(PrintWriter out) {
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < row.size(); column++) {
                line.append(String.format("%-" + (width(column) + 2) + "s", row.get(column)));
            }
            out.println(line.toString().stripTrailing());
        }
    }

    private int width(int column) {
        return rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0);
    }
}
