/** Checkpoints in HDF5, and the XDMF that shows them. */
@NullMarked
package org.miscible.store.checkpoint;

import org.jspecify.annotations.NullMarked;
