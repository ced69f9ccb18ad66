/** What a simulation carries from step to step, and shows of itself. */
@NullMarked
package org.miscible.state;

import org.jspecify.annotations.NullMarked;
