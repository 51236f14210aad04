/** The system behind {@link org.gramsteer.Network}: its arithmetic on blocks, and the scaling of its weights. */
@NullMarked
package org.gramsteer.internal.network;

import org.jspecify.annotations.NullMarked;
