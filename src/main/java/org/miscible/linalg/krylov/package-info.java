/** Krylov and quasi-Newton iterations. */
@NullMarked
package org.miscible.linalg.krylov;

import org.jspecify.annotations.NullMarked;
