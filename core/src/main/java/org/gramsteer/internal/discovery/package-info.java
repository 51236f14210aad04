/** Finds the providers on the class path, chooses among them, and says which jar is at fault when one is broken. */
@NullMarked
package org.gramsteer.internal.discovery;

import org.jspecify.annotations.NullMarked;
