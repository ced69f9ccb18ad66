/** The transport matrix of each scheme, for any cells and for boxes. */
@NullMarked
package org.miscible.transport.assembly;

import org.jspecify.annotations.NullMarked;
