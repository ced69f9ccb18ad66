package org.miscible.formats.field;

import java.util.BitSet;
import java.util.function.IntFunction;

/**
 * A file's values in the mesh's order and the file's unit: one for each cell, or for each node of each cell.
 *
 * @param place names the file and line of a value
 * @param unlisted the values of cells for which a table has no row; they are NaN
 */
public record FieldData(double[] values, IntFunction<String> place, BitSet unlisted, BitSet noData, Label label) {
    /**
     * What a file says about its values. Each text is empty if it says nothing.
     *
     * @param noData names the mark of the values that it lacks
     * @param eclipse whether a permeability is in millidarcies, as Eclipse has it
     */
    public record Label(String name, String unit, String noData, boolean eclipse) {
        /** Of a column or a title, which may end in a unit. */
        public static Label of(String name) {
            return new Label(name, Names.unit(name), "", false);
        }
    }
}
