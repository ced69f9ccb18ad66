/** The commands, what they print, and their exit codes. Internal: not part of the public API. */
@NullMarked
package org.miscible.cli;

import org.jspecify.annotations.NullMarked;
