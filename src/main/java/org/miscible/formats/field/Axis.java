package org.miscible.formats.field;

import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.miscible.formats.text.Numbers;

/**
 * A coordinate or an index that a file has for each of its values.
 *
 * @param direction 0, 1 or 2 for x, y or z
 * @param down whether it grows downward or southward
 */
public record Axis(String name, int direction, Kind kind, boolean down, IntToDoubleFunction at) {
    public enum Kind {
        /** In metres. */
        COORDINATE,
        /** From 0 or from 1. */
        INDEX,
        /** The same, where tools differ on the end from which they count. */
        DOUBTFUL_INDEX,
        /** The cell's place in the mesh's order, from 0 or from 1. */
        CELL_NUMBER,
        /** A column that may be that, or may count something else. */
        DOUBTFUL_NUMBER
    }

    public static Axis coordinate(int direction, IntToDoubleFunction at) {
        return new Axis("xyz".substring(direction, direction + 1), direction, Kind.COORDINATE, false, at);
    }

    boolean isIndex() {
        return kind == Kind.INDEX || kind == Kind.DOUBTFUL_INDEX;
    }

    boolean isNumber() {
        return kind == Kind.CELL_NUMBER || kind == Kind.DOUBTFUL_NUMBER;
    }

    DoubleSummaryStatistics range(int count) {
        return IntStream.range(0, count).mapToDouble(at).summaryStatistics();
    }

    String describe(int count) {
        DoubleSummaryStatistics range = range(count);
        return name + " from " + Numbers.brief(range.getMin(), 9) + " to " + Numbers.brief(range.getMax(), 9);
    }
}
