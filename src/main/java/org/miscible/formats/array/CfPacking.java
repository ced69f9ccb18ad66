package org.miscible.formats.array;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.miscible.formats.hdf5.HdfObject;
import org.miscible.formats.hdf5.NumberType;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** How a dataset's attributes pack its values and mark those that are missing, by the CF conventions. */
record CfPacking(HdfObject object) {
    private static final Pattern NO_DATA = Pattern.compile("(?i)_?fill_?value|missing_?value|no_?data(_?value)?");
    private static final Pattern VALID = Pattern.compile("valid_(range|min|max)");

    private static final Pattern OTHER_PACKING = Pattern.compile(
            "(?!scale_factor$|add_offset$)(?i:scale|scal(e|ing).?factor|(add.?)?offset|gain|slope|intercept)");

    /** The attributes of other conventions, which pack by other formulas. */
    Stream<String> unapplied() {
        return attributes(OTHER_PACKING);
    }

    /** The values that stand for no data. */
    double[] marks() {
        return attributes(NO_DATA)
                .flatMapToDouble(name -> Arrays.stream(object.numbers(name)))
                .toArray();
    }

    private Stream<String> attributes(Pattern names) {
        return object.attributes().keySet().stream().filter(names.asMatchPredicate());
    }

    String describeNoData() {
        return Stream.concat(attributes(NO_DATA), attributes(VALID))
                .filter(name -> object.numbers(name).length > 0)
                .map(name -> name + " "
                        + Arrays.stream(object.numbers(name))
                                .mapToObj(Numbers::brief)
                                .collect(Collectors.joining(", ")))
                .collect(Collectors.joining("; "));
    }

    /** value = stored · scale_factor + add_offset, in place. Returns the values that are missing, as told before unpacking. */
    BitSet unpack(NumberType type, double[] values, double[] marks) {
        boolean unsigned = type.kind() == NumberType.Kind.SIGNED
                && object.text("_Unsigned").equalsIgnoreCase("true");
        double[] range = object.numbers("valid_range");
        double[] limits = range.length == 2
                ? range
                : new double[] {
                    number("valid_min", Double.NEGATIVE_INFINITY), number("valid_max", Double.POSITIVE_INFINITY)
                };
        for (double[] stored : List.of(values, marks, limits)) {
            Arrays.setAll(stored, k -> unsigned && Double.isFinite(stored[k]) ? type.unsigned(stored[k]) : stored[k]);
        }
        // An attribute may be more precise than the values that it speaks of.
        for (double[] stated : List.of(marks, limits)) {
            boolean single = type.kind() == NumberType.Kind.FLOAT && type.bytes() == Float.BYTES;
            Arrays.setAll(stated, k -> single ? (float) stated[k] : stated[k]);
        }
        double scale = number("scale_factor", 1);
        double offset = number("add_offset", 0);
        BitSet noData = new BitSet();
        for (int k = 0; k < values.length; k++) {
            boolean missing = values[k] < limits[0] || values[k] > limits[1];
            for (double mark : marks) {
                missing |= values[k] == mark || (Double.isNaN(mark) && Double.isNaN(values[k]));
            }
            if (missing) {
                noData.set(k);
            }
            if (scale != 1 || offset != 0) {
                values[k] = values[k] * scale + offset;
            }
        }
        return noData;
    }

    private double number(String attribute, double fallback) {
        double[] numbers = object.numbers(attribute);
        if (object.attributes().containsKey(attribute) && numbers.length != 1) {
            throw new InputException("the attribute " + attribute + " must be one number. Correct it in the file.");
        }
        return numbers.length == 0 ? fallback : numbers[0];
    }
}
