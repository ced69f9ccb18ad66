/** One reader for each section of a case file. */
@NullMarked
package org.miscible.casefile.sections;

import org.jspecify.annotations.NullMarked;
