/** Algebraic multigrid by aggregation. */
@NullMarked
package org.miscible.linalg.multigrid;

import org.jspecify.annotations.NullMarked;
