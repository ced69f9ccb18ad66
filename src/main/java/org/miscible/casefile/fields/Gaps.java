package org.miscible.casefile.fields;

import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.miscible.formats.field.FieldData;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** The values that a field file lacks: by its own mark, by the user's, or because a table has no row for them. */
final class Gaps {
    /** What GSLIB, GIS, Petrel and well logs write for a missing value, often without saying so. Ascending. */
    private static final double[] USUAL_MARKS = {-99999, -32768, -32767, -9999, -999.25, -999, -99};

    /** No property of a rock is this large in any unit; MODFLOW's 1e30 and netCDF's 9.97e36 are. */
    private static final double ABSURD = 1e20;

    private final FieldData data;
    private final FileOptions options;
    private final IntPredicate used;
    private final BitSet marked;

    /** {@code used} says whether a value counts. */
    Gaps(FieldData data, FileOptions options, IntPredicate used) {
        this.data = data;
        this.options = options;
        this.used = used;
        marked = options.deniesNoData() ? new BitSet() : (BitSet) data.noData().clone();
        options.noData().ifPresent(mark -> all().filter(k -> isMark(k, mark)).forEach(marked::set));
    }

    private IntStream all() {
        return IntStream.range(0, data.values().length);
    }

    /** A file may hold its values in single precision. */
    static boolean same(double value, double mark) {
        boolean fitsFloat = Math.abs(mark) > Float.MIN_NORMAL && Float.isFinite((float) mark);
        return fitsFloat ? (float) value == (float) mark : value == mark;
    }

    private boolean isMark(int k, double mark) {
        double value = data.values()[k];
        boolean listed = !data.unlisted().get(k);
        return listed && (same(value, mark) || (Double.isNaN(value) && Double.isNaN(mark)));
    }

    static boolean looksLikeMark(double value) {
        if (value > USUAL_MARKS[USUAL_MARKS.length - 1] && value < ABSURD) {
            return false;
        }
        return Arrays.binarySearch(USUAL_MARKS, value) >= 0 || (Double.isFinite(value) && Math.abs(value) >= ABSURD);
    }

    /**
     * Warns of values that look like a mark that nobody has declared. A mask leaves them out, unless it is one that a run has
     * stored, and so has begun with.
     */
    void suspect(boolean mask, boolean stored, Consumer<String> warnings) {
        if (options.has("nodata")) {
            return;
        }
        BitSet suspects = new BitSet();
        for (int k = 0; k < data.values().length; k++) {
            if (looksLikeMark(data.values()[k]) && !marked.get(k) && used.test(k)) {
                suspects.set(k);
            }
        }
        if (suspects.isEmpty()) {
            return;
        }
        int first = suspects.nextSetBit(0);
        String value = Numbers.brief(data.values()[first], 9);
        String found = data.place().apply(first) + ": " + value + " looks like a mark for no data, in "
                + suspects.cardinality() + " of the cells. ";
        if (stored) {
            warnings.accept(found + "The run began with it as a value" + (mask ? ", so with those cells included," : "")
                    + " and goes on so. To have it read otherwise, start a new run from the original file.");
            return;
        }
        warnings.accept(found + (mask ? "They are left out" : "It is taken as a value") + ". Say which with nodata = "
                + value + " or nodata = none in file(...).");
        if (mask) {
            marked.or(suspects);
        }
    }

    boolean isMarked(int k) {
        return marked.get(k);
    }

    /** Gives each gap the user's fill, or else NaN, which is an error where it is used. A mask keeps its marks. */
    void fill(boolean mask, IntFunction<String> cell) {
        OptionalDouble fill = options.fill();
        double[] values = data.values();
        BitSet gaps = (BitSet) data.unlisted().clone();
        if (fill.isPresent() || !mask) {
            gaps.or(marked);
            marked.clear();
        }
        if (fill.isPresent()) {
            all().filter(k -> gaps.get(k) || Double.isNaN(values[k])).forEach(k -> values[k] = fill.getAsDouble());
            return;
        }
        gaps.stream().forEach(k -> {
            if (used.test(k)) {
                String cause = data.unlisted().get(k)
                        ? "no row"
                        : data.noData().get(k) ? data.label().noData() : "NODATA " + Numbers.brief(values[k], 9);
                throw new InputException(data.place().apply(k) + " has no value" + cell.apply(k) + " (" + cause
                        + "). Give such cells a value with fill = VALUE in file(...)"
                        + (mask ? "." : ", or leave them out with mesh.active."));
            }
            values[k] = Double.NaN;
        });
    }
}
