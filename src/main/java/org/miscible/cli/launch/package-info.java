/** What a process finds out about its machine as it starts. */
@NullMarked
package org.miscible.cli.launch;

import org.jspecify.annotations.NullMarked;
