/** A flow field that another program has solved for and saved, block by block. */
@NullMarked
package org.miscible.flow.saved;

import org.jspecify.annotations.NullMarked;
