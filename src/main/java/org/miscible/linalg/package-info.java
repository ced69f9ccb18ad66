/** Vectors and operators on subdomains; the rooms hold matrices and solvers. Internal: not part of the public API. */
@NullMarked
package org.miscible.linalg;

import org.jspecify.annotations.NullMarked;
