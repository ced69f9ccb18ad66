/** The flow that carries the solute, as transport sees it, and its simplest provider. */
@NullMarked
package org.miscible.flow;

import org.jspecify.annotations.NullMarked;
