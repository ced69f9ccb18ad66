/** What crosses between the rock and the world outside, in the shapes that the solvers know. */
@NullMarked
package org.miscible.model.exchange;

import org.jspecify.annotations.NullMarked;
