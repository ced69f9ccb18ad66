/** The language of case files: INI, calls, formulas and units. */
@NullMarked
package org.miscible.casefile.syntax;

import org.jspecify.annotations.NullMarked;
