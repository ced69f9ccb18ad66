/** Reads the name files and the binary output of a MODFLOW 6 flow model, and writes concentrations in its format. */
@NullMarked
package org.miscible.formats.modflow;

import org.jspecify.annotations.NullMarked;
