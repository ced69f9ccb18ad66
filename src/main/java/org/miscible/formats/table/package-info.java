/** Fields in text: lists, tables, rasters and GSLIB files. */
@NullMarked
package org.miscible.formats.table;

import org.jspecify.annotations.NullMarked;
