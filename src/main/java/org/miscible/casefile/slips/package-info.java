/** Checks for input that is allowed, but seldom meant. */
@NullMarked
package org.miscible.casefile.slips;

import org.jspecify.annotations.NullMarked;
