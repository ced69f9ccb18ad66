/** Values for each cell: formulas, files and random fields. */
@NullMarked
package org.miscible.casefile.fields;

import org.jspecify.annotations.NullMarked;
