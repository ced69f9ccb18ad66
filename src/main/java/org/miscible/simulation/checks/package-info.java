/** Limits of size, and warnings about a run. */
@NullMarked
package org.miscible.simulation.checks;

import org.jspecify.annotations.NullMarked;
