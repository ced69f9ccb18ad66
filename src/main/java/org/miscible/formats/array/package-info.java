/** Fields in binary arrays: HDF5, netCDF-4 and NumPy. */
@NullMarked
package org.miscible.formats.array;

import org.jspecify.annotations.NullMarked;
