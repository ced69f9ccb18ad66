/** Sparse matrices, with their factors and smoothers. */
@NullMarked
package org.miscible.linalg.sparse;

import org.jspecify.annotations.NullMarked;
