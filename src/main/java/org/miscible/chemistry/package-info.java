/** One step of all species together: decay chains, isotherms and reactions. */
@NullMarked
package org.miscible.chemistry;

import org.jspecify.annotations.NullMarked;
