/** A process's share of its machine, and the start of workers. */
@NullMarked
package org.miscible.cli.launch;

import org.jspecify.annotations.NullMarked;
