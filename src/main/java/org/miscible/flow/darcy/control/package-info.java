/** What ties outlets together across subdomains, and switches them with the head. */
@NullMarked
package org.miscible.flow.darcy.control;

import org.jspecify.annotations.NullMarked;
