package org.miscible.formats.field;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.field.Axis.Kind;

/** What a column says about the place of its row, as told by its name. */
public enum ColumnRole {
    X(0, Kind.COORDINATE, coordinate("x", 0) + "|east|easting|lon|longitude"),
    Y(1, Kind.COORDINATE, coordinate("y", 1) + "|north|northing|lat|latitude"),
    Z(2, Kind.COORDINATE, coordinate("z", 2) + "|elev|elevation"),
    DEPTH(2, Kind.COORDINATE, "depth|tvd"),
    I(0, Kind.INDEX, "i|ix|iindex|xindex"),
    J(1, Kind.INDEX, "j|iy|jy|jindex|yindex"),
    K(2, Kind.DOUBTFUL_INDEX, "k|iz|kindex|zindex"),
    COLUMN(0, Kind.INDEX, "col|column"),
    ROW(1, Kind.DOUBTFUL_INDEX, "row"),
    LAYER(2, Kind.DOUBTFUL_INDEX, "lay|layer"),
    CELL(0, Kind.CELL_NUMBER, "cell(ids?|number|index)?"),
    /** pandas leaves the column of its index unnamed. */
    ID(0, Kind.DOUBTFUL_NUMBER, "id|index|node|");

    private final int direction;
    private final Kind kind;
    private final Pattern names;

    ColumnRole(int direction, Kind kind, String names) {
        this.direction = direction;
        this.kind = kind;
        this.names = Pattern.compile(names);
    }

    private static String coordinate(String letter, int number) {
        String word = "(coord|coordinate|center|centre|centroid|point|pos|position|loc|location|mid|utm|cell)";
        return letter + "(c|m|" + word + ")?|" + word + letter + "|points" + number;
    }

    public static Optional<ColumnRole> of(String name) {
        String bare = Names.stem(name).toLowerCase(Locale.ROOT).replaceAll("[\\s_:.-]", "");
        return Arrays.stream(values())
                .filter(role -> role.names.matcher(bare).matches())
                .findFirst();
    }

    /** Whether a table's column may hold values. With no i or j beside it, k is a permeability. */
    public static boolean mayBeField(List<String> names, int column) {
        ColumnRole role = of(names.get(column)).orElse(null);
        Stream<ColumnRole> all = names.stream().flatMap(name -> of(name).stream());
        return role == null || (role == K && all.noneMatch(other -> other == I || other == J));
    }

    public int direction() {
        return direction;
    }

    public boolean isCoordinate() {
        return kind == Kind.COORDINATE;
    }

    public Axis axis(String name, IntToDoubleFunction at) {
        return new Axis(name, direction, kind, this == DEPTH, at);
    }

    /** The coordinates, the indices and the cell numbers of a table. {@code numbers} gives null for a column to pass over. */
    public static List<List<Axis>> positions(List<String> names, IntFunction<double @Nullable []> numbers) {
        Map<ColumnRole, Axis> axes = new EnumMap<>(ColumnRole.class);
        Map<ColumnRole, Integer> columns = new EnumMap<>(ColumnRole.class);
        for (int column = 0; column < names.size(); column++) {
            ColumnRole role = of(names.get(column)).orElse(null);
            double[] values = role == null || axes.containsKey(role) ? null : numbers.apply(column);
            if (role != null
                    && values != null
                    && (role.isCoordinate() || Arrays.stream(values).allMatch(value -> value == Math.rint(value)))) {
                axes.put(role, role.axis(names.get(column), n -> values[n]));
                columns.put(role, column);
            }
        }
        // FloPy's k, i, j are MODFLOW's layer, row and column.
        int k = columns.getOrDefault(K, -9);
        if (columns.getOrDefault(I, -1) == k + 1 && columns.getOrDefault(J, -1) == k + 2) {
            Map.of(K, LAYER, I, ROW, J, COLUMN).forEach((from, to) -> {
                Axis axis = Objects.requireNonNull(axes.remove(from));
                axes.put(to, to.axis(axis.name(), axis.at()));
            });
        }
        if (axes.containsKey(LAYER)) {
            axes.replaceAll((role, axis) -> role == LAYER || role == ROW
                    ? new Axis(axis.name(), role.direction, role.kind, true, axis.at())
                    : axis);
        }
        List<Axis> coordinates = present(axes.get(X), axes.get(Y), axes.getOrDefault(Z, axes.get(DEPTH)));
        boolean indexed = axes.containsKey(I) || axes.containsKey(COLUMN) || axes.containsKey(J);
        List<Axis> indices = indexed
                ? present(
                        axes.getOrDefault(I, axes.get(COLUMN)),
                        axes.getOrDefault(J, axes.get(ROW)),
                        axes.getOrDefault(K, axes.get(LAYER)))
                : List.of();
        // A lone elevation says less than indices or numbers do.
        boolean lone = coordinates.size() == 1 && (indexed || axes.containsKey(CELL));
        boolean placed = indexed || !coordinates.isEmpty();
        return List.of(
                lone ? List.of() : coordinates,
                indices,
                present(axes.getOrDefault(CELL, placed ? null : axes.get(ID))));
    }

    private static List<Axis> present(@Nullable Axis... axes) {
        return Arrays.stream(axes).flatMap(Stream::ofNullable).toList();
    }
}
