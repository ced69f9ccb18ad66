package org.miscible.casefile.fields;

import java.util.BitSet;
import org.miscible.casefile.syntax.CaseUnits;
import org.miscible.casefile.syntax.Dimension;

/**
 * What a key does with a field.
 *
 * @param keyword Eclipse's for the property, or empty
 * @param units those of the case
 * @param cells those whose values count
 * @param species the one that it is for, or empty
 */
record FieldUse(Dimension dimension, CaseUnits units, String keyword, BitSet cells, Kind kind, String species) {
    FieldUse(Dimension dimension, CaseUnits units, String keyword, BitSet cells, Kind kind) {
        this(dimension, units, keyword, cells, kind, "");
    }

    enum Kind {
        CELL_VALUES,
        /** Only whether a value is 0 counts. */
        MASK,
        /** A cell may have a value for each of its nodes. */
        NODAL_VALUES
    }
}
