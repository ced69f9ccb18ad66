/** The reports of runs, comparisons and ensembles, made from stored results. Internal: not part of the public API. */
@NullMarked
package org.miscible.report;

import org.jspecify.annotations.NullMarked;
