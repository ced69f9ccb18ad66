/** Text files and the numbers in them. */
@NullMarked
package org.miscible.formats.text;

import org.jspecify.annotations.NullMarked;
