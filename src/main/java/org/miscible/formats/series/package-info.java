/** Values against time, from the tables that loggers and spreadsheets save. */
@NullMarked
package org.miscible.formats.series;

import org.jspecify.annotations.NullMarked;
