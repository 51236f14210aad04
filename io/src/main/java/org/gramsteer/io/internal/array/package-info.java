/** Array files of every format, read into one kind of value. */
@NullMarked
package org.gramsteer.io.internal.array;

import org.jspecify.annotations.NullMarked;
