/** The history of a run, also as a spreadsheet has saved it. */
@NullMarked
package org.miscible.store.history;

import org.jspecify.annotations.NullMarked;
