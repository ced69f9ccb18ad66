/** The terms of the transport equation in the cells and on the boundary of one subdomain. */
@NullMarked
package org.miscible.transport.terms;

import org.jspecify.annotations.NullMarked;
