/** The keys of a case file, and their checked values. */
@NullMarked
package org.miscible.casefile.keys;

import org.jspecify.annotations.NullMarked;
