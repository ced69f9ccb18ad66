/** Krylov forms of the flow equations, and their Schur-complement preconditioner. */
@NullMarked
package org.miscible.flow.darcy.solver;

import org.jspecify.annotations.NullMarked;
