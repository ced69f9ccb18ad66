/** What happens to one solute within cells: ingrowth, nonlinear sorption, stagnant pores and reactions. */
@NullMarked
package org.miscible.transport.local;

import org.jspecify.annotations.NullMarked;
