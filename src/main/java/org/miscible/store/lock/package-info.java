/** The lock that keeps a folder to one writer. */
@NullMarked
package org.miscible.store.lock;

import org.jspecify.annotations.NullMarked;
