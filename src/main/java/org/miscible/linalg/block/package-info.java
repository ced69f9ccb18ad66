/** Matrices of one dense block for each cell, and their kernels. */
@NullMarked
package org.miscible.linalg.block;

import org.jspecify.annotations.NullMarked;
