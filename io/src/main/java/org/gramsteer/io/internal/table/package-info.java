/** Text as people save it, and the tables of numbers and names in it. */
@NullMarked
package org.gramsteer.io.internal.table;

import org.jspecify.annotations.NullMarked;
