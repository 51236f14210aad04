/** The two iterations, the search around them, and the verdict on what they find. */
@NullMarked
package org.gramsteer.internal.solve;

import org.jspecify.annotations.NullMarked;
