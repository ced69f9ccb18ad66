/** The exchanges within cells as the flow equations see them: given rates, and faces that lead to a well, a bed or storage. */
@NullMarked
package org.miscible.flow.darcy.outlets;

import org.jspecify.annotations.NullMarked;
