/** One file for each kind of exchange: its keys, and what they make. */
@NullMarked
package org.miscible.casefile.exchanges;

import org.jspecify.annotations.NullMarked;
