/** Values that vary in space and time. */
@NullMarked
package org.miscible.model.field;

import org.jspecify.annotations.NullMarked;
