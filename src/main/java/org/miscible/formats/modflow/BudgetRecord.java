package org.miscible.formats.modflow;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.miscible.model.InputException;

/**
 * The header of one record of a budget file. Its values follow it: an array, or a list with two numbers, a rate and the auxiliary
 * values for each entry.
 *
 * @param length of the time step
 * @param end the time at which that ends
 * @param owner the package's name; empty for an array
 * @param count of the values, or of the entries
 */
record BudgetRecord(
        int step,
        int period,
        String label,
        double length,
        double end,
        String owner,
        List<String> auxiliary,
        int count,
        boolean isList) {
    static final String FACES = "FLOW-JA-FACE";
    static final String SATURATION = "DATA-SAT";

    private static final int NAME = 16;
    private static final int ARRAY = 1;
    private static final int LIST = 6;

    static BudgetRecord read(BinaryFile in, GridFile grid) {
        int step = in.integer();
        int period = in.integer();
        String label = in.text(NAME);
        int[] shape = {in.integer(), in.integer(), -in.integer()};
        boolean named = label.matches("[A-Z][ -~]*") && step > 0 && period > 0;
        int method = shape[2] > 0 ? in.integer() : 0;
        if (named && (label.matches("FLOW \\w+ FACE|STORAGE|CONSTANT HEAD") || (method > ARRAY && method < LIST))) {
            throw new InputException(in.file + " is a budget file of an older MODFLOW. " + NameFiles.CONVERT);
        }
        if (!named || (method != ARRAY && method != LIST)) {
            throw in.damaged("a record has no proper header");
        }
        double length = in.real();
        in.real();
        double end = in.real();
        if (!(length >= 0 && end >= length && Double.isFinite(end))) {
            throw in.damaged("a record has no proper time");
        }
        boolean faces = label.equals(FACES) && method == ARRAY;
        int[] expected = faces
                ? new int[] {grid.connections(), 1, 1}
                : new int[] {grid.columns, Math.max(1, grid.rows), grid.layers};
        if (label.equals(FACES) && !faces) {
            throw new InputException(in.file + " has flows to another model. " + NameFiles.COUPLED);
        }
        if (!Arrays.equals(shape, expected)) {
            String found = faces
                    ? shape[0] + " connections"
                    : shape[2] + " x " + (shape[1] == 1 ? "" : shape[1] + " x ") + shape[0] + " cells";
            throw new InputException(in.file + " has " + found + ", but " + grid.file + " has "
                    + (faces ? expected[0] : grid.shape())
                    + ", so one of the two is of another model. " + BinaryFile.PUT_BACK);
        }
        if (method == ARRAY) {
            return new BudgetRecord(
                    step, period, label, length, end, "", List.of(), faces ? grid.connections() : grid.cells(), false);
        }
        in.skip(3 * NAME);
        String owner = in.text(NAME).toUpperCase(Locale.ROOT);
        int columns = in.integer();
        in.require((columns - 1.0) * NAME);
        List<String> auxiliary = IntStream.range(1, columns)
                .mapToObj(k -> in.text(NAME).toUpperCase(Locale.ROOT))
                .toList();
        BudgetRecord record = new BudgetRecord(step, period, label, length, end, owner, auxiliary, in.integer(), true);
        in.require((double) record.count * Double.BYTES * (columns + 1.0));
        return record;
    }

    long bytes() {
        return (long) count * Double.BYTES * (isList ? auxiliary.size() + 2 : 1);
    }

    boolean isStorage() {
        return !isList && (label.startsWith("STO") || label.startsWith("CSUB"));
    }

    /** Whether it passes water to a package. */
    boolean isStress() {
        return !label.equals(FACES) && !label.startsWith("DATA-") && !isStorage();
    }

    boolean evaporates() {
        return label.startsWith("EVT") || label.equals("UZF-GWET");
    }

    /** A package may have several records. Those of UZF differ in what their water carries, so its evapotranspiration stands apart. */
    String stress() {
        return !isList ? label : label.equals("UZF-GWET") ? owner + "-ET" : owner;
    }
}
