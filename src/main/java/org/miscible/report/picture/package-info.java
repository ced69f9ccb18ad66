/** Pictures of fields. */
@NullMarked
package org.miscible.report.picture;

import org.jspecify.annotations.NullMarked;
