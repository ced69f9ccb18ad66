/** The files of a run, and how each is written whole or not at all. */
@NullMarked
package org.miscible.store.folder;

import org.jspecify.annotations.NullMarked;
