/** Reads the names of species, their decay chains and their reactions. */
@NullMarked
package org.miscible.casefile.species;

import org.jspecify.annotations.NullMarked;
