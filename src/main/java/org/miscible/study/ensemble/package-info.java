/** Runs of one case over many realisations. */
@NullMarked
package org.miscible.study.ensemble;

import org.jspecify.annotations.NullMarked;
