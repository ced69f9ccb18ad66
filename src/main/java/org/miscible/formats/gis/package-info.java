/** Maps: rasters, outlines and scattered points, as geographic information systems (GIS) write them. */
@NullMarked
package org.miscible.formats.gis;

import org.jspecify.annotations.NullMarked;
