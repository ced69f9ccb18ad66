/** Meshes in the MSH formats of Gmsh. */
@NullMarked
package org.miscible.formats.gmsh;

import org.jspecify.annotations.NullMarked;
