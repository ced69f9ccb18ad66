package org.miscible.formats.table;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.miscible.formats.field.Axis;
import org.miscible.formats.field.ColumnRole;
import org.miscible.formats.field.FieldData;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.field.Listing;
import org.miscible.formats.field.Names;
import org.miscible.formats.text.Numbers;

/** GSLIB and SGeMS files: a title, the count of variables, their names, then a row of values for each cell. */
public final class GslibField {
    private static final double SGEMS_NO_DATA = -9966699;

    /** The count of variables, and perhaps a grid or a remark. An Eclipse record has a slash after its numbers. */
    private static final Pattern COUNTS = Pattern.compile("([1-9]\\d{0,3})(?![-+.\\s\\d*TF]*+/)(\\s.*)?");

    private static final Pattern SGEMS_GRID = Pattern.compile("\\((\\d{1,9})x(\\d{1,9})x(\\d{1,9})\\)");

    private final FieldRequest request;

    private final List<String> names;
    private final int column;

    /** Null for those that are not needed. */
    private final DoubleStream.Builder[] columns;

    private final IntStream.Builder lines = IntStream.builder();

    private GslibField(FieldRequest request, List<String> names) {
        this.request = request;
        this.names = names;
        column = Names.choose(request, names, "variable", k -> ColumnRole.mayBeField(names, k));
        columns = new DoubleStream.Builder[names.size()];
        Arrays.setAll(
                columns, k -> k == column || ColumnRole.of(names.get(k)).isPresent() ? DoubleStream.builder() : null);
    }

    public static Optional<Listing> read(FieldRequest request, String text) {
        List<String> start = text.lines().limit(2).map(String::strip).toList();
        List<String> names = names(start, text);
        return names.isEmpty() ? Optional.empty() : Optional.of(new GslibField(request, names).listing(start, text));
    }

    /** None unless there is a title, a count, so many names, and then a number. */
    private static List<String> names(List<String> start, String text) {
        Matcher counts = COUNTS.matcher(start.size() < 2 ? "" : start.get(1));
        if (!counts.matches() || Numbers.parse(start.get(0)).isPresent()) {
            return List.of();
        }
        int variables = Integer.parseInt(counts.group(1));
        List<String> names =
                text.lines().skip(2).limit(variables).map(String::strip).toList();
        String first = text.lines()
                .skip(2L + variables)
                .filter(line -> !line.isBlank())
                .findFirst()
                .orElse("");
        boolean named = names.stream()
                .allMatch(name -> name.codePoints().anyMatch(Character::isLetter)
                        && !name.startsWith("--")
                        && Numbers.parse(name.split("\\s", 2)[0]).isEmpty());
        return named && Numbers.parse(first.strip().split("\\s", 2)[0]).isPresent() ? names : List.of();
    }

    private Listing listing(List<String> start, String text) {
        List<Axis> grid = statedGrid(start);
        readRows(text);
        double[] values = columns[column].build().toArray();
        Arrays.setAll(values, k -> values[k] == SGEMS_NO_DATA ? Double.NaN : values[k]);
        int[] line = lines.build().toArray();
        List<List<Axis>> positions = ColumnRole.positions(
                names, k -> k == column ? null : columns[k].build().toArray());
        boolean byGrid = positions.stream().allMatch(List::isEmpty) && values.length == request.cells();
        FieldData.Label label = FieldData.Label.of(names.get(column));
        return new Listing(values, n -> request.place(line[n]), label, byGrid ? List.of(grid) : positions);
    }

    private void readRows(String text) {
        long count = 0;
        int line = 2 + names.size();
        for (Iterator<String> rows = text.lines().skip(line).iterator(); rows.hasNext(); ) {
            line++;
            for (StringTokenizer words = new StringTokenizer(rows.next()); words.hasMoreTokens(); count++) {
                String word = words.nextToken();
                OptionalDouble value = Numbers.parse(word);
                if (value.isEmpty()) {
                    throw request.error(line, Numbers.quote(word) + " is not a number. Correct it.");
                }
                int variable = (int) (count % names.size());
                if (columns[variable] != null) {
                    columns[variable].add(value.getAsDouble());
                }
                if (variable == column) {
                    lines.add(line);
                }
            }
        }
        if (count % names.size() != 0) {
            throw request.error(" has " + count + " values, but " + names.size() + " variables in " + request.cells()
                    + " cells make " + (long) names.size() * request.cells() + ".");
        }
    }

    /**
     * Checks the counts of cells that the header has. After the count of variables, GSLIB's programs write nx, ny, nz, then the
     * first centre and the spacing, from which come the axes that are returned.
     */
    private List<Axis> statedGrid(List<String> start) {
        double[] header = Arrays.stream(start.get(1).split("\\s+", 12))
                .map(Numbers::parse)
                .takeWhile(OptionalDouble::isPresent)
                .mapToDouble(OptionalDouble::getAsDouble)
                .toArray();
        Matcher title = SGEMS_GRID.matcher(start.get(0));
        long[] grid = new long[3];
        if (header.length >= 4) {
            Arrays.setAll(grid, a -> (long) header[1 + a]);
        } else if (title.find()) {
            Arrays.setAll(grid, a -> Long.parseLong(title.group(1 + a)));
        } else {
            return List.of();
        }
        request.requireGrid(request.file().toString(), grid);
        long[] strides = {1, grid[0], grid[0] * grid[1]};
        return IntStream.range(0, header.length >= 10 ? 3 : 0)
                .mapToObj(a -> Axis.coordinate(a, n -> {
                    long index = n / strides[a] % grid[a];
                    return header[4 + a] + (double) index * header[7 + a];
                }))
                .toList();
    }
}
