/** Runs of one case that differ in method, mesh, step or any key. */
@NullMarked
package org.miscible.study.compare;

import org.jspecify.annotations.NullMarked;
