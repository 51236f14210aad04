/** The files of one solve. */
@NullMarked
package org.gramsteer.io.internal.result;

import org.jspecify.annotations.NullMarked;
