/** Reads the rock, region by region, and what it does to each solute. */
@NullMarked
package org.miscible.casefile.medium;

import org.jspecify.annotations.NullMarked;
