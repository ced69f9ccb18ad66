/** One run, and its restart. */
@NullMarked
package org.miscible.study.run;

import org.jspecify.annotations.NullMarked;
