/** The discrete flow equations, with the exchanges in them. */
@NullMarked
package org.miscible.flow.darcy.assembly;

import org.jspecify.annotations.NullMarked;
