/** The terminal: tables, progress and Ctrl-C. */
@NullMarked
package org.miscible.cli.console;

import org.jspecify.annotations.NullMarked;
