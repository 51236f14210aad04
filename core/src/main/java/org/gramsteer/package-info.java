/** The entry points: describe a system by {@link org.gramsteer.Equations} or as a {@link org.gramsteer.Network}, and steer it with {@link org.gramsteer.Gramsteer}. */
@NullMarked
package org.gramsteer;

import org.jspecify.annotations.NullMarked;
