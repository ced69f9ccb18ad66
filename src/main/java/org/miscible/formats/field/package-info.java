/** What any field file lists, and how that is placed in cells. */
@NullMarked
package org.miscible.formats.field;

import org.jspecify.annotations.NullMarked;
