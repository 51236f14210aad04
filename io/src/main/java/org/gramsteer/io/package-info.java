/** Reads problem files with the array files that they name, and writes results. */
@NullMarked
package org.gramsteer.io;

import org.jspecify.annotations.NullMarked;
