/** Solvers of a variational inequality that take Newton steps. */
@NullMarked
package org.miscible.bounds.newton;

import org.jspecify.annotations.NullMarked;
