/** Readers of the fields and meshes that other tools write. Internal: not part of the public API. */
@NullMarked
package org.miscible.formats;

import org.jspecify.annotations.NullMarked;
