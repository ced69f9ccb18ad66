/** How a problem is to be solved. */
@NullMarked
package org.miscible.model.settings;

import org.jspecify.annotations.NullMarked;
