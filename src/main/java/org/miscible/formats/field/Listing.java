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
     * @param item the n-th cell's, with x fastest; null if the array's shape rules that reading out
     * @param perCell values in an item
     * @param topFirst whether the top layer comes first, unless the user says otherwise
     * @param misfit why there is no item
     */
    public record Sequence(@Nullable IntUnaryOperator item, int perCell, boolean topFirst, String misfit) {
        static final Sequence PLAIN = new Sequence(n -> n, 1, false, "");
    }

    /** Values with x fastest, of which the file says no more. */
    public static Listing plain(double[] values, IntFunction<String> place) {
        return new Listing(values, place, new BitSet(), FieldData.Label.NONE, Sequence.PLAIN, List.of());
    }

    public Listing with(FieldData.Label other, BitSet marked) {
        return new Listing(values, place, marked, other, sequence, positions);
    }

    public Listing with(Sequence other) {
        return new Listing(values, place, noData, label, other, positions);
    }

    public Listing placedBy(List<List<Axis>> axes) {
        return new Listing(
                values,
                place,
                noData,
                label,
                sequence,
                axes.stream().filter(set -> !set.isEmpty()).toList());
    }
}
