/** A mesh cut into subdomains, as the solvers see it. */
@NullMarked
package org.miscible.mesh.domain;

import org.jspecify.annotations.NullMarked;
