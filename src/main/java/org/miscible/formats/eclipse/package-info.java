/** Fields in Eclipse decks. */
@NullMarked
package org.miscible.formats.eclipse;

import org.jspecify.annotations.NullMarked;
