/** Commands on a folder of any kind; the rooms run one case, compare several, or run an ensemble. Not part of the public API. */
@NullMarked
package org.miscible.study;

import org.jspecify.annotations.NullMarked;
