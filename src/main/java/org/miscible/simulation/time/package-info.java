/** Choosing steps, and coupling flow and transport in each. */
@NullMarked
package org.miscible.simulation.time;

import org.jspecify.annotations.NullMarked;
