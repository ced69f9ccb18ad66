/** The faces of the mesh's boundary, its named parts, and the water that stands on them. */
@NullMarked
package org.miscible.casefile.boundary;

import org.jspecify.annotations.NullMarked;
