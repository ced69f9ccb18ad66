package org.miscible.formats.field;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Values as a file lists them, with what it says about where they belong.
 *
 * @param place names the file and line of a value
 * @param noData the values that it marks as missing
 * @param sequence how the values go if nothing else places them
 * @param positions sets of axes, each of which may place the values; the most trusted first
 */
public record Listing(
        double[] values,
        IntFunction<String> place,
        BitSet noData,
        FieldData.Label label,
        Sequence sequence,
        List<List<Axis>> positions) {
    /**
     * The values in the order of the cells.
     *
     * @param item the n-th cell's, with x fastest; null if the array's shape rules that reading out
     * @param perCell values in an item
     * @param topFirst whether the top layer comes first, unless the user says otherwise
     * @param misfit why there is no item
     */
    public record Sequence(@Nullable IntUnaryOperator item, int perCell, boolean topFirst, String misfit) {
        /** One value for each cell, with x fastest. */
        public static final Sequence PLAIN = new Sequence(n -> n, 1, false, "");
    }

    public Listing {
        positions = positions.stream().filter(axes -> !axes.isEmpty()).toList();
    }

    /** Values with x fastest, of which none is marked as missing. */
    public Listing(double[] values, IntFunction<String> place, FieldData.Label label, List<List<Axis>> positions) {
        this(values, place, new BitSet(), label, Sequence.PLAIN, positions);
    }
}
