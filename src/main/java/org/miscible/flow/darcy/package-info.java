/** Darcy flow, by mixed finite elements: one provider of the flow field. */
@NullMarked
package org.miscible.flow.darcy;

import org.jspecify.annotations.NullMarked;
