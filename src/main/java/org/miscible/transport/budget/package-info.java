/** Where the solute went in a step, and what can be measured of it. */
@NullMarked
package org.miscible.transport.budget;

import org.jspecify.annotations.NullMarked;
