/** Helpers that Gramsteer's modules share. Nothing in an {@code internal} package is supported for other users. */
@NullMarked
package org.gramsteer.internal;

import org.jspecify.annotations.NullMarked;
