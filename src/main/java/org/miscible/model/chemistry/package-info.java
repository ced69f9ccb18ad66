/** Species, and what they do besides moving. */
@NullMarked
package org.miscible.model.chemistry;

import org.jspecify.annotations.NullMarked;
