/** Takes back the solute that keeping the bounds has made or destroyed. */
@NullMarked
package org.miscible.transport.repair;

import org.jspecify.annotations.NullMarked;
