/** Projected sweeps, which solve one cell or node at a time within its bounds. */
@NullMarked
package org.miscible.bounds.sweeps;

import org.jspecify.annotations.NullMarked;
